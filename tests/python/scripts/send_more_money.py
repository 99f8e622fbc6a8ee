from z3 import *

letters = S, E, N, D, M, O, R, Y = Ints("S E N D M O R Y")


def word(*digits):
    return Sum([digit * 10**place for place, digit in enumerate(reversed(digits))])


s = SolverFor("QF_LIA")
s += Distinct(*letters), S > 0, M > 0
for letter in letters:
    s += [letter >= 0, letter <= 9]
s += word(S, E, N, D) + word(M, O, R, E) == word(M, O, N, E, Y)
print(s.check(), sorted((d.name(), s.model()[d].as_long()) for d in s.model().decls()))
