; A tail call takes the place of its caller, so "passes" is not listed.
(define (where) (stack-trace))
(define (passes) (where))
(define (waits) (list (passes)))
(print (waits))

; A loop of tail calls keeps one entry.
(define (count n) (if (= n 0) (stack-trace) (count (- n 1))))
(print (count 100000))

; A generator carries its calls to whoever reads it.
(define (produce) (yield 0) (yield (stack-trace)) 0)
(define rest (head (tail (next (generator (produce))))))
(define (consume) (head (next rest)))
(print (consume))
