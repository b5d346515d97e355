// What the first compiler that knew some of its callees emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v2";
const $DIRECT = $vm.DIRECT,
  $SUSPENDED = $vm.SUSPENDED,
  $clauses = $vm.clauses,
  $delay = $vm.delay,
  $promptFor = $vm.promptFor,
  $recur = $vm.recur,
  $runMethod = $vm.runMethod,
  $save = $vm.save;
import { effect, fn, gen, interpret, pure } from "eff-vm";

export const Size = effect("Size", ["size"]);

export const triangle = $vm.directFn(function triangle$1($top, $room, $saved, $value, $signal) {
  var $at = 0,
    $m,
    n,
    $x0,
    $w;
  if ($room <= 0) {
    if ($room === 0) return $vm.bounce($top, triangle$1, $saved, $value, $signal);
    $room = 0 - $room;
    $at = $saved.at;
    n = $saved.v0;
  }
  $room--;
  try {
    $running: {
      if ($at === 0) {
        n = $saved;
      }
      if ($at <= 2) {
        if ($at === 0 ? n === 0 : $at <= 0) {
          return 0;
        } else {
          if ($at === 0) {
            $x0 = n - 1;
            $value = (($w = "callees.js:5:70"), $recur($top, $room, $x0, void 0, void 0, triangle$1, $w));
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
      }
    }
  } catch ($error) {
    throw $vm.through($error, "triangle", $w);
  }
  return $save($top, triangle$1, { at: $at, v0: n, where: $w });
});

const $__Size = Size;
const asks = $delay(function asks$2($top, $room, $saved, $value, $signal) {
  var $at = 0,
    $m,
    $t0,
    $self,
    $f,
    $s,
    $p,
    $o,
    $d,
    $w,
    $x0;
  if ($room <= 0) {
    if ($room === 0) return $vm.bounce($top, asks$2, $saved, $value, $signal);
    $room = 0 - $room;
    $at = $saved.at;
    $t0 = $saved.v0;
  }
  $room--;
  try {
    $running: {
      if ($at === 0) {
        $t0 = triangle[$DIRECT].step;
        $self = $__Size;
        $f = $self.size;
        $s =
          $room > 0 && $f != null && ($d = $f[$DIRECT]) != null && $d.of === $f
            ? ($o = $d.operation) === null
              ? $d.step
              : ($p = $promptFor($top, $o)) === null
                ? null
                : $p.subject.directClauses[$o.index]
            : null;
        $value =
          (($w = "callees.js:7:56"),
          $s !== null
            ? $s($top, $room, void 0, void 0, void 0, $p, $o)
            : $runMethod($top, $room, $f, "Size.size", $self, [], $w));
        if (typeof $value === "symbol" && $value === $SUSPENDED) {
          $at = 2;
          break $running;
        }
        $w = 0;
      } else if ($at === 2) {
        $at = 0;
      }
      $x0 = $value;
      return (($w = "callees.js:7:40"), $room > 0 || $vm.announce($w), $t0($top, $room, $x0, void 0, void 0));
    }
  } catch ($error) {
    throw $vm.through($error, "asks", $w);
  }
  return $save($top, asks$2, { at: $at, v0: $t0, where: $w });
});

export const asking = {
  directly: interpret(
    Size,
    asks,
    $clauses({ size: () => pure(3) }, { size: () => 3 }, '{"size":"callees.js:10:37"}'),
  ),
  indirectly: interpret(Size, asks, Object.assign({}, { size: () => pure(4) })),
};
