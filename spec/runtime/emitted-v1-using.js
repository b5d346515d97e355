// What the second compiler emitted. Never write it again: every later run-time has to keep running it as it is.
/* eslint-disable */
import {
  acquire as $acquire,
  bounce as $bounce,
  callable as $callable,
  dispose as $dispose,
  disposeAfter as $disposeAfter,
  fn as $fn,
  invoke as $invoke,
  isSuspended as $isSuspended,
  refused as $refused,
  reportAtExit as $reportAtExit,
  save as $save,
  toEff as $toEff,
} from "eff-vm/runtime/v1";
var $reached = $reportAtExit($report);
import { fn, gen } from "eff-vm";
export const saved = $fn(function saved$1($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    choice,
    open,
    file,
    $t0,
    $t1,
    $t2,
    $t3;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, saved$1, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    choice = $saved.v0;
    file = $saved.v1;
    $t0 = $saved.v2;
    $t1 = $saved.v3;
  }
  $running: {
    if ($at === 0) {
      $reached[0] = true;
      choice = $saved;
      open = $value;
      $t0 = $acquire(open());
      file = $t0.value;
    }
    if ($at <= 3) {
      try {
        if ($at === 0) {
          $t1 = file.save;
          $m = $toEff(choice, "more.js:4:20");
          $value = (0, $m.step)($top, $room - 1, $m.a, $m.b, $m.c);
          if ($isSuspended($value)) {
            $at = 3;
            break $running;
          }
        } else if ($at === 3) {
          $at = 0;
          $t2 = $signal === 1;
          if ($t2) {
            throw $value;
          }
          $t3 = $signal === 2;
          if ($t3) {
            return;
          }
        }
        return $invoke($callable($t1, "file.save"), file, $value);
      } catch ($error) {
        $error = $disposeAfter($t0, $error);
        $t0 = null;
        throw $error;
      } finally {
        if ($at === 0) $dispose($t0);
      }
    }
    return;
  }
  return $save($top, saved$1, {
    at: $at,
    v0: choice,
    v1: file,
    v2: $t0,
    v3: $t1,
  });
});
function* evaluating() {
  return eval("1");
}
evaluating();
export const native = gen(
  $refused(
    evaluating,
    "more.js:6:33: A direct `eval` could reach variables that the compiler moves. Write (0, eval)(\u2026).",
  ),
);
function $report() {
  if ($reached[0]) {
  }
}
