// What the first compiler emitted. Never write it again: every later run-time has to keep running it as it is.
/* eslint-disable */
import {
  advance as $advance,
  bareYield as $bareYield,
  bounce as $bounce,
  box as $box,
  close as $close,
  delay as $delay,
  enumerate as $enumerate,
  finalizing as $finalizing,
  fn as $fn,
  invoke as $invoke,
  isSuspended as $isSuspended,
  iterate as $iterate,
  restOfItems as $restOfItems,
  restOfObject as $restOfObject,
  save as $save,
  toEff as $toEff,
  toKey as $toKey,
  variadic as $variadic,
  withBoxes as $withBoxes,
} from "eff-vm/runtime/v1";
import { fn, gen } from "eff-vm";
export const total = $variadic(
  $withBoxes(function total$8($top, $room, $saved, $value, $signal) {
    let $at = 0,
      $m,
      choice,
      lists,
      sum$1,
      add$2,
      list$3,
      first$4,
      others$5,
      $t0,
      $t1,
      $t2;
    if ($room <= 0) {
      if ($room === 0) return $bounce($top, total$8, $saved, $value, $signal);
      $room = -$room;
      $at = $saved.at;
      choice = $saved.v0;
      lists = $saved.v1;
      sum$1 = $saved.v2;
      add$2 = $saved.v3;
      list$3 = $saved.v4;
      first$4 = $saved.v5;
      others$5 = $saved.v6;
      $t0 = $saved.v7;
      $t1 = $saved.v8;
      $t2 = $saved.v9;
    }
    $running: {
      if ($at === 0) {
        sum$1 = $box($top, "sum", "let");
        choice = $value[0];
        lists = $value.slice(1);
        $t0 = sum$1;
        $t0.initial = 0;
        add$2 = {
          ["add"]: (n) => (sum$1.value += n),
        }["add"];
        $t0 = $iterate(lists);
      }
      if ($at <= 3) {
        try {
          if ($at <= 3) {
            for (;;) {
              if ($at === 0) {
                $t0 = $advance($t0);
                if ($t0.done) break;
                list$3 = $t0.value;
                $t1 = $iterate(list$3);
              }
              if ($at <= 3) {
                try {
                  if ($at === 0) {
                    $t1 = $advance($t1, true);
                    $t1 = $advance($t1);
                    $t2 = $t1.value;
                  }
                  if ($at <= 3) {
                    if ($at === 0 ? $t2 === void 0 : $at <= 3) {
                      if ($at === 0) {
                        $m = $toEff(choice);
                        $value = $m.step($top, $room - 1, $m.a, $m.b, $m.c);
                        if ($isSuspended($value)) {
                          $at = 3;
                          break $running;
                        }
                      } else if ($at === 3) {
                        $at = 0;
                        if ($signal === 1) {
                          throw $value;
                        }
                        if ($signal === 2) {
                          return;
                        }
                      }
                      $t2 = $value;
                    }
                  }
                  first$4 = $t2;
                  others$5 = $restOfItems($t1);
                } catch ($error) {
                  $close($t1, true);
                  $t1 = null;
                  throw $error;
                } finally {
                  if ($at === 0) $close($t1, false);
                }
              }
              add$2(first$4 + others$5.length);
            }
          }
        } catch ($error) {
          $close($t0, true);
          $t0 = null;
          throw $error;
        } finally {
          if ($at === 0) $close($t0, false);
        }
      }
      return sum$1.value;
      return;
    }
    return $save($top, total$8, {
      at: $at,
      v0: choice,
      v1: lists,
      v2: sum$1,
      v3: add$2,
      v4: list$3,
      v5: first$4,
      v6: others$5,
      v7: $t0,
      v8: $t1,
      v9: $t2,
    });
  }),
);
export const describe = $fn(function describe$9($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    choice,
    object,
    chosen,
    others,
    keys,
    key$6,
    $t0,
    $t1,
    $t2;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, describe$9, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    choice = $saved.v0;
    object = $saved.v1;
    chosen = $saved.v2;
    others = $saved.v3;
    keys = $saved.v4;
    key$6 = $saved.v5;
    $t0 = $saved.v6;
    $t1 = $saved.v7;
    $t2 = $saved.v8;
  }
  $running: {
    if ($at === 0) {
      choice = $saved;
      object = $value;
      ({} = object);
      $m = $toEff(choice);
      $value = $m.step($top, $room - 1, $m.a, $m.b, $m.c);
      if ($isSuspended($value)) {
        $at = 2;
        break $running;
      }
    } else if ($at === 2) {
      $at = 0;
    }
    if ($at === 0) {
      $t0 = $toKey($value);
      chosen = object[$t0];
      others = $restOfObject(object, [$t0]);
      keys = [];
      $t0 = $enumerate(others);
    }
    if ($at <= 5) {
      try {
        if ($at <= 5) {
          for (;;) {
            if ($at === 0) {
              $t0 = $advance($t0);
              if ($t0.done) break;
              key$6 = $t0.value;
              $t1 = keys;
              $t2 = $t1.concat;
              $m = $toEff(choice);
              $value = $m.step($top, $room - 1, $m.a, $m.b, $m.c);
              if ($isSuspended($value)) {
                $at = 5;
                break $running;
              }
            } else if ($at === 5) {
              $at = 0;
              if ($signal === 1) {
                throw $value;
              }
              if ($signal === 2) {
                return;
              }
            }
            keys = $invoke($t2, $t1, key$6 + $value);
          }
        }
      } catch ($error) {
        $close($t0, true);
        $t0 = null;
        throw $error;
      } finally {
        if ($at === 0) $close($t0, false);
      }
    }
    return [chosen, ...keys].join();
    return;
  }
  return $save($top, describe$9, {
    at: $at,
    v0: choice,
    v1: object,
    v2: chosen,
    v3: others,
    v4: keys,
    v5: key$6,
    v6: $t0,
    v7: $t1,
    v8: $t2,
  });
});
export const guarded = $fn(function guarded$10($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    body,
    note,
    error$7,
    $t0,
    $t1,
    $t2;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, guarded$10, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    body = $saved.v0;
    note = $saved.v1;
    error$7 = $saved.v2;
    $t0 = $saved.v3;
    $t1 = $saved.v4;
    $t2 = $saved.v5;
  }
  $running: {
    if ($at === 0) {
      body = $saved;
      note = $value;
    }
    if ($at <= 3) {
      finally$11: try {
        if ($at <= 3) {
          try$12: {
            if ($at <= 3) {
              try {
                if ($at === 0) {
                  $m = $toEff(body);
                  $value = $m.step($top, $room - 1, $m.a, $m.b, $m.c);
                  if ($isSuspended($value)) {
                    $at = 3;
                    break $running;
                  }
                } else if ($at === 3) {
                  $at = 0;
                  if ($signal === 1) {
                    throw $value;
                  }
                  if ($signal === 2) {
                    $t1 = void 0;
                    $t0 = 2;
                    break finally$11;
                  }
                }
                $t1 = $value;
                $t0 = 2;
                break finally$11;
                break try$12;
              } catch ($error) {
                $t2 = $error;
              }
            }
            error$7 = $t2;
            $t1 = `caught ${error$7}`;
            $t0 = 2;
            break finally$11;
          }
        }
        $t0 = 0;
      } catch ($error) {
        $t0 = 1;
        $t1 = $error;
      }
    }
    if ($at === 0) {
      $m = $toEff($finalizing(note("left")));
      $value = $m.step($top, $room - 1, $m.a, $m.b, $m.c);
      if ($isSuspended($value)) {
        $at = 4;
        break $running;
      }
    } else if ($at === 4) {
      $at = 0;
    }
    if ($t0 === 1) {
      throw $t1;
    }
    if ($t0 === 2) {
      return $t1;
    }
    return;
  }
  return $save($top, guarded$10, {
    at: $at,
    v0: body,
    v1: note,
    v2: error$7,
    v3: $t0,
    v4: $t1,
    v5: $t2,
  });
});
export const depth = $fn(function depth$13($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    n;
  if ($room <= 0) {
    if ($room === 0) return $bounce($top, depth$13, $saved, $value, $signal);
    $room = -$room;
    $at = $saved.at;
    n = $saved.v0;
  }
  $running: {
    if ($at === 0) {
      n = $saved;
    }
    if ($at <= 2) {
      if ($at === 0 ? n === 0 : $at <= 0) {
        return 0;
      } else {
        if ($at === 0) {
          $m = $toEff(depth(n - 1));
          $value = $m.step($top, $room - 1, $m.a, $m.b, $m.c);
          if ($isSuspended($value)) {
            $at = 2;
            break $running;
          }
        } else if ($at === 2) {
          $at = 0;
        }
        return 1 + $value;
      }
    }
    return;
  }
  return $save($top, depth$13, {
    at: $at,
    v0: n,
  });
});
export const careless = $delay(function careless$14($top, $room, $saved, $value, $signal) {
  let $at = 0,
    $m,
    $t0;
  if ($room <= 0) return $bounce($top, careless$14, $saved, $value, $signal);
  1;
  $t0 = $bareYield(careless$14);
  $t0;
  return;
});
