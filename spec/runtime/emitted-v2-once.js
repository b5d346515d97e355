// What the first compiler that told bodies which resume once emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v2";
const $DIRECT = $vm.DIRECT,
  $SUSPENDED = $vm.SUSPENDED,
  $callable = $vm.callable,
  $clauses = $vm.clauses,
  $controlOnce = $vm.controlOnce,
  $controlStepOnce = $vm.controlStepOnce,
  $isSlice = $vm.isSlice,
  $resume = $vm.resume,
  $save = $vm.save,
  $toEff = $vm.toEff;
import { effect, fn, handle } from "eff-vm";

export const Count = effect("Count", ["mapped", "added"]);

const add = $vm.directFn(function add$1($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    k,
    n,
    $w;
  if ($room <= 0) {
    if ($room === 0) return $vm.bounce($top, add$1, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    n = $saved.v0;
  }
  $room--;
  try {
    $running: {
      if ($at === 0) {
        k = $saved;
        n = $value;
        $value =
          (($w = "once.js:6:15"),
          $room > 0 && $isSlice(k)
            ? $resume($top, $room, k, void 0)
            : (($m = $toEff($callable(k, "k")(), $w)), (0, $m.step)($top, $room, $m.a, $m.b, $m.c)));
        if (typeof $value === "symbol" && $value === $SUSPENDED) {
          $at = 2;
          break $running;
        }
        $w = 0;
      } else if ($at === 2) {
        $at = 0;
      }
      return n + $value;
    }
  } catch ($error) {
    throw $vm.through($error, "add", $w);
  }
  return $save($top, add$1, { at: $at, v0: n, where: $w });
});

export const counting = (body) =>
  handle(
    Count,
    body,
    $clauses(
      {
        mapped: (h, n) => h.control((k) => k().map((sum) => sum + n)),
        added: (h, n) => h.control((k) => add(k, n)),
      },
      {
        mapped: ($top, $room, n, $b, $c, $prompt, $operation) =>
          $controlOnce($top, $room, $prompt, $operation, (k) => k().map((sum) => sum + n)),
        added: ($top, $room, n, $b, $c, $prompt, $operation) =>
          $controlStepOnce($top, $room, $prompt, $operation, ($top, $room, k) =>
            add[$DIRECT].step($top, $room, k, n),
          ),
      },
      '{"mapped":"once.js:11:5","added":"once.js:12:5"}',
    ),
  );
