// What the first compiler that marked generators emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v2";
const $DIRECT = $vm.DIRECT,
  $SUSPENDED = $vm.SUSPENDED,
  $apply = $vm.apply,
  $asDefault = $vm.asDefault,
  $callable = $vm.callable,
  $claimed = $vm.claimed,
  $isClaimed = $vm.isClaimed,
  $promptFor = $vm.promptFor,
  $save = $vm.save,
  $toEff = $vm.toEff;
$vm.mark($asDefault(default$1), "eff:1llbl2h:171;");
export class Coin {
  static {
    $vm.markMethods(this.prototype, [
      "twice",
      "eff:1meiww4:86;",
      () =>
        $vm.directMethod(function twice$3($top, $room, $saved, $value, $signal, $this) {
          var $at = 0,
            $m,
            m,
            $t0,
            $this,
            $self,
            $f,
            $s,
            $p,
            $o,
            $d,
            $w;
          if ($room <= 0) {
            if ($room === 0) return $vm.bounce($top, twice$3, $saved, $value, $signal);
            $room = 0 - $room;
            $at = $saved.at;
            m = $saved.v0;
            $t0 = $saved.v1;
            $this = $saved.v2;
          }
          $room--;
          try {
            $running: {
              if ($at === 0) {
                if ($this === void 0)
                  (($this = $saved), ($saved = $value[0]), ($signal = $value[2]), ($value = $value[1]));
                m = $saved;
                $self = $this;
                $f = $self.toss;
                $s =
                  $room > 0 && $f != null && ($d = $f[$DIRECT]) != null && $d.of === $f
                    ? ($o = $d.operation) === null
                      ? $d.method
                      : ($p = $promptFor($top, $o)) === null
                        ? null
                        : $p.subject.directClauses[$o.index]
                    : null;
                $value =
                  (($w = "marks.js:4:23"),
                  $s !== null
                    ? $s($top, $room, m, void 0, void 0, $o === null ? $self : $p, $o)
                    : (($m = $toEff($apply($callable($f, "this.toss"), $self, [m]), $w)),
                      (0, $m.step)($top, $room, $m.a, $m.b, $m.c)));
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
                $self = $this;
                $f = $self.toss;
                $s =
                  $room > 0 && $f != null && ($d = $f[$DIRECT]) != null && $d.of === $f
                    ? ($o = $d.operation) === null
                      ? $d.method
                      : ($p = $promptFor($top, $o)) === null
                        ? null
                        : $p.subject.directClauses[$o.index]
                    : null;
                $value =
                  (($w = "marks.js:4:47"),
                  $s !== null
                    ? $s($top, $room, m, void 0, void 0, $o === null ? $self : $p, $o)
                    : (($m = $toEff($apply($callable($f, "this.toss"), $self, [m]), $w)),
                      (0, $m.step)($top, $room, $m.a, $m.b, $m.c)));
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
            throw $vm.through($error, "twice", $w);
          }
          return $save($top, twice$3, { at: $at, v0: m, v1: $t0, v2: $this, where: $w });
        }),
      true,
    ]);
  }
  static {
    $vm.markMethods(this.prototype, [
      "toss",
      "eff:h1s2m7:35;",
      () =>
        $vm.directMethod(function toss$2($top, $room, $saved, $value, $signal, $this) {
          var $at = 0,
            $m,
            m,
            $this,
            $w;
          if ($room <= 0) {
            if ($room === 0) return $vm.bounce($top, toss$2, $saved, $value, $signal);
            $room = 0 - $room;
            $at = $saved.at;
            m = $saved.v0;
            $this = $saved.v1;
          }
          $room--;
          try {
            $running: {
              if ($at === 0) {
                if ($this === void 0)
                  (($this = $saved), ($saved = $value[0]), ($signal = $value[2]), ($value = $value[1]));
                m = $saved;
                $value =
                  (($w = "marks.js:3:22"), ($m = $toEff(m, $w)), (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
                if (typeof $value === "symbol" && $value === $SUSPENDED) {
                  $at = 2;
                  break $running;
                }
                $w = 0;
              } else if ($at === 2) {
                $at = 0;
              }
              if ($value) {
                return $this.worth;
              } else {
                return 0;
              }
            }
          } catch ($error) {
            throw $vm.through($error, "toss", $w);
          }
          return $save($top, toss$2, { at: $at, v0: m, v1: $this, where: $w });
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
        inner,
        $s,
        $p,
        $o,
        $d,
        $w;
      if ($room <= 0) return $vm.bounce($top, default$4, $saved, $value, $signal);
      $room--;
      try {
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
            $vm.directFn(function inner$5($top, $room, $saved, $value, $signal) {
              var $at = 0,
                $m,
                $self,
                $f,
                $x0,
                $s,
                $p,
                $o,
                $d,
                $w;
              if ($room <= 0) return $vm.bounce($top, inner$5, $saved, $value, $signal);
              $room--;
              try {
                $self = new Coin();
                $f = $self.toss;
                $x0 = m;
                $s =
                  $room > 0 && $f != null && ($d = $f[$vm.DIRECT]) != null && $d.of === $f
                    ? ($o = $d.operation) === null
                      ? $d.method
                      : ($p = $vm.promptFor($top, $o)) === null
                        ? null
                        : $p.subject.directClauses[$o.index]
                    : null;
                return (
                  ($w = "marks.js:7:39"),
                  $s !== null
                    ? $s($top, $room, $x0, void 0, void 0, $o === null ? $self : $p, $o)
                    : (($m = $vm.toEff(
                        $vm.apply($vm.callable($f, "(intermediate value).toss"), $self, [$x0]),
                        $w,
                      )),
                      (0, $m.step)($top, $room, $m.a, $m.b, $m.c))
                );
              } catch ($error) {
                throw $vm.through($error, "inner", $w);
              }
            }),
          true,
        );
        $s =
          $room > 0 && inner != null && ($d = inner[$vm.DIRECT]) != null && $d.of === inner
            ? ($o = $d.operation) === null
              ? $d.step
              : ($p = $vm.promptFor($top, $o)) === null
                ? null
                : $p.subject.directClauses[$o.index]
            : null;
        return (
          ($w = "marks.js:8:10"),
          $s !== null
            ? $s($top, $room, void 0, void 0, void 0, $p, $o)
            : (($m = $vm.toEffUnder($top, false, $vm.callable(inner, "inner")(), $w)),
              (0, $m.step)($top, $room, $m.a, $m.b, $m.c))
        );
      } catch ($error) {
        throw $vm.through($error, "default", $w);
      }
    }),
    this,
    [m],
  );
}
