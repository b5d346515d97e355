#lang racket/base
(require racket/control "shared.rkt")

(struct node (left value right))

(define (tree depth)
  (and (> depth 0) (node (tree (- depth 1)) depth (tree (- depth 1)))))

(define (walk at)
  (and at
       (begin
         (walk (node-left at))
         (shift k (cons (node-value at) k))
         (walk (node-right at)))))

(define (sum root)
  (let loop ([step (reset (walk root))] [total 0])
    (if step (loop ((cdr step) (void)) (+ total (car step))) total)))

(measure sum tree)
