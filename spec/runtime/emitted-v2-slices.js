// What the first compiler that gave slices to bodies emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v2";
const $DIRECT = $vm.DIRECT,
  $NO_ROUTE = $vm.NO_ROUTE,
  $SUSPENDED = $vm.SUSPENDED,
  $apply = $vm.apply,
  $bounce = $vm.bounce,
  $callable = $vm.callable,
  $clauseFor = $vm.clauseFor,
  $directFn = $vm.directFn,
  $isSlice = $vm.isSlice,
  $promptFor = $vm.promptFor,
  $resume = $vm.resume,
  $save = $vm.save,
  $through = $vm.through,
  $toEff = $vm.toEff;
import { effect, fn, handle, pure } from "eff-vm";

export const Pause = effect("Pause", ["twice", "handOut"]);

const bothWays = $directFn(function bothWays$1($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    k,
    $t0,
    $w;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, bothWays$1, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    k = $saved.v0;
    $t0 = $saved.v1;
  }
  $room = $room - 1;
  try {
    $running: {
      if ($at === 0) {
        k = $saved;
        $value =
          (($w = "slices.js:6:11"),
          $room > 0 && $isSlice(k)
            ? $resume($top, $room, k, 1)
            : (($m = $toEff($callable(k, "k")(1), $w)), (0, $m.step)($top, $room, $m.a, $m.b, $m.c)));
        if (typeof $value === "symbol" && $value === $SUSPENDED) {
          $at = 2;
          break $running;
        }
        $w = 0;
      } else if ($at === 2) {
        $at = 0;
      }
      if ($at === 0) {
        $t0 = $value;
        $value =
          (($w = "slices.js:6:24"),
          $room > 0 && $isSlice(k)
            ? $resume($top, $room, k, 2)
            : (($m = $toEff($callable(k, "k")(2), $w)), (0, $m.step)($top, $room, $m.a, $m.b, $m.c)));
        if (typeof $value === "symbol" && $value === $SUSPENDED) {
          $at = 4;
          break $running;
        }
        $w = 0;
      } else if ($at === 4) {
        $at = 0;
      }
      return [$t0, $value];
      return;
    }
  } catch ($error) {
    throw $through($error, "bothWays", $w);
  }
  return $save($top, bothWays$1, {
    at: $at,
    v0: k,
    v1: $t0,
    where: $w,
  });
});

export const doubled = $directFn(function doubled$2($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    n,
    sum,
    i,
    $t0,
    $_Pause = Pause,
    $self,
    $f,
    $f0 = $NO_ROUTE,
    $s0,
    $p0,
    $o0,
    $d,
    $w;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, doubled$2, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    n = $saved.v0;
    sum = $saved.v1;
    i = $saved.v2;
    $t0 = $saved.v3;
  }
  $room = $room - 1;
  try {
    $running: {
      if ($at === 0) {
        n = $saved;
        sum = 0;
        i = 0;
      }
      if ($at <= 2) {
        for (; ; i++) {
          if ($at === 0) {
            if (!(i < n)) break;
            $t0 = sum;
            $self = $_Pause;
            $f = $self.twice;
            $value =
              (($w = "slices.js:11:38"),
              $f0 === $f ||
              (($f0 =
                ($s0 =
                  $room > 0 && ($d = $f?.[$DIRECT]) != null && $d.of === $f
                    ? ($o0 = $d.operation) === null
                      ? $d.step
                      : $clauseFor(($p0 = $promptFor($top, $o0)), $o0)
                    : null) === null
                  ? $NO_ROUTE
                  : $f),
              $s0 !== null)
                ? $s0($top, $room, void 0, void 0, void 0, $p0, $o0)
                : (($m = $toEff($apply($callable($f, "Pause.twice"), $self, []), $w)),
                  (0, $m.step)($top, $room, $m.a, $m.b, $m.c)));
            if (typeof $value === "symbol" && $value === $SUSPENDED) {
              $at = 2;
              break $running;
            }
            $w = 0;
          } else if ($at === 2) {
            $at = 0;
          }
          sum = $t0 += $value;
        }
      }
      return sum;
      return;
    }
  } catch ($error) {
    throw $through($error, "doubled", $w);
  }
  return $save($top, doubled$2, {
    at: $at,
    v0: n,
    v1: sum,
    v2: i,
    v3: $t0,
    where: $w,
  });
});

export function pausing(body) {
  return handle(
    Pause,
    body,
    $vm.clauses(
      {
        twice: (h) => h.control(bothWays),
        handOut: (h, value) => h.control((resume) => pure({ value, resume })),
      },
      {
        twice: ($top, $room, $a, $b, $c, $prompt, $operation) =>
          $vm.controlStep($top, $room, $prompt, $operation, bothWays[$vm.DIRECT].step, true),
        handOut: ($top, $room, value, $b, $c, $prompt, $operation) =>
          $vm.handOut($top, $room, $prompt, $operation, (resume) => ({ value, resume }), true),
      },
      '{"twice":"slices.js:17:5","handOut":"slices.js:18:5"}',
    ),
  );
}
