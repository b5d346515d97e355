// What the first compiler that followed passed objects emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v2";
const $DIRECT = $vm.DIRECT,
  $SUSPENDED = $vm.SUSPENDED,
  $apply = $vm.apply,
  $callable = $vm.callable,
  $madeHere = $vm.madeHere,
  $promptFor = $vm.promptFor,
  $save = $vm.save,
  $toEff = $vm.toEff;
$vm.watchReruns();
$vm.mark(
  one,
  "eff:9xy491:210;",
  () =>
    $vm.directFn(function one$3($top, $room, $saved, $value, $signal) {
      var $at = 0,
        $m,
        $f,
        $s,
        $p,
        $o,
        $d,
        $w;
      if ($room <= 0) return $vm.bounce($top, one$3, $saved, $value, $signal);
      $room--;
      try {
        $f = pure;
        $s =
          $room > 0 && $f != null && ($d = $f[$vm.DIRECT]) != null && $d.of === $f
            ? ($o = $d.operation) === null
              ? $d.step
              : ($p = $vm.promptFor($top, $o)) === null
                ? null
                : $p.subject.directClauses[$o.index]
            : null;
        return (
          ($w = "passing.js:9:10"),
          $s !== null
            ? $s($top, $room, 1, void 0, void 0, $p, $o)
            : (($m = $vm.toEff($vm.callable($f, "pure")(1), $w)), (0, $m.step)($top, $room, $m.a, $m.b, $m.c))
        );
      } catch ($error) {
        throw $vm.through($error, "one", $w);
      }
    }),
  true,
);
import { fn, NonDet, pure } from "eff-vm";
const NonDet$5 = NonDet;
const step = $vm.directFn(function step$1($top, $room, $saved, $value, $signal) {
  var $at = 0,
    $m,
    path,
    $t0,
    $self,
    $f,
    $x0,
    $s,
    $p,
    $o,
    $d,
    $w;
  if ($room <= 0) {
    if ($room === 0) return $vm.bounce($top, step$1, $saved, $value, $signal);
    $room = 0 - $room;
    $at = $saved.at;
    path = $saved.v0;
    $t0 = $saved.v1;
  }
  $room--;
  try {
    $running: {
      if ($at === 0) {
        path = $saved;
        $t0 = path.push;
        $self = NonDet$5;
        $f = $self.choose;
        $x0 = $madeHere($top, [1, 2], '["","the object that is made here","passing.js:3:41",[[]]]');
        $s =
          $room > 0 && $f != null && ($d = $f[$DIRECT]) != null && $d.of === $f
            ? ($o = $d.operation) === null
              ? $d.step
              : ($p = $promptFor($top, $o)) === null
                ? null
                : $p.subject.directClauses[$o.index]
            : null;
        $value =
          (($w = "passing.js:3:20"),
          $s !== null
            ? $s($top, $room, $x0, void 0, void 0, $p, $o)
            : (($m = $toEff($apply($callable($f, "NonDet.choose"), $self, [$x0]), $w)),
              (0, $m.step)($top, $room, $m.a, $m.b, $m.c)));
        if (typeof $value === "symbol" && $value === $SUSPENDED) {
          $at = 2;
          break $running;
        }
        $w = 0;
      } else if ($at === 2) {
        $at = 0;
      }
      return $apply($callable($t0, "path.push"), path, [$value]);
    }
  } catch ($error) {
    throw $vm.through($error, "step", $w);
  }
  return $save($top, step$1, { at: $at, v0: path, v1: $t0, where: $w });
});
export const passing = $vm.directFn(function passing$2($top, $room, $saved, $value, $signal) {
  var $at = 0,
    $m,
    $f,
    $x0,
    $w;
  if ($room <= 0) return $vm.bounce($top, passing$2, $saved, $value, $signal);
  $room--;
  try {
    $f = step[$DIRECT].step;
    $x0 = $madeHere($top, [], '["","the object that is made here","passing.js:6:22",[[]]]');
    return (($w = "passing.js:6:10"), $room > 0 || $vm.announce($w), $f($top, $room, $x0, void 0, void 0));
  } catch ($error) {
    throw $vm.through($error, "passing", $w);
  }
});
export function* one() {
  if ($vm.isClaimed("eff:9xy491:210;")) return $vm.claimed(this, []);
  return yield* pure(1);
}
export const repeating = $vm.directFn(function repeating$4($top, $room, $saved, $value, $signal) {
  var $at = 0,
    $m,
    made,
    $t0,
    $w;
  if ($room <= 0) {
    if ($room === 0) return $vm.bounce($top, repeating$4, $saved, $value, $signal);
    $room = 0 - $room;
    $at = $saved.at;
    made = $saved.v0;
    $t0 = $saved.v1;
  }
  $room--;
  try {
    $running: {
      if ($at === 0) {
        made = $saved;
        $value =
          (($w = "passing.js:12:11"), ($m = $toEff(made, $w)), (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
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
          (($w = "passing.js:12:27"), ($m = $toEff(made, $w)), (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
        if (typeof $value === "symbol" && $value === $SUSPENDED) {
          $at = 4;
          break $running;
        }
        $w = 0;
      } else if ($at === 4) {
        $at = 0;
      }
      return $t0 + $value;
    }
  } catch ($error) {
    throw $vm.through($error, "repeating", $w);
  }
  return $save($top, repeating$4, { at: $at, v0: made, v1: $t0, where: $w });
});
