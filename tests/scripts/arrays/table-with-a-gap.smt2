; A long table of constants, which has no entry at 70.
(declare-const m (Array Int Int))
(declare-const i Int)
(define-const table (Array Int Int) (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store (store m 0 0) 1 1) 2 4) 3 9) 4 16) 5 25) 6 36) 7 49) 8 64) 9 81) 10 3) 11 24) 12 47) 13 72) 14 2) 15 31) 16 62) 17 95) 18 33) 19 70) 20 12) 21 53) 22 96) 23 44) 24 91) 25 43) 26 94) 27 50) 28 8) 29 65) 30 27) 31 88) 32 54) 33 22) 34 89) 35 61) 36 35) 37 11) 38 86) 39 66) 40 48) 41 32) 42 18) 43 6) 44 93) 45 85) 46 79) 47 75) 48 73) 49 73) 50 75) 51 79) 52 85) 53 93) 54 6) 55 18) 56 32) 57 48) 58 66) 59 86) 60 11) 61 35) 62 61) 63 89) 64 22) 65 54) 66 88) 67 27) 68 65) 69 8) 71 94) 72 43) 73 91) 74 44) 75 96) 76 53) 77 12) 78 70) 79 33) 80 95) 81 62) 82 31) 83 2) 84 72) 85 47) 86 24) 87 3) 88 81) 89 64) 90 49) 91 36) 92 25) 93 16) 94 9) 95 4) 96 1) 97 0) 98 1) 99 4))
(assert (and (<= 0 i 99) (> (select table i) 96)))
(check-sat)
;; sat
(get-value (i))
;; ((i 70))
(assert (< (select m 70) 50))
(check-sat)
;; unsat
