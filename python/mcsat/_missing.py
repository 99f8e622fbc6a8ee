"""The names and methods of z3py that mcsat lacks. They can be imported, and using one raises an error that says so."""

import importlib
from collections.abc import Callable
from typing import Any, NoReturn

from ._errors import UnsupportedError

_LOW_LEVEL = "Z3's C functions and handles; use the Python classes, and sexpr() or get_id() to identify a term"
_PROPAGATORS = "user propagators; check, add the constraints that the model violates, and check again"

# What `from mcsat import *` brings.
_EXPORTED = {
    "simplifiers; apply a Tactic": "Simplifier num_simplifiers simplifier_name simplifier_description",
    "fixedpoints; unroll the rules to a bounded depth": "Fixedpoint FiniteDomainSort FiniteDomainVal FiniteDomainRef"
    " FiniteDomainNumRef FiniteDomainSortRef",
    "type variables and datatypes by name; create a Datatype for each sort, with Datatype objects as its fields": (
        "CreatePolymorphicDatatype DatatypeSort DeclareTypeVar TypeVarRef"
    ),
    "strings and sequences; use a list of variables, or an Array and a length": "String Strings StringVal StringSort"
    " SubString SubSeq SeqSort SeqRef SeqSortRef SeqPower Length Contains PrefixOf SuffixOf IndexOf LastIndexOf Replace"
    " StrToInt IntToStr StrToCode StrFromCode Unit Empty Full SeqMap SeqMapI SeqFoldLeft SeqFoldLeftI CharSort CharVal"
    " CharRef CharSortRef CharFromBv CharToBv CharToInt CharIsDigit Re ReSort ReRef ReSortRef InRe Union Intersect"
    " Complement Diff Star Plus Option Loop Range AllChar z3regex",
    "sets; use an Array with elements of BoolSort(), or a BitVec": "SetSort EmptySet FullSet SetAdd SetDel SetUnion"
    " SetIntersect SetComplement SetDifference IsMember IsSubset In FiniteSetSort FiniteSetEmpty FiniteSetUnion"
    " FiniteSetIntersect FiniteSetDifference FiniteSetMember FiniteSetSize FiniteSetSubset FiniteSetRange FiniteSetMap"
    " FiniteSetFilter FiniteSetRef FiniteSetSortRef Singleton",
    "floating-point numbers; use Real or BitVec": "FP FPs FPVal FPSort FPRef FPNumRef FPSortRef FPRMRef FPRMSortRef"
    " Float16 Float32 Float64 Float128 FloatHalf FloatSingle FloatDouble FloatQuadruple RNE RNA RTP RTN RTZ"
    " RoundNearestTiesToEven RoundNearestTiesToAway RoundTowardPositive RoundTowardNegative RoundTowardZero fpAbs fpNeg"
    " fpAdd fpSub fpMul fpDiv fpRem fpFMA fpSqrt fpMin fpMax fpRoundToIntegral fpEQ fpNEQ fpLT fpLEQ fpGT fpGEQ fpIsInf"
    " fpIsNaN fpIsZero fpIsNormal fpIsSubnormal fpIsNegative fpIsPositive fpFP fpNaN fpZero fpInfinity fpPlusZero"
    " fpMinusZero fpPlusInfinity fpMinusInfinity fpToFP fpToFPUnsigned fpBVToFP fpFPToFP fpRealToFP fpSignedToFP"
    " fpUnsignedToFP fpToReal fpToSBV fpToUBV fpToIEEEBV set_default_fp_sort set_default_rounding_mode"
    " get_default_fp_sort get_default_rounding_mode get_fpa_pretty set_fpa_pretty",
    "special relations; state their axioms with ForAll, or rank the elements by integers": "PartialOrder"
    " LinearOrder TreeOrder PiecewiseLinearOrder TransitiveClosure",
    "this witness; assert Implies(a != b, a[i] != b[i]) for a fresh index i": "Ext",
    _PROPAGATORS: "UserPropagateBase PropagateFunction OnClause",
    "Z3's logs; Solver.trace() shows a derivation, and Solver.to_smt2() the problem": "open_log append_log"
    " enable_trace disable_trace",
    "options of simplify; it has one normal form": "help_simplify simplify_param_descrs",
    "Z3's libraries of numbers; values such as Sqrt(2) compute exactly, and have as_sympy()": "z3num z3poly z3rcf",
    "this function; use Solver.to_smt2()": "Z3_benchmark_to_smtlib_string",
}
# What z3py shows of its insides. So does each other name that starts with Z3_, and each name of ctypes.
_INTERNAL = {
    _LOW_LEVEL: "ApplyResultObj Ast AstMapObj AstVectorObj Config Constructor ConstructorList ContextObj Elementaries"
    " FixedpointObj FuncDecl FuncEntryObj FuncInterpObj GoalObj Literals ModelObj OptimizeObj ParamDescrs Params"
    " ParserContextObj Pattern ProbeObj RCFNumObj ScopedConstructor ScopedConstructorList SimplifierObj"
    " SolverCallbackObj SolverObj Sort StatsObj Symbol TacticObj on_model_eh_type to_Ast to_AstVectorObj to_ContextObj"
    " to_symbol z3_error_handler",
    _PROPAGATORS: "PropClosures ensure_prop_closures on_clause_eh user_prop_binding user_prop_created user_prop_decide"
    " user_prop_diseq user_prop_eq user_prop_final user_prop_fixed user_prop_fresh user_prop_pop user_prop_push",
    "the parts of z3py's printer; use obj_to_string and set_pp_option": "ChoiceFormatObject ComposeFormatObject"
    " FormatObject Formatter HTMLFormatter IndentFormatObject LineBreakFormatObject NAryFormatObject PP StopPPException"
    " StringFormatObject compose fits group indent insert_line_breaks line_break seq seq1 seq2 seq3 to_format u",
    "what z3py imports or uses to load itself; import it from the standard library": "Any Callable Iterable Iterator"
    " Sequence atexit builtins contextlib ctypes importlib_resources d lds lp v",
}
EXPORTED = {name: lack for lack, names in _EXPORTED.items() for name in names.split()}
_LACKS = EXPORTED | {name: lack for lack, names in _INTERNAL.items() for name in names.split()}

_METHODS = {
    _LOW_LEVEL: "AstRef.as_ast AstRef.ctx_ref FuncDeclRef.as_func_decl Context.ref",
    "other forms than SMT-LIB's for sexpr()": "Context.set_ast_print_mode",
    "this method; use deserialize or parse_smt2_string": "ExprRef.from_string",
    "proof terms; set(certificate=PATH) writes a proof, and unsat_core() tells what it needs": "Solver.proof",
    "a look at the trail after a check; Solver.trace() lists each assignment": "Solver.trail Solver.trail_levels",
    "a look at the congruence closure; compare values in the model, or ask consequences()": "Solver.congruence_root"
    " Solver.congruence_next Solver.congruence_explain",
    "model converters: a model already has a value for each variable": "Solver.import_model_converter",
}


def _refusal(name: str, lack: str) -> Callable[..., NoReturn]:
    def refuse(*args: object, **keywords: object) -> NoReturn:
        raise UnsupportedError(refuse.__doc__)

    refuse.__doc__ = f"{name} is missing: mcsat does not support {lack}"
    return refuse


class _Missing(type):
    """Its classes refuse to be called, or to give an attribute. No term is an instance of one."""

    def __call__(cls, *args: object, **keywords: object) -> NoReturn:
        raise UnsupportedError(cls._message)

    def __getattr__(cls, name: str) -> NoReturn:
        raise AttributeError(name) if name.startswith("_") else UnsupportedError(cls._message)


def stand_in(name: str) -> Any:
    """A class for a missing name."""
    lack = _LACKS.get(name)
    if lack is None and not name.startswith("_"):
        lack = _LOW_LEVEL if name.startswith("Z3_") or hasattr(importlib.import_module("ctypes"), name) else None
    if lack is None:
        raise AttributeError(f"module 'mcsat' has no attribute {name!r}")
    message = _refusal(name, lack).__doc__
    return _Missing(name, (), {"_message": message, "__doc__": message})


def refuse_methods(classes: dict[str, Any]) -> None:
    """Give these classes, by their names, a function for each missing method."""
    for lack, names in _METHODS.items():
        for name in names.split():
            owner, method = name.split(".")
            setattr(classes[owner], method, _refusal(name, lack))
