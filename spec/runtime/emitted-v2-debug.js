// What the first compiler with the option `debug` emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v2";
const $SUSPENDED = $vm.SUSPENDED,
  $advance = $vm.advance,
  $bindingFn = $vm.bindingFn,
  $bound = $vm.bound,
  $box = $vm.box,
  $callable = $vm.callable,
  $close = $vm.close,
  $iterate = $vm.iterate,
  $refresh = $vm.refresh,
  $save = $vm.save,
  $toEff = $vm.toEff,
  $view = $vm.view,
  $viewed = $vm.viewed;
import { fn } from "eff-vm";
export const tally = $bindingFn(function tally$4($top, $room, $saved, $value, $signal) {
  var $at = 0,
    $m,
    choice,
    $sum$1,
    add,
    $weight$3,
    $t0,
    $t1,
    $t2,
    $this,
    $w,
    $raised;
  if ($room <= 0) {
    if ($room === 0) return $vm.bounce($top, $bound(tally$4, this), $saved, $value, $signal);
    $room = 0 - $room;
    $at = $saved.at;
    choice = $saved.v0;
    $sum$1 = $saved.v1;
    add = $saved.v2;
    $weight$3 = $saved.v3;
    $t0 = $saved.v4;
    $t1 = $saved.v5;
    $t2 = $saved.v6;
    $this = $saved.v7;
  }
  $room--;
  try$8: {
    catch$7: try {
      $running: {
        if ($at === 0) {
          $this = $saved;
        }
        if ($at <= 3) {
          {
            let sum,
              $sum$2 = $view(
                () => $sum$1,
                () => sum,
                ($shown) => (sum = $shown),
              );
            if ($at === 0) {
              $sum$1 = $viewed($box($top, "sum", "let"));
              $refresh([$sum$2]);
              choice = $value[0];
              $t0 = $sum$1;
              $t0.initial = this.start;
              add = (n) => {
                $refresh([$sum$2]);
                return ($sum$1.value += n);
              };
              $t0 = $iterate([1, 10], "(intermediate value)");
            }
            if ($at <= 3) {
              try {
                if ($at <= 3) {
                  try$5: {
                    if ($at <= 3) {
                      catch$6: try {
                        if ($at <= 3) {
                          for (let weight = $weight$3; ;) {
                            if ($at === 0) {
                              $t0 = $advance($t0);
                              if ($t0.done) break;
                              weight = $t0.value;
                              $t1 = add;
                              $t2 = weight;
                              $refresh([$sum$2]);
                              $value =
                                (($w = "tally.js:5:47"),
                                ($m = $toEff(choice, $w)),
                                (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
                              if (typeof $value === "symbol" && $value === $SUSPENDED) {
                                $weight$3 = weight;
                                $at = 3;
                                break $running;
                              }
                              $w = 0;
                            } else if ($at === 3) {
                              $at = 0;
                              if ($signal === 1) {
                                $raised = true;
                                break catch$6;
                              }
                              if ($signal === 2) {
                                return;
                              }
                            }
                            $callable($t1, "add")($t2 * $value);
                          }
                        }
                        break try$5;
                      } catch ($error) {
                        $value = $error;
                      }
                    }
                    $close($t0, true);
                    $t0 = null;
                    break catch$7;
                  }
                }
              } finally {
                if ($at === 0) $close($t0, false);
              }
            }
            return $sum$1.value;
          }
        }
      }
      break try$8;
    } catch ($error) {
      $value = $error;
    }
    return $vm.passError($top, $vm.through($value, "tally", $w), $raised);
  }
  return $save($top, $bound(tally$4, this), {
    at: $at,
    v0: choice,
    v1: $sum$1,
    v2: add,
    v3: $weight$3,
    v4: $t0,
    v5: $t1,
    v6: $t2,
    v7: $this,
    where: $w,
  });
}, true);
