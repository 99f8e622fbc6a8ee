"""The names of z3py that mcsat lacks. They can be imported, and using one raises an error that says so."""

from collections.abc import Callable
from typing import Any, NoReturn

from ._errors import UnsupportedError

_NAMES = {
    "quantifiers and lambdas": "ForAll Exists Lambda QuantifierRef MultiPattern Var RealVar RealVarVector"
    " get_var_index substitute_vars substitute_funs",
    "optimization": "Optimize",
    "tactics": "Tactic Goal Probe Simplifier Then AndThen OrElse ParOr ParThen ParAndThen Repeat TryFor With"
    " WithParams When Cond FailIf ApplyResult describe_tactics describe_probes tactics probes help_simplify",
    "fixedpoints": "Fixedpoint FiniteDomainSort FiniteDomainVal",
    "datatypes other than enumerations": "Datatype CreateDatatypes CreatePolymorphicDatatype DatatypeSort TupleSort"
    " DisjointSum DeclareTypeVar",
    "strings and sequences": "String Strings StringVal StringSort SubString SubSeq SeqSort SeqRef Length Contains"
    " PrefixOf SuffixOf IndexOf LastIndexOf Replace StrToInt IntToStr StrToCode StrFromCode Unit Empty Full SeqMap"
    " SeqMapI SeqFoldLeft SeqFoldLeftI CharSort CharVal CharFromBv CharToBv CharToInt CharIsDigit Re ReSort InRe Union"
    " Intersect Complement Diff Star Plus Option Loop Range AllChar",
    "sets": "SetSort EmptySet FullSet SetAdd SetDel SetUnion SetIntersect SetComplement SetDifference IsMember IsSubset"
    " FiniteSetSort FiniteSetEmpty FiniteSetUnion FiniteSetIntersect FiniteSetDifference FiniteSetMember FiniteSetSize"
    " FiniteSetSubset FiniteSetRange FiniteSetMap FiniteSetFilter Singleton",
    "floating-point numbers": "FP FPs FPVal FPSort FPRef FPNumRef Float16 Float32 Float64 Float128 FloatHalf"
    " FloatSingle FloatDouble FloatQuadruple RNE RNA RTP RTN RTZ RoundNearestTiesToEven RoundNearestTiesToAway"
    " RoundTowardPositive RoundTowardNegative RoundTowardZero fpAbs fpNeg fpAdd fpSub fpMul fpDiv fpRem fpFMA fpSqrt"
    " fpMin fpMax fpRoundToIntegral fpEQ fpNEQ fpLT fpLEQ fpGT fpGEQ fpIsInf fpIsNaN fpIsZero fpIsNormal fpIsSubnormal"
    " fpIsNegative fpIsPositive fpFP fpNaN fpZero fpInfinity fpPlusZero fpMinusZero fpPlusInfinity fpMinusInfinity"
    " fpToFP fpToFPUnsigned fpBVToFP fpFPToFP fpRealToFP fpSignedToFP fpUnsignedToFP fpToReal fpToSBV fpToUBV"
    " fpToIEEEBV set_default_fp_sort set_default_rounding_mode",
    "complex numbers": "Complex Complexes ComplexSort ComplexVal RealPart ImagPart",
    "recursive functions": "RecFunction RecAddDefinition",
    "array combinators": "Map Ext Default AsArray",
    "special relations": "PartialOrder LinearOrder TreeOrder PiecewiseLinearOrder TransitiveClosure",
    "user propagators": "UserPropagateBase PropagateFunction OnClause",
}
FEATURES = {name: feature for feature, names in _NAMES.items() for name in names.split()}

_SOLVER_METHODS = (
    "proof consequences cube cube_vars units non_units trail trail_levels dimacs solve_for congruence_root"
    " congruence_next congruence_explain import_model_converter param_descrs"
)


def _refusal(message: str) -> Callable[..., NoReturn]:
    def refuse(*args: object, **keywords: object) -> NoReturn:
        raise UnsupportedError(message)

    return refuse


def solver_method(solver: object, name: str) -> Callable[..., NoReturn]:
    """A function for a missing method of `Solver`, which refuses to be called."""
    if name not in _SOLVER_METHODS.split():
        raise AttributeError(f"'Solver' object has no attribute {name!r}")
    return _refusal(f"Solver.{name} is missing: mcsat does not support it")


def stand_in(name: str) -> Any:
    """A class for a missing name, which refuses to be called. No term is an instance of it."""
    if name not in FEATURES:
        raise AttributeError(f"module 'mcsat' has no attribute {name!r}")
    message = f"{name} is missing: mcsat does not support {FEATURES[name]}"
    return type(name, (), {"__new__": _refusal(message), "__doc__": message})
