// What the first compiler with warnings and trails emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import {
  DIRECT as $DIRECT,
  NO_ROUTE as $NO_ROUTE,
  SUSPENDED as $SUSPENDED,
  apply as $apply,
  bounce as $bounce,
  callable as $callable,
  clauseFor as $clauseFor,
  directFn as $directFn,
  dropped as $dropped,
  droppedGenerator as $droppedGenerator,
  enterFinally as $enterFinally,
  handedOver as $handedOver,
  invoke as $invoke,
  promptFor as $promptFor,
  replacing as $replacing,
  route as $route,
  save as $save,
  saveWatched as $saveWatched,
  through as $through,
  toEff as $toEff,
} from "eff-vm/runtime/v2";
import { fn, NonDet, pure } from "eff-vm";
export const careless = $directFn(function careless$1($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    xs,
    n,
    $t0,
    $t1,
    $t2,
    $self,
    $f,
    $x0,
    $r0 = $NO_ROUTE,
    $w;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, careless$1, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    xs = $saved.v0;
    n = $saved.v1;
    $t0 = $saved.v2;
    $t1 = $saved.v3;
    $t2 = $saved.v4;
  }
  try {
    $running: {
      if ($at === 0) {
        $dropped(pure(1), "careless.js:3:3", "", "body");
        $dropped(
          [].forEach($droppedGenerator(function* () {}, "careless.js:4:14")),
          "careless.js:4:3",
          "forEach",
          "body",
        );
        xs = [];
        n = 0;
      }
      if ($at <= 2) {
        for (; ; n++) {
          if ($at === 0) {
            if (!(n < 1)) break;
            $t0 = $dropped;
            $t1 = xs.push;
            $t2 = $handedOver;
            $self = NonDet;
            $f = $self.choose;
            $x0 = [1, 2];
            $value =
              (($w = "careless.js:6:39"),
              $r0.of === $f || ($r0 = $route($top, $room, $f, $f?.[$DIRECT])).of === $f
                ? (0, $r0.step)($top, $room - 1, $x0, void 0, void 0, $r0.prompt, $r0.operation)
                : (($m = $toEff($apply($callable($f, "NonDet.choose"), $self, [$x0]), $w)),
                  (0, $m.step)($top, $room - 1, $m.a, $m.b, $m.c)));
            if (typeof $value === "symbol" && $value === $SUSPENDED) {
              $at = 2;
              break $running;
            }
            $w = 0;
          } else if ($at === 2) {
            $at = 0;
          }
          $callable($t0, "(intermediate value)")(
            $invoke($callable($t1, "xs.push"), xs, $callable($t2, "(intermediate value)")($value)),
            "careless.js:6:31",
            "push",
            "body",
          );
        }
      }
      return xs.length;
      return;
    }
  } catch ($error) {
    throw $through($error, "careless", $w);
  }
  return $saveWatched($top, careless$1, {
    at: $at,
    v0: xs,
    v1: n,
    v2: $t0,
    v3: $t1,
    v4: $t2,
    where: $w,
    watched: '[["v0","xs","careless.js:5:9",[[]]]]',
  });
});
export const failing = $directFn(function failing$2($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    $t0,
    $t1,
    $f,
    $d,
    $s,
    $p,
    $o,
    $w;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, failing$2, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    $t0 = $saved.v0;
    $t1 = $saved.v1;
  }
  try {
    $running: {
      if ($at <= 3) {
        finally$3: try {
          if ($at === 0) {
            $f = pure;
            $s =
              ($d = $f?.[$DIRECT]) !== void 0 && $d !== null && $d.of === $f && $room > 1
                ? ($o = $d.operation) === null
                  ? $d.step
                  : $clauseFor(($p = $promptFor($top, $o)), $o)
                : null;
            $value =
              (($w = "careless.js:10:9 finally"),
              $s !== null
                ? $s($top, $room - 1, void 0, void 0, void 0, $p, $o)
                : (($m = $toEff($callable($f, "pure")(), $w)),
                  (0, $m.step)($top, $room - 1, $m.a, $m.b, $m.c)));
            if (typeof $value === "symbol" && $value === $SUSPENDED) {
              $at = 3;
              break $running;
            }
            $w = 0;
          } else if ($at === 3) {
            $at = 0;
            if ($signal === 1) {
              throw $value;
            }
            if ($signal === 2) {
              $t1 = void 0;
              $t0 = 2;
              break finally$3;
            }
          }
          throw new Error("first");
          $t0 = 0;
        } catch ($error) {
          ($through($error, "failing", $w), ($w = 0));
          $t0 = 1;
          $t1 = $error;
        }
      }
      $enterFinally("careless.js:10:60 finalizer");
      try {
        {
          throw new Error("second");
        }
      } catch ($error) {
        throw $t0 === 1 ? $replacing($error, $t1) : $error;
      }
      if ($t0 === 1) {
        throw $t1;
      }
      if ($t0 === 2) {
        return $t1;
      }
      return;
    }
  } catch ($error) {
    throw $through($error, "failing", $w);
  }
  return $save($top, failing$2, {
    at: $at,
    v0: $t0,
    v1: $t1,
    where: $w,
  });
});
