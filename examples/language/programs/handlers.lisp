; State, as a function of the current value.
(define (with-state initial body)
  ((handle (body)
     ((get) (lambda (state) ((resume state) state)))
     ((put value) (lambda (state) ((resume ()) value)))
     ((return result) (lambda (state) (list result state))))
   initial))
(define (add n) (perform put (+ (perform get) n)))
(print (with-state 1 (lambda () (add 2) (add 3) "done")))

; flip passes through with-state, and each branch has its own state.
(print (handle (with-state 0 (lambda () (add (if (perform flip) 1 10)) "ok"))
  ((flip) (list (resume true) (resume false)))))

(print (handle (try (perform missing) (catch e e)) ((other) 0)))
