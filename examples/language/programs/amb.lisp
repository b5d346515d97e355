(define (between low high)
  (if (> low high) (amb) (amb low (between (+ low 1) high))))

(print (all-of
  (let ((c (between 1 13)))
    (let ((a (between 1 c)) (b (between 1 c)))
      (require (< a b))
      (require (= (+ (* a a) (* b b)) (* c c)))
      (list a b c)))))

; The choices are lazy, so there may be no end to them.
(define (from n) (amb n (from (+ n 1))))
(print (first-of (let ((n (from 1))) (require (> (* n n) 200)) n)))

; Each branch has its own try.
(print (all-of (try (quotient 6 (amb 2 0 3)) (catch e "none"))))
