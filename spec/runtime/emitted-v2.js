// What the first compiler for v2 emitted. Never write it again: every later run-time has to keep running it as it is.
/* eslint-disable */
import {
  DIRECT as $DIRECT,
  SUSPENDED as $SUSPENDED,
  abort as $abort,
  apply as $apply,
  bounce as $bounce,
  callable as $callable,
  clauseFor as $clauseFor,
  clauses as $clauses,
  control as $control,
  control0 as $control0,
  delay as $delay,
  directFn as $directFn,
  finishClause as $finishClause,
  locally as $locally,
  promptFor as $promptFor,
  route as $route,
  save as $save,
  toEff as $toEff,
} from "eff-vm/runtime/v2";
import { effect, fn, gen, handleWith, pure } from "eff-vm";

export const Tool = effect("Tool", ["add", "stop", "twice", "once", "within", "pass"]);

export const sumTo = $directFn(function sumTo$1($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    n,
    i,
    $self,
    $f,
    $d,
    $s,
    $p,
    $o,
    $r0,
    $x0;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, sumTo$1, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    n = $saved.v0;
    i = $saved.v1;
  }
  $running: {
    if ($at === 0) {
      n = $saved;
      if (n === 0) {
        $self = Tool;
        $f = $self.add;
        $s =
          ($d = $f?.[$DIRECT]) !== void 0 && $d !== null && $d.of === $f && $room > 1
            ? ($o = $d.operation) === null
              ? $d.step
              : $clauseFor(($p = $promptFor($top, $o)), $o)
            : null;
        return $s !== null
          ? $s($top, $room - 1, 0, void 0, void 0, $p, $o)
          : (($m = $toEff($apply($callable($f, "Tool.add"), $self, [0]), "emitted-v2.js:6:23")),
            (0, $m.step)($top, $room - 1, $m.a, $m.b, $m.c));
      }
      i = 0;
    }
    if ($at <= 2) {
      for (; ; i++) {
        if ($at === 0) {
          if (!(i < 2)) break;
          $self = Tool;
          $f = $self.add;
          if ($r0 === void 0 || $r0.of !== $f) $r0 = $route($top, $room, $f, $f?.[$DIRECT]);
          $s = $r0.step;
          $value =
            $s !== null
              ? $s($top, $room - 1, n, void 0, void 0, $r0.prompt, $r0.operation)
              : (($m = $toEff($apply($callable($f, "Tool.add"), $self, [n]), "emitted-v2.js:7:31")),
                (0, $m.step)($top, $room - 1, $m.a, $m.b, $m.c));
          if (typeof $value === "symbol" && $value === $SUSPENDED) {
            $at = 2;
            break $running;
          }
        } else if ($at === 2) {
          $at = 0;
        }
      }
    }
    $x0 = n - 1;
    return $room > 1
      ? sumTo$1($top, $room - 1, $x0, void 0, void 0)
      : (($m = $toEff(sumTo($x0), "emitted-v2.js:8:10")), (0, $m.step)($top, $room - 1, $m.a, $m.b, $m.c));
    return;
  }
  return $save($top, sumTo$1, {
    at: $at,
    v0: n,
    v1: i,
  });
});

export const serve = (body, other) =>
  handleWith(
    Tool,
    0,
    body,
    $clauses(
      {
        add: (h, n) => h.get().flatMap((sum) => h.set(sum + n).map(() => sum + n)),
        stop: (h, result) => h.abort(result),
        twice: (h) => h.control((k) => k(1).flatMap((a) => k(2).map((b) => [a, b]))),
        once: (h) => h.control0((k) => k("shallow")),
        within: (h, m) => h.locally(m),
        pass: () => other,
      },
      {
        add: ($top, $room, n, $b, $c, $prompt, $operation) =>
          ((sum) => (() => sum + n)(void ($prompt.kept = sum + n)))($prompt.kept),
        stop: ($top, $room, result, $b, $c, $prompt, $operation) => $abort($top, $room, $prompt, result),
        twice: ($top, $room, $a, $b, $c, $prompt, $operation) =>
          $control($top, $room, $prompt, $operation, (k) => k(1).flatMap((a) => k(2).map((b) => [a, b]))),
        once: ($top, $room, $a, $b, $c, $prompt, $operation) =>
          $control0($top, $room, $prompt, $operation, (k) => k("shallow")),
        within: ($top, $room, m, $b, $c, $prompt, $operation) => $locally($top, $room, $operation, m),
        pass: ($top, $room, $a, $b, $c, $prompt, $operation) =>
          $finishClause($top, $room, $prompt, $operation, other),
      },
    ),
  );

export const calling = (object) =>
  $delay(function gen$2($top, $room, $saved, $value, $signal) {
    let $at = 0,
      $m,
      $t0,
      $self,
      $f,
      $d,
      $s,
      $p,
      $o;
    if ($room <= 0) {
      if ($room === 0) return $bounce($top, gen$2, $saved, $value, $signal);
      $room = -$room;
      $at = $saved.at;
      $t0 = $saved.v0;
    }
    $running: {
      if ($at === 0) {
        $self = object;
        $f = $self.method;
        $s =
          ($d = $f?.[$DIRECT]) !== void 0 && $d !== null && $d.of === $f && $room > 1
            ? ($o = $d.operation) === null
              ? $d.step
              : $clauseFor(($p = $promptFor($top, $o)), $o)
            : null;
        $value =
          $s !== null
            ? $s($top, $room - 1, 1, void 0, void 0, $p, $o)
            : (($m = $toEff($apply($callable($f, "object.method"), $self, [1]), "emitted-v2.js:23:13")),
              (0, $m.step)($top, $room - 1, $m.a, $m.b, $m.c));
        if (typeof $value === "symbol" && $value === $SUSPENDED) {
          $at = 2;
          break $running;
        }
      } else if ($at === 2) {
        $at = 0;
      }
      if ($at === 0) {
        $t0 = $value;
        $f = pure;
        $s =
          ($d = $f?.[$DIRECT]) !== void 0 && $d !== null && $d.of === $f && $room > 1
            ? ($o = $d.operation) === null
              ? $d.step
              : $clauseFor(($p = $promptFor($top, $o)), $o)
            : null;
        $value =
          $s !== null
            ? $s($top, $room - 1, 2, void 0, void 0, $p, $o)
            : (($m = $toEff($callable($f, "pure")(2), "emitted-v2.js:23:38")),
              (0, $m.step)($top, $room - 1, $m.a, $m.b, $m.c));
        if (typeof $value === "symbol" && $value === $SUSPENDED) {
          $at = 4;
          break $running;
        }
      } else if ($at === 4) {
        $at = 0;
      }
      return [$t0, $value];
      return;
    }
    return $save($top, gen$2, {
      at: $at,
      v0: $t0,
    });
  });
