from z3 import *

Colour, colours = EnumSort("Colour", ("red", "green", "blue"))
wa, nt, sa, q, nsw, v = regions = Consts("wa nt sa q nsw v", Colour)
s = Solver()
s.add([a != b for a, b in [(wa, nt), (wa, sa), (nt, sa), (nt, q), (sa, q), (sa, nsw), (sa, v), (q, nsw), (nsw, v)]])
s.add(wa == colours[0], Colour.recognizer(1)(nt))
print(s.check(), [s.model()[region] for region in regions])
with s:
    s.add(wa != v)
    print(s.check())
print(s.check(), s.num_scopes())
