"""Terms as Python would write them. What is too deep or too long is cut to `...`; `sexpr` cuts nothing."""

import html
import re
from collections.abc import Iterator

from .. import _native
from .._base.exact import digits
from .._base.objects import upward
from .._base.options import printing
from .._terms.declarations import BOUND, FREE, MAPPED, POWER, role
from .._terms.expressions import ExprRef, wrap
from .._terms.shapes import BINDERS, COUNTS, PARTS, Shape, shape, without_patterns
from .layout import Block, Text, listed, render

__all__ = ["obj_to_string", "pp", "print_matrix"]

# As in Python: the higher, the tighter.
_COMPARISON, _OR, _XOR, _AND, _SHIFT, _SUM, _PRODUCT, _PREFIX, _POWER, _ATOM = range(10)
# Only HTML has signs for these.
_BINDER, _IMPLICATION, _DISJUNCTION, _CONJUNCTION = range(-4, 0)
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
_ASSOCIATIVE = {"+", "bvadd", "ff.add", "bvand", "bvor", "bvxor", "*", "bvmul", "ff.mul"}
_PREFIXES = {"neg": "-", "bvneg": "-", "ff.neg": "-", "bvnot": "~"}
_CALLS = {
    "and": "And", "or": "Or", "not": "Not", "xor": "Xor", "=>": "Implies", "ite": "If", "distinct": "Distinct",
    "abs": "Abs", "to_real": "ToReal", "to_int": "ToInt", "is_int": "IsInt", "select": "Select", "store": "Store",
    "const": "K", "concat": "Concat", "extract": "Extract", "repeat": "RepeatBitVec", "zero_extend": "ZeroExt",
    "sign_extend": "SignExt", "rotate_left": "RotateLeft", "rotate_right": "RotateRight", "bvudiv": "UDiv",
    "bvurem": "URem", "bvsrem": "SRem", "bvlshr": "LShR", "bvult": "ULT", "bvule": "ULE", "bvugt": "UGT",
    "bvuge": "UGE", "bvnand": "BvNand", "bvnor": "BvNor", "bvxnor": "BvXnor", "ubv_to_int": "BV2Int",
    "int_to_bv": "Int2BV", "ff.bitsum": "FiniteFieldBitsum", "at-most": "AtMost", "at-least": "AtLeast",
    "pble": "PbLe", "pbge": "PbGe", "pbeq": "PbEq", "complex": "ComplexVal",
}  # fmt: skip
_INDEX_LAST = {"rotate_left", "rotate_right", "int_to_bv"}


def operator_text(operator: str) -> str:
    """The function or the sign by which Python writes an operator."""
    return _CALLS.get(operator) or _PREFIXES.get(operator) or _INFIX.get(operator, (operator,))[0].strip()


def obj_to_string(a: object) -> str:
    """The text of a term, a model or a list of such things, in lines of about `max_width` characters."""
    return render(_Printer.layout(a))


def to_html(a: object) -> str:
    """Like `obj_to_string`, in the signs of mathematics."""
    return render(_HtmlPrinter.layout(a))


def pp(a: object) -> None:
    """Print `obj_to_string(a)`."""
    print(obj_to_string(a))


def print_matrix(m: object) -> None:
    """Print a list of rows, like `pp`."""
    pp(m)


def _shape(term: int) -> Shape:
    top = shape(term)
    return Shape("^", [], top.args) if top.operator == "apply" and _native.tag(top.indices[0]) == POWER else top


def _chain(operator: str, args: list[int]) -> Iterator[int]:
    """The operands of an infix operator, with those of its nested uses that need no parentheses."""
    pending, is_first = args[::-1], True
    while pending:
        term = pending.pop()
        merges = operator in _ASSOCIATIVE or (is_first and operator in ("-", "bvsub"))
        if merges and _native.head(term)[0] == operator:
            pending += reversed(_native.arguments(term))
        else:
            is_first = False
            yield term


class _Printer:
    infixes, prefixes = _INFIX, _PREFIXES

    def __init__(self) -> None:
        self.allowance = printing.max_visited
        # The number of variables in scope. As in z3py, a `Var` counts on after them.
        self.bound = 0

    @classmethod
    def layout(cls, item: object) -> Text:
        """The text of a term, a model or a list of such things, before it is broken into lines."""
        if isinstance(item, ExprRef):
            return cls().text(item._id, min(printing.max_depth, _DEEPEST))
        if isinstance(item, (list, tuple)):
            texts = map(cls.layout, item)
            return listed("[", texts, "]") if isinstance(item, list) else listed("(", texts)
        return item._layout(cls.layout) if hasattr(item, "_layout") else cls.word(str(item))

    @staticmethod
    def word(text: str) -> str:
        return text

    def strength(self, term: int) -> int:
        operator, _, args = _shape(term)
        if operator in self.infixes and (len(args) == 2 if operator == "distinct" else args):
            return self.infixes[operator][1]
        return _PREFIX if operator in self.prefixes else _ATOM

    def text(self, term: int, depth: int) -> Text:
        self.allowance -= 1
        top = _shape(term)
        if top.operator == "value":
            return self.word(wrap(term)._text())
        if self.bound and role(term) == FREE:
            return f"Var({int(_native.tag(term).split()[1]) + self.bound})"
        if top.operator in ("symbol", "function", BOUND):
            name = self.word(_native.head(term)[1])
            return f"AsArray({name})" if top.operator == "function" else name
        if depth < 0 or self.allowance <= 0:
            return "..."
        if top.operator in BINDERS:
            variables = [self.text(variable, depth) for variable in top.args[:-1]]
            self.bound += len(variables)
            body = self.text(without_patterns(top.args[-1])[0], depth - 1)
            self.bound -= len(variables)
            return self.binder(top.operator, variables, body)
        if top.operator == "pattern":
            texts = [self.text(arg, depth - 1) for arg in top.args[1:]]
            return listed("MultiPattern(", texts) if len(texts) > 1 else texts[0]
        if top.operator in self.prefixes:
            return Block([self.operand(top.args[0], _PREFIX, depth - 1)], start=self.prefixes[top.operator])
        if top.operator == "select" and len(top.args) == 2:
            array, index = (self.text(arg, depth - 1) for arg in top.args)
            return Block([Block([index], start="[", end="]", indent=2)], start=array, indent=0)
        return self.call(term, top, depth - 1) if self.strength(term) == _ATOM else self.infix(top, depth - 1)

    def binder(self, operator: str, variables: list[Text], body: Text) -> Text:
        return listed(
            f"{BINDERS[operator]}(", [listed("[", variables, "]") if len(variables) > 1 else variables[0], body]
        )

    def operand(self, term: int, least: int, depth: int) -> Text:
        """The text of `term`, in parentheses if it binds less tightly than `least`."""
        text = self.text(term, depth)
        return listed("(", [text]) if self.strength(term) < least else text

    def is_full(self, texts: list[Text]) -> bool:
        """Ends `texts` if no more may be added."""
        is_full = len(texts) > printing.max_args or self.allowance <= 0
        if is_full:
            texts.append("...")
        return is_full

    def infix(self, top: Shape, depth: int) -> Block:
        sign, strength = self.infixes[top.operator]
        texts: list[Text] = []
        for term in _chain(top.operator, top.args):
            if self.is_full(texts):
                break
            is_loose = strength == _SUM and (sign == " + " or not texts)
            text = self.operand(term, strength if is_loose else strength + 1, depth)
            # z3py's x/1/2 and -2**2 would read as other numbers.
            marks = "-/" if strength == _POWER else "/" if sign == "/" and texts else ""
            is_unclear = _native.classify(term)[1] and any(mark in str(text) for mark in marks)
            texts.append(f"({text})" if is_unclear else text)
        return Block(texts, sign)

    def call(self, term: int, top: Shape, depth: int) -> Text:
        operator, indices, args = top
        texts: list[Text] = []
        for arg in args:
            if self.is_full(texts):
                break
            texts.append(self.text(arg, depth))
        if operator == "apply":
            mapped = [self.word(repr(MAPPED[indices[0]]))] if indices[0] in MAPPED else []
            return listed(f"{self.word(_native.head(indices[0])[1])}(", [*mapped, *texts])
        if operator in PARTS:
            name = self.word(_native.head(term)[1])
            return listed("is(", [name, *texts]) if operator == "is" else listed(f"{name}(", texts)
        if operator == "part":
            return listed("ImagPart(" if indices[0] else "RealPart(", texts)
        numbers = [self.word(str(sort)) for sort in wrap(term).sort()._domain] if operator == "const" else []
        numbers += map(digits, indices)
        if operator in COUNTS:
            pairs = [listed("(", pair) for pair in zip(texts, numbers[1:], strict=False)]
            return listed(f"{operator_text(operator)}(", [listed("(", pairs or texts), numbers[0]])
        return listed(
            f"{operator_text(operator)}(", [*texts, *numbers] if operator in _INDEX_LAST else [*numbers, *texts]
        )


_HTML_SIGNS = {" == ": " = ", " != ": " &ne; ", " <= ": " &le; ", " >= ": " &ge; ", "*": "&middot;"}


class _HtmlPrinter(_Printer):
    prefixes = _PREFIXES | {"not": "&not;"}
    infixes = {name: (_HTML_SIGNS.get(sign, html.escape(sign)), level) for name, (sign, level) in _INFIX.items()} | {
        "=>": (" &rArr; ", _IMPLICATION),
        "or": (" &or; ", _DISJUNCTION),
        "and": (" &and; ", _CONJUNCTION),
        "bvule": (" &le;<sub>u</sub> ", _COMPARISON),
        "bvult": (" &lt;<sub>u</sub> ", _COMPARISON),
        "bvuge": (" &ge;<sub>u</sub> ", _COMPARISON),
        "bvugt": (" &gt;<sub>u</sub> ", _COMPARISON),
        "bvlshr": (" &gt;&gt;<sub>u</sub> ", _SHIFT),
        "bvudiv": (" /<sub>u</sub> ", _PRODUCT),
        "bvurem": (" %<sub>u</sub> ", _PRODUCT),
    }

    @staticmethod
    def word(text: str) -> str:
        return re.sub(r"(?<=.)__(\w+)$", r"<sub>\1</sub>", html.escape(text))

    def strength(self, term: int) -> int:
        return _BINDER if _native.head(term)[0] in BINDERS else super().strength(term)

    def binder(self, operator: str, variables: list[Text], body: Text) -> Text:
        return Block([Block(variables, ", ", f"&{operator.removesuffix('s')};"), body], " : ")

    def infix(self, top: Shape, depth: int) -> Block:
        text = super().infix(top, depth)
        if text.sign != "**":
            return text
        return Block([text.pieces[0], "<sup>", self.text(top.args[1], depth), "</sup>"])


upward.text, upward.html, upward.operator_text = obj_to_string, to_html, operator_text
