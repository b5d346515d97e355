(print (try (+ 1 (throw 41)) (catch e (+ e 1))))

; A catcher's own throw goes further out.
(print (try (try (throw "inner") (catch e (throw (list "outer" e))))
            (catch e e)))

; Run-time errors are exceptions too.
(print (try (quotient 1 0) (catch e e)))
(print (try nowhere (catch e e)))
