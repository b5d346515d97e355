// What the first compiler that passed exceptions on by jumps emitted. As with emitted-v2.js, never write it again.
/* eslint-disable */
import * as $vm from "eff-vm/runtime/v2";
const $SUSPENDED = $vm.SUSPENDED,
  $enterFinally = $vm.enterFinally,
  $recur = $vm.recur,
  $replacing = $vm.replacing,
  $save = $vm.save,
  $toEff = $vm.toEff;
import { fn } from "eff-vm";
export const failAfter = $vm.directFn(function failAfter$1($top, $room, $saved, $value, $signal) {
  var $at = 0,
    $m,
    wait,
    log,
    n,
    $t0,
    $t1,
    $w,
    $x2,
    $raised;
  if ($room <= 0) {
    if ($room === 0) return $vm.bounce($top, failAfter$1, $saved, $value, $signal);
    $room = 0 - $room;
    $at = $saved.at;
    wait = $saved.v0;
    log = $saved.v1;
    n = $saved.v2;
    $t0 = $saved.v3;
    $t1 = $saved.v4;
  }
  $room--;
  try$7: {
    catch$6: try {
      $running: {
        if ($at === 0) {
          wait = $saved;
          log = $value;
          n = $signal;
        }
        if ($at <= 2) {
          if ($at === 0 ? n === 0 : $at <= 2) {
            if ($at === 0) {
              $value =
                (($w = "raising.js:3:22"),
                ($m = $toEff(wait, $w)),
                (0, $m.step)($top, $room, $m.a, $m.b, $m.c));
              if (typeof $value === "symbol" && $value === $SUSPENDED) {
                $at = 2;
                break $running;
              }
              $w = 0;
            } else if ($at === 2) {
              $at = 0;
            }
            throw $value;
          }
        }
        if ($at <= 5) {
          finally$2: {
            if ($at <= 5) {
              catch$3: try {
                if ($at === 0) {
                  $x2 = n - 1;
                  $value =
                    (($w = "raising.js:4:9 finally"), $recur($top, $room, wait, log, $x2, failAfter$1, $w));
                  if (typeof $value === "symbol" && $value === $SUSPENDED) {
                    $at = 5;
                    break $running;
                  }
                  $w = 0;
                } else if ($at === 5) {
                  $at = 0;
                  if ($signal === 1) {
                    $raised = true;
                    break catch$3;
                  }
                  if ($signal === 2) {
                    $t1 = void 0;
                    $t0 = 2;
                    break finally$2;
                  }
                }
                $t0 = 0;
                break finally$2;
              } catch ($error) {
                $value = $error;
              }
            }
            $vm.through($value, "failAfter", $w);
            $w = 0;
            $t0 = 1;
            $t1 = $value;
          }
        }
        $enterFinally("raising.js:4:55 finalizer");
        try$4: {
          catch$5: try {
            {
              log.push(n);
            }
            break try$4;
          } catch ($error) {
            $value = $error;
          }
          $value = $t0 === 1 ? $replacing($value, $t1) : $value;
          break catch$6;
        }
        if ($t0 === 1) {
          $value = $t1;
          break catch$6;
        }
        if ($t0 === 2) {
          return $t1;
        }
        return;
      }
      break try$7;
    } catch ($error) {
      $value = $error;
    }
    return $vm.passError($top, $vm.through($value, "failAfter", $w), $raised);
  }
  return $save($top, failAfter$1, { at: $at, v0: wait, v1: log, v2: n, v3: $t0, v4: $t1, where: $w });
});
