import type { Player } from "./player.js";
import type { MOVES } from "./timeline/moves.js";

const KEYS = new Map<string, keyof typeof MOVES>([
  ["ArrowLeft", "back"],
  ["ArrowRight", "forward"],
  // A clicker sends these.
  ["PageUp", "back"],
  ["PageDown", "forward"],
  ["Home", "first"],
  ["End", "last"],
  ["o", "over"],
  ["u", "out"],
  ["c", "capture"],
  ["C", "earlierCapture"],
  ["r", "result"],
  ["R", "earlierResult"],
]);

export function listenToKeys(player: Player, run: () => void): void {
  function actionOf({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): (() => void) | undefined {
    const isIn = (selector: string): boolean =>
      target instanceof Element && target.closest(selector) !== null;
    if (key === "Enter" && (ctrlKey || metaKey)) return run;
    if (ctrlKey || metaKey || altKey) return undefined;
    if (key === "Escape" && isIn(".cm-editor")) return () => player.takeFocus();
    const isClicker = key.startsWith("Page");
    if (isClicker && isIn("#lesson")) return undefined;
    if (
      player.step === 0 ||
      (isIn(".cm-editor") && !isClicker) ||
      (isIn("select") && !isClicker && !key.startsWith("Arrow"))
    )
      return undefined;
    if (key === " ") return isIn("button, summary, [type=checkbox]") ? undefined : () => player.toggle();
    const move = KEYS.get(key);
    return move && (() => player.move(move));
  }

  // On the way down, before the editor or the menu has them.
  addEventListener(
    "keydown",
    (event) => {
      const action = actionOf(event);
      if (action === undefined) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    },
    true,
  );
}
