from z3 import *

app, old, new, tool = Bools("app old new tool")
s = Solver()
s.set(unsat_core=True)
s.assert_and_track(Implies(app, new), "app needs new")
s.assert_and_track(Implies(tool, old), "tool needs old")
s.assert_and_track(~(old & new), "one version")
print(s.check(app), is_true(s.model()[new]), is_false(s.model().eval(tool, True)))
print(s.check([app, tool]), sorted(str(label) for label in s.unsat_core()), app in s.unsat_core())
