"""Terms as Python would write them. What is too deep or too long is cut to `...`; `sexpr` cuts nothing."""

from . import _native
from ._expressions import ExprRef
from ._options import printing

# As in Python: the higher, the tighter.
_COMPARISON, _OR, _XOR, _AND, _SHIFT, _SUM, _PRODUCT, _PREFIX, _POWER, _ATOM = range(10)
# Each level takes a few frames of Python's stack.
_DEEPEST = 100

_INFIX = {
    name: (sign, strength)
    for strength, sign, names in [
        (_COMPARISON, " == ", "="),
        (_COMPARISON, " != ", "distinct"),
        (_COMPARISON, " <= ", "<= bvsle"),
        (_COMPARISON, " < ", "< bvslt"),
        (_COMPARISON, " >= ", ">= bvsge"),
        (_COMPARISON, " > ", "> bvsgt"),
        (_OR, " | ", "bvor"),
        (_XOR, " ^ ", "bvxor"),
        (_AND, " & ", "bvand"),
        (_SHIFT, " << ", "bvshl"),
        (_SHIFT, " >> ", "bvashr"),
        (_SUM, " + ", "+ bvadd ff.add"),
        (_SUM, " - ", "- bvsub"),
        (_PRODUCT, "*", "* bvmul ff.mul"),
        (_PRODUCT, "/", "/ div bvsdiv"),
        (_PRODUCT, "%", "mod bvsmod"),
        (_POWER, "**", "^ root"),
    ]
    for name in names.split()
}
_PREFIXES = {"neg": "-", "bvneg": "-", "ff.neg": "-", "bvnot": "~"}
_CALLS = {
    "and": "And", "or": "Or", "not": "Not", "xor": "Xor", "=>": "Implies", "ite": "If", "distinct": "Distinct",
    "abs": "Abs", "to_real": "ToReal", "to_int": "ToInt", "is_int": "IsInt", "store": "Store", "const": "K",
    "concat": "Concat", "extract": "Extract", "repeat": "RepeatBitVec", "zero_extend": "ZeroExt",
    "sign_extend": "SignExt", "rotate_left": "RotateLeft", "rotate_right": "RotateRight", "bvudiv": "UDiv",
    "bvurem": "URem", "bvsrem": "SRem", "bvlshr": "LShR", "bvult": "ULT", "bvule": "ULE", "bvugt": "UGT",
    "bvuge": "UGE", "bvnand": "BvNand", "bvnor": "BvNor", "bvxnor": "BvXnor", "ubv_to_int": "BV2Int",
    "int_to_bv": "Int2BV", "ff.bitsum": "FiniteFieldBitsum",
}  # fmt: skip
_INDEX_LAST = {"rotate_left", "rotate_right", "int_to_bv"}


def show(term: ExprRef) -> str:
    """The text of a term."""
    return _Printer().text(term, _COMPARISON, min(printing.max_depth, _DEEPEST))


class _Printer:
    def __init__(self) -> None:
        self.allowance = printing.max_visited

    def text(self, term: ExprRef, context: int, depth: int) -> str:
        """The text of `term`, in parentheses if it binds less tightly than `context`."""
        text, strength = self.bare(term, depth)
        return f"({text})" if strength < context else text

    def texts(self, terms: list[ExprRef], context: int, depth: int, associative: str = "") -> list[str]:
        """The texts of operands. One whose operator is `associative` needs no parentheses."""
        texts: list[str] = []
        for term in terms:
            if len(texts) >= printing.max_args or self.allowance <= 0:
                return [*texts, "..."]
            texts.append(self.text(term, _COMPARISON if _native.head(term._id)[0] == associative else context, depth))
        return texts

    def bare(self, term: ExprRef, depth: int) -> tuple[str, int]:
        self.allowance -= 1
        operator, name, _ = _native.head(term._id)
        if operator == "symbol":
            return name, _ATOM
        if operator == "value":
            text = term._text()
            return text, _PRODUCT if "/" in text else _PREFIX if text.startswith("-") else _ATOM
        if depth <= 0 or self.allowance <= 0:
            return "...", _ATOM
        args = term.children()
        if operator in _PREFIXES:
            return _PREFIXES[operator] + self.text(args[0], _PREFIX, depth - 1), _PREFIX
        if operator in _INFIX and (operator != "distinct" or len(args) == 2):
            return self.infix(operator, args, depth - 1), _INFIX[operator][1]
        return self.call(term, operator, args, depth - 1), _ATOM

    def infix(self, operator: str, args: list[ExprRef], depth: int) -> str:
        sign, strength = _INFIX[operator]
        groups_left = strength not in (_COMPARISON, _POWER)
        first, rest = args[0], args[:0:-1]
        while groups_left and _native.head(first._id)[0] == operator:
            first, *more = first.children()
            rest += reversed(more)
        head = self.text(first, strength if groups_left else strength + 1, depth)
        is_associative = operator in ("+", "bvadd", "ff.add", "bvand", "bvor", "bvxor", "bvmul", "*", "ff.mul")
        same = operator if is_associative else ""
        return sign.join([head, *self.texts(rest[::-1], min(strength + 1, _POWER), depth, same)])

    def call(self, term: ExprRef, operator: str, args: list[ExprRef], depth: int) -> str:
        declaration = term.decl()
        if operator == "select" and len(args) == len(_native.arguments(term._id)):
            return f"{self.text(args[0], _ATOM, depth)}[{', '.join(self.texts(args[1:], _COMPARISON, depth))}]"
        texts = self.texts(args, _COMPARISON, depth)
        indices = list(map(str, term.sort()._domain if operator == "const" else declaration.params()))
        parts = texts + indices if operator in _INDEX_LAST else indices + texts
        return f"{_CALLS.get(operator, declaration.name())}({', '.join(parts)})"
