// What the first compiler that marked generators emitted. As with emitted-v1.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v1";
const $asDefault = $vm.asDefault,
  $claimed = $vm.claimed,
  $isClaimed = $vm.isClaimed,
  $isSuspended = $vm.isSuspended,
  $save = $vm.save,
  $toEff = $vm.toEff,
  $variadic = $vm.variadic;
$vm.mark($asDefault(default$1), "eff:1llbl2h:171;");
export class Coin {
  static {
    $vm.markMethods(this.prototype, [
      "twice",
      "eff:1meiww4:86;",
      () =>
        $variadic(function twice$3($top, $room, $saved, $value, $signal) {
          var $at = 0,
            $m,
            m,
            $t0,
            $this;
          if ($room <= 0) {
            if ($room === 0) return $vm.bounce($top, twice$3, $saved, $value, $signal);
            $room = 0 - $room;
            $at = $saved.at;
            m = $saved.v0;
            $t0 = $saved.v1;
            $this = $saved.v2;
          }
          $room--;
          $running: {
            if ($at === 0) {
              $this = function () {
                return this;
              }.apply($saved, $value);
              m = $value[0];
              $value =
                (($m = $toEff($this.toss(m), "marks.js:4:23")), (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
              if ($isSuspended($value)) {
                $at = 2;
                break $running;
              }
            } else if ($at === 2) {
              $at = 0;
            }
            if ($at === 0) {
              $t0 = $value;
              $value =
                (($m = $toEff($this.toss(m), "marks.js:4:47")), (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
              if ($isSuspended($value)) {
                $at = 4;
                break $running;
              }
            } else if ($at === 4) {
              $at = 0;
            }
            return $t0 + $value;
          }
          return $save($top, twice$3, { at: $at, v0: m, v1: $t0, v2: $this });
        }),
      true,
    ]);
  }
  static {
    $vm.markMethods(this.prototype, [
      "toss",
      "eff:h1s2m7:35;",
      () =>
        $variadic(function toss$2($top, $room, $saved, $value, $signal) {
          var $at = 0,
            $m,
            m,
            $this;
          if ($room <= 0) {
            if ($room === 0) return $vm.bounce($top, toss$2, $saved, $value, $signal);
            $room = 0 - $room;
            $at = $saved.at;
            m = $saved.v0;
            $this = $saved.v1;
          }
          $room--;
          $running: {
            if ($at === 0) {
              $this = function () {
                return this;
              }.apply($saved, $value);
              m = $value[0];
              $value = (($m = $toEff(m, "marks.js:3:22")), (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
              if ($isSuspended($value)) {
                $at = 2;
                break $running;
              }
            } else if ($at === 2) {
              $at = 0;
            }
            if ($value) {
              return $this.worth;
            } else {
              return 0;
            }
          }
          return $save($top, toss$2, { at: $at, v0: m, v1: $this });
        }),
      true,
    ]);
  }
  worth = 3;
  *toss(m) {
    if ($isClaimed("eff:h1s2m7:35;")) return $claimed(this, [m]);
    return (yield* m) ? this.worth : 0;
  }
  *twice(m) {
    if ($isClaimed("eff:1meiww4:86;")) return $claimed(this, [m]);
    return (yield* this.toss(m)) + (yield* this.toss(m));
  }
}
export default function* default$1(m) {
  return yield* $vm.claimOrIterate(
    "eff:1llbl2h:171;",
    $vm.fn(function default$4($top, $room, $saved, $value, $signal) {
      var $at = 0,
        $m,
        m,
        inner;
      if ($room <= 0) return $vm.bounce($top, default$4, $saved, $value, $signal);
      $room--;
      m = $saved;
      inner = $vm.mark(
        {
          ["inner"]: function* () {
            if ($vm.isClaimed("eff:1sjygqx:203;")) return $vm.claimed(this, []);
            return yield* new Coin().toss(m);
          },
        }["inner"],
        "eff:1sjygqx:203;",
        () =>
          $vm.fn(function inner$5($top, $room, $saved, $value, $signal) {
            var $at = 0,
              $m;
            if ($room <= 0) return $vm.bounce($top, inner$5, $saved, $value, $signal);
            $room--;
            return (
              ($m = $vm.toEff(new Coin().toss(m), "marks.js:7:39")),
              (0, $m.step)($top, $room, $m.a, $m.b, $m.c)
            );
          }),
        true,
      );
      return (
        ($m = $vm.toEffUnder($top, false, inner(), "marks.js:8:10")),
        (0, $m.step)($top, $room, $m.a, $m.b, $m.c)
      );
    }),
    this,
    [m],
  );
}
