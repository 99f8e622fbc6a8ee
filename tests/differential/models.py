"""Turns a printed model into a query that another solver finds satisfiable only if the model is right."""

import itertools

from .commands import Command, bare, open_scopes, parse


def with_model(commands: list[Command], model: str) -> list[Command]:
    """What is in scope at the check that ends `commands`, with definitions from `model` in place of declarations."""
    definitions = {bare(command[2]): command for command in parse(model.strip()[1:-1])}
    elements: dict[str, dict[str, None]] = {}
    query: list[Command] = []
    for command in itertools.chain(*open_scopes(commands)):
        if command[1] in ("declare-const", "declare-fun"):
            command = definitions[bare(command[2])]
            for name, sort in _elements(command):
                if name not in elements.setdefault(sort, {}):
                    elements[sort][name] = None
                    query += parse(f"(declare-const {name} {sort})")
        query.append(command)
    for names in elements.values():
        query += parse(f"(assert (distinct {' '.join(names)}))") if len(names) > 1 else []
    assumptions = commands[-1][3:-2]
    return query + parse(f"(assert (and true {' '.join(assumptions)}))")


def _elements(definition: Command) -> list[tuple[str, str]]:
    """The name and the sort of each `(as @NAME SORT)`."""
    found = []
    for index, (mark, name) in enumerate(itertools.pairwise(definition)):
        if mark == "as" and bare(name).startswith("@"):
            rest = (definition[at] for at in range(index + 2, len(definition)))
            depths = itertools.accumulate((token == "(") - (token == ")") for token in rest)
            length = next(offset for offset, depth in enumerate(depths) if depth < 0)
            found.append((name, " ".join(definition[index + 2 : index + 2 + length])))
    return found
