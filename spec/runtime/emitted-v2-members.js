// What the first compiler with late routes and clauses as steps emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v2";
const $DIRECT = $vm.DIRECT,
  $SUSPENDED = $vm.SUSPENDED,
  $apply = $vm.apply,
  $callableCopy = $vm.callableCopy,
  $claimed = $vm.claimed,
  $clauses = $vm.clauses,
  $delay = $vm.delay,
  $isClaimed = $vm.isClaimed,
  $lateFn = $vm.lateFn,
  $lateMethod = $vm.lateMethod,
  $lateRouteOf = $vm.lateRouteOf,
  $promptFor = $vm.promptFor,
  $runMethod = $vm.runMethod,
  $save = $vm.save,
  $stepAsClause = $vm.stepAsClause,
  $toEff = $vm.toEff,
  $variadic = $vm.variadic;
import { effect, fn, gen, interpret } from "eff-vm";
export const Scale = effect("Scale", ["by"]);
const Scale$8 = Scale;
export class Sum {
  static {
    $vm.markMethods(this.prototype, [
      "all",
      "eff:1arkdg2:318;",
      () =>
        $variadic(function all$5($top, $room, $saved, $value, $signal) {
          var $at = 0,
            $m,
            items,
            $this,
            $self,
            $f,
            $x0,
            $s,
            $p,
            $o,
            $d,
            $w;
          if ($room <= 0) return $vm.bounce($top, all$5, $saved, $value, $signal);
          $room--;
          try {
            $this = $saved;
            items = $value.slice(0);
            $self = $this;
            $f = $self.of;
            $x0 = {
              x: items.length,
            };
            $s =
              $room > 0 && $f != null && ($d = $f[$DIRECT] ?? $lateRouteOf($f)) != null && $d.of === $f
                ? ($o = $d.operation) === null
                  ? $d.method
                  : ($p = $promptFor($top, $o)) === null
                    ? null
                    : $p.subject.directClauses[$o.index]
                : null;
            return (
              ($w = "members.js:8:27"),
              $s !== null
                ? $s($top, $room, $x0, void 0, void 0, $o === null ? $self : $p, $o)
                : (($m = $toEff($apply($callableCopy($f, "this.of"), $self, [$x0]), $w)),
                  (0, $m.step)($top, $room, $m.a, $m.b, $m.c))
            );
          } catch ($error) {
            throw $vm.through($error, "all", $w);
          }
        }),
      true,
    ]);
  }
  static {
    $vm.markMethods(this.prototype, [
      "of",
      "eff:ykf15e:273;",
      () =>
        $vm.directMethod(function of$4($top, $room, $saved, $value, $signal, $this) {
          var $at = 0,
            $m,
            x,
            $this,
            $self,
            $f,
            $s,
            $p,
            $o,
            $d,
            $w;
          if ($room <= 0) return $vm.bounce($top, of$4, $saved, $value, $signal);
          $room--;
          try {
            if ($this === void 0)
              (($this = $saved), ($saved = $value[0]), ($signal = $value[2]), ($value = $value[1]));
            x = $saved;
            $self = $this;
            $f = $self.plus;
            $s =
              $room > 0 && $f != null && ($d = $f[$DIRECT] ?? $lateRouteOf($f)) != null && $d.of === $f
                ? ($o = $d.operation) === null
                  ? $d.method
                  : ($p = $promptFor($top, $o)) === null
                    ? null
                    : $p.subject.directClauses[$o.index]
                : null;
            return (
              ($w = "members.js:7:23"),
              $s !== null
                ? $s($top, $room, x, void 0, void 0, $o === null ? $self : $p, $o)
                : (($m = $toEff($apply($callableCopy($f, "this.plus"), $self, [x]), $w)),
                  (0, $m.step)($top, $room, $m.a, $m.b, $m.c))
            );
          } catch ($error) {
            throw $vm.through($error, "of", $w);
          }
        }),
      ($compiled) =>
        function ({ x }) {
          return $compiled.apply(this, [x]);
        },
    ]);
  }
  base = 100;
  twice = $lateFn(function twice$2($top, $room, $saved, $value, $signal) {
    var $at = 0,
      $m,
      x,
      $self,
      $f,
      $x0,
      $s,
      $p,
      $o,
      $d,
      $w;
    if ($room <= 0) return $vm.bounce($top, twice$2, $saved, $value, $signal);
    $room--;
    try {
      x = $saved;
      $self = Scale$8;
      $f = $self.by;
      $x0 = 2 * x;
      $s =
        $room > 0 && $f != null && ($d = $f[$DIRECT]) != null && $d.of === $f
          ? ($o = $d.operation) === null
            ? $d.step
            : ($p = $promptFor($top, $o)) === null
              ? null
              : $p.subject.directClauses[$o.index]
          : null;
      return (
        ($w = "members.js:5:37"),
        $s !== null
          ? $s($top, $room, $x0, void 0, void 0, $p, $o)
          : $runMethod($top, $room, $f, "Scale.by", $self, [$x0], $w)
      );
    } catch ($error) {
      throw $vm.through($error, "twice", $w);
    }
  });
  plus = $lateMethod(function plus$3($top, $room, $saved, $value, $signal, $this) {
    var $at = 0,
      $m,
      x,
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
      if ($room === 0) return $vm.bounce($top, plus$3, $saved, $value, $signal);
      $room = 0 - $room;
      $at = $saved.at;
      $t0 = $saved.v0;
      $this = $saved.v1;
    }
    $room--;
    try {
      $running: {
        if ($at === 0) {
          if ($this === void 0)
            (($this = $saved), ($saved = $value[0]), ($signal = $value[2]), ($value = $value[1]));
          x = $saved;
          $t0 = $this.base;
          $self = $this;
          $f = $self.twice;
          $s =
            $room > 0 && $f != null && ($d = $f[$DIRECT] ?? $lateRouteOf($f)) != null && $d.of === $f
              ? ($o = $d.operation) === null
                ? $d.method
                : ($p = $promptFor($top, $o)) === null
                  ? null
                  : $p.subject.directClauses[$o.index]
              : null;
          $value =
            (($w = "members.js:6:49"),
            $s !== null
              ? $s($top, $room, x, void 0, void 0, $o === null ? $self : $p, $o)
              : (($m = $toEff($apply($callableCopy($f, "this.twice"), $self, [x]), $w)),
                (0, $m.step)($top, $room, $m.a, $m.b, $m.c)));
          if (typeof $value === "symbol" && $value === $SUSPENDED) {
            $at = 2;
            break $running;
          }
          $w = 0;
        } else if ($at === 2) {
          $at = 0;
        }
        return $t0 + $value;
      }
    } catch ($error) {
      throw $vm.through($error, "plus", $w);
    }
    return $save($top, plus$3, { at: $at, v0: $t0, v1: $this, where: $w });
  });
  *of({ x }) {
    if ($isClaimed("eff:ykf15e:273;")) return $claimed(this, [x]);
    return yield* this.plus(x);
  }
  *all(...items) {
    if ($isClaimed("eff:1arkdg2:318;")) return $claimed(this, [...items]);
    return yield* this.of({
      x: items.length,
    });
  }
}
export const scaling = (body, factor) =>
  interpret(
    Scale,
    body,
    $clauses(
      {
        by: (x) =>
          $delay(function gen$6($top, $room, $saved, $value, $signal) {
            var $at = 0,
              $m,
              $t0,
              $w;
            if ($room <= 0) {
              if ($room === 0) return $vm.bounce($top, gen$6, $saved, $value, $signal);
              $room = 0 - $room;
              $at = $saved.at;
              $t0 = $saved.v0;
            }
            $room--;
            try {
              $running: {
                if ($at === 0) {
                  $t0 = x;
                  $value =
                    (($w = "members.js:10:109"),
                    ($m = $toEff(factor, $w)),
                    (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
                  if (typeof $value === "symbol" && $value === $SUSPENDED) {
                    $at = 2;
                    break $running;
                  }
                  $w = 0;
                } else if ($at === 2) {
                  $at = 0;
                }
                return $t0 * $value;
              }
            } catch ($error) {
              throw $vm.through($error, "gen", $w);
            }
            return $save($top, gen$6, { at: $at, v0: $t0, where: $w });
          }),
      },
      {
        by: $stepAsClause(function gen$7($top, $room, $saved, $value, $signal) {
          var $at = 0,
            $m,
            x,
            $w;
          if ($room <= 0) {
            if ($room === 0) return $vm.bounce($top, gen$7, $saved, $value, $signal);
            $room = 0 - $room;
            $at = $saved.at;
            x = $saved.v0;
          }
          $room--;
          try {
            $running: {
              if ($at === 0) {
                x = $saved;
                $value =
                  (($w = "members.js:10:109"),
                  ($m = $toEff(factor, $w)),
                  (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
                if (typeof $value === "symbol" && $value === $SUSPENDED) {
                  $at = 2;
                  break $running;
                }
                $w = 0;
              } else if ($at === 2) {
                $at = 0;
              }
              return x * $value;
            }
          } catch ($error) {
            throw $vm.through($error, "gen", $w);
          }
          return $save($top, gen$7, { at: $at, v0: x, where: $w });
        }, false),
      },
      '{"by":"members.js:10:67"}',
    ),
  );
