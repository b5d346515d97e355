(define (fibonacci a b) (yield a) (fibonacci b (+ a b)))

(define (take n source)
  (let ((step (if (= n 0) () (next source))))
    (if (empty? step) () (cons (head step) (take (- n 1) (head (tail step)))))))

(define numbers (generator (fibonacci 0 1)))
(print (take 8 numbers))
; Reading a generator does not use it up.
(print (take 3 numbers))
(print (take 5 (generator (yield 1) (yield 2))))
