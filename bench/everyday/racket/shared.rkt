#lang racket/base
(provide measure)

;; Times `program` on what `prepare` makes of the input, and prints the line that the harness reads.
(define (measure program [prepare values])
  (define input (prepare (string->number (vector-ref (current-command-line-arguments) 0))))
  (define started (current-inexact-monotonic-milliseconds))
  (define answer (program input))
  (printf "{\"answer\":~a,\"ms\":~a}\n" answer (- (current-inexact-monotonic-milliseconds) started)))
