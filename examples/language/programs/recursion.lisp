; None of these calls is a tail call.
(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))
(print (sum 100000))

(define (depth n bottom) (if (= n 0) (bottom) (+ 1 (depth (- n 1) bottom))))
(print (try (depth 100000 (lambda () (throw "from the bottom"))) (catch e e)))
(print (all-of (depth 100000 (lambda () (amb 0 1)))))
