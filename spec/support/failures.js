import { assert } from "chai";

/** What `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  assert.fail("Nothing was thrown.");
}

/** What `promise` rejects with. */
export const rejectionOf = (promise) =>
  promise.then(
    () => assert.fail("The promise was fulfilled."),
    (error) => error,
  );
