"""The files of a corpus, and the answers that they should get."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

# Comments, strings and quoted symbols are matched so that nothing inside them counts.
_TOKEN = re.compile(
    r';[^\n]*|"[^"]*"|\|[^|]*\||\(\s*(?:set-info\s+:status\s+(?P<status>\w+)|(?P<check>check-sat)|(?P<push>push\b))'
)


class Problem(NamedTuple):
    name: str
    """The path below the corpus."""
    path: Path
    expected: tuple[str, ...]
    """For each check: sat, unsat or unknown."""
    is_incremental: bool

    def folder(self, depth: int) -> str:
        return "/".join(self.name.split("/")[:-1][:depth]) or "."


def load(corpus: Path, only: list[str]) -> list[Problem]:
    """The .smt2 files below `corpus`; if `only` names folders or files, only those."""
    index = _read_index(corpus / "index.tsv")
    paths = {path.relative_to(corpus).as_posix(): path for path in sorted(corpus.rglob("*.smt2")) if path.is_file()}
    prefixes = tuple(f"{part.rstrip('/')}/" for part in only) or ""
    return [_read(name, path, index.get(name)) for name, path in paths.items() if f"{name}/".startswith(prefixes)]


def set_aside(problems: list[Problem]) -> list[Problem]:
    """Every third file of each folder, to be left alone while tuning."""
    folders: dict[Path, list[Problem]] = {}
    for problem in problems:
        folders.setdefault(problem.path.parent, []).append(problem)
    return [problem for folder in folders.values() for problem in folder[2::3]]


def _read_index(path: Path) -> dict[str, str]:
    if not path.exists():
        return {}
    with path.open(newline="") as file:
        rows = csv.DictReader(file, delimiter="\t")
        if not {"file", "expected"} <= set(rows.fieldnames or ()):
            raise ValueError(f"{path} needs the columns 'file' and 'expected'")
        return {row["file"]: row["expected"] for row in rows}


def _read(name: str, path: Path, indexed: str | None) -> Problem:
    expected: list[str] = []
    status, has_scopes = "unknown", False
    for token in _TOKEN.finditer(path.read_text(errors="replace")):
        status = token["status"] or status
        has_scopes |= bool(token["push"])
        if token["check"]:
            expected.append(status)
            status = "unknown"
    for check, answer in enumerate((indexed or "").split(",")[: len(expected)]):
        if answer in ("sat", "unsat"):
            expected[check] = answer
    return Problem(name, path, tuple(expected), has_scopes or len(expected) > 1)
