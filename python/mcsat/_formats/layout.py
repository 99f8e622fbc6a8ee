"""Text that breaks into lines where z3py's does."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from .._base.options import printing

Text: TypeAlias = "str | Block"
# Gives the text of anything that prints.
Layout: TypeAlias = Callable[[object], Text]


class Block:
    """Pieces on one line if they fit, and else a line each, `indent` further in than the lines around the block."""

    def __init__(
        self, pieces: Iterable[Text], sign: str = "", start: Text = "", end: str = "", indent: int | None = None
    ) -> None:
        self.pieces, self.sign, self.start, self.end = list(pieces), sign, start, end
        self.indent = len(start) if indent is None else indent
        self.width = len(start) + sum(map(len, self.pieces)) + len(sign) * max(len(self.pieces) - 1, 0) + len(end)

    def __len__(self) -> int:
        return self.width


def listed(start: str, pieces: Iterable[Text], end: str = ")") -> Block:
    """Pieces between brackets, with commas."""
    return Block(pieces, ", ", start, end)


def render(text: Text) -> str:
    """The lines of a text."""
    written: list[str] = []
    column = 0
    # What is left, last first: a text or `None` for a new line, its margin, and whether it is known to fit.
    pending: list[tuple[Text | None, int, bool]] = [(text, 0, False)]
    while pending:
        piece, margin, fits = pending.pop()
        if piece is None:
            written.append("\n" + " " * margin)
            column = margin
        elif isinstance(piece, str):
            written.append(piece)
            column += len(piece)
        else:
            fits = fits or column + len(piece) <= printing.max_width
            inner = min(margin + piece.indent, printing.max_indent)
            joint: list[Text | None] = [piece.sign] if fits else [piece.sign.rstrip(), None]
            parts = [part for item in piece.pieces for part in (*joint, item)][len(joint) :]
            pending += [(part, inner, fits) for part in reversed([*parts, piece.end])]
            pending.append((piece.start, margin, fits))
    return "".join(written)
