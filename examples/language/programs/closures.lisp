; Each counter has its own count.
(define (counter)
  (let ((count 0))
    (lambda () (set! count (+ count 1)))))
(define a (counter))
(define b (counter))
(print (a) (a) (b))

(define (map f items)
  (if (empty? items) () (cons (f (head items)) (map f (tail items)))))
(define (greeter greeting) (lambda (name) (text greeting ", " name)))
(print (map (greeter "Olá") (list "Zoë" "José")))
