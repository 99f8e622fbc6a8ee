"""A certificate from the C library, whose terms have no names, is checked by the installed command."""

from .conftest import run
from .library import Library

STATUS_SAT, STATUS_UNSAT = 3, 4


def test_a_context_writes_its_problem_and_its_proof(prefix, tmp_path):
    yices, problem, proof = Library(prefix / "lib/libmcsat.so"), tmp_path / "problem", tmp_path / "proof"
    context = yices.new_context(None)
    for name, path in ("certificate", proof), ("certificate-problem", problem):
        yices.mcsat_set_option(context, name, str(path))
    element = yices.new_uninterpreted_type()
    for name, sort in ("a", element), ("b", element), ("f", yices.function_type1(element, yices.real_type())):
        yices.set_term_name(yices.new_uninterpreted_term(sort), name)
    yices.assert_formula(context, yices.parse_term("(< (* (f a) (f b)) -1/2)"))
    assert yices.check_context(context, None) == STATUS_SAT
    yices.assert_formula(context, yices.parse_term("(= a b)"))
    assert yices.check_context(context, None) == STATUS_UNSAT
    assert run(prefix / "bin/mcsat-check", problem, proof).startswith("check 2: unsat\n")
