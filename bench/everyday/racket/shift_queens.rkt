#lang racket/base
(require racket/control "shared.rkt")

(define (sum-over-rows size k)
  (for/sum ([row (in-range 1 (+ size 1))]) (k row)))

(define (safe? row placed)
  (for/and ([other (in-list placed)] [distance (in-naturals 1)])
    (not (or (= other row) (= (abs (- other row)) distance)))))

(define (queens size)
  (for/fold ([placed '()] #:result 1) ([column (in-range size)])
    (define row (shift k (sum-over-rows size k)))
    (unless (safe? row placed) (shift k 0))
    (cons row placed)))

(measure (lambda (size) (reset (queens size))))
