#lang racket/base
(require racket/control "shared.rkt")

(define (count-odd n)
  (for/fold ([odd 0]) ([i (in-range n)])
    (+ odd (shift k (k (remainder i 2))))))

(measure (lambda (n) (reset (count-odd n))))
