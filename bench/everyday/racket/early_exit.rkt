#lang racket/base
(require "shared.rkt")

(define basket '(3 1 4 1 5))

(define (first-above limit)
  (call/cc (lambda (exit)
             (for ([item (in-list basket)])
               (when (> item limit) (exit item)))
             0)))

(measure (lambda (n) (for/sum ([i (in-range n)]) (first-above (remainder i 5)))))
