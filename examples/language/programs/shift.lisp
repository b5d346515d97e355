(print (+ 1 (reset (* 2 (shift k (k (k 5)))))))
(print (reset (+ 1 (shift k "dropped"))))

; A continuation outlives its reset.
(define greet (reset (text "hello, " (shift k k))))
(print (greet "you") (greet "all"))

; The body of a shift is still inside the reset: shift0 would give ().
(print (reset (cons 1 (reset (shift f (shift g ()))))))
