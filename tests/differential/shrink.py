"""Makes a failing script smaller while it fails in the same way."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import accumulate, islice

from .script import Assert, Check, Command, Objective, Scope, Script, Term

VARIADIC = {"and", "or", "+", "*", "distinct", "bvadd", "bvmul", "bvand", "bvor", "bvxor", "ff.add", "ff.mul"}


def shrink(script: Script, fails: Callable[[Script], bool], attempts: int) -> Script:
    """Greedy. Each pass goes on from where its last success was, and passes repeat until none succeeds."""
    previous = None
    while script != previous:
        previous = script
        for candidates in (_fewer_commands, _simpler_commands, _fewer_settings):
            position = 0
            while attempts > 0 and (candidate := next(islice(candidates(script), position, None), None)):
                attempts -= 1
                if fails(candidate):
                    script = candidate
                else:
                    position += 1
    return script


def _fewer_commands(script: Script) -> Iterator[Script]:
    commands = script.commands
    size = len(commands) // 2
    while size:
        for start in range(0, len(commands), size):
            rest = commands[:start] + commands[start + size :]
            depths = accumulate(1 if command.opens else -1 for command in rest if isinstance(command, Scope))
            if min(depths, default=0) >= 0 and any(isinstance(command, Check) for command in rest):
                yield replace(script, commands=rest)
        size //= 2


def _simpler_commands(script: Script) -> Iterator[Script]:
    for index, command in enumerate(script.commands):
        for simpler in _simpler_command(command):
            yield replace(script, commands=(*script.commands[:index], simpler, *script.commands[index + 1 :]))


def _simpler_command(command: Command) -> Iterator[Command]:
    if isinstance(command, Assert):
        if command.name:
            yield Assert(command.formula)
        yield from (Assert(formula, command.name) for formula in _simpler_terms(command.formula))
    elif isinstance(command, Objective):
        yield from (command._replace(term=term) for term in _simpler_terms(command.term))
    elif isinstance(command, Check):
        if command.limit:
            yield Check(command.assumptions)
        for dropped in command.assumptions:
            yield Check(tuple(literal for literal in command.assumptions if literal != dropped), command.limit)


def _simpler_terms(term: Term) -> Iterator[Term]:
    arguments = term.arguments
    yield from (argument for argument in arguments if argument.sort == term.sort)
    if term.head in VARIADIC and len(arguments) > 2:
        yield from (term.with_arguments(arguments[:i] + arguments[i + 1 :]) for i in range(len(arguments)))
    for i, argument in enumerate(arguments):
        for simpler in _simpler_terms(argument):
            yield term.with_arguments((*arguments[:i], simpler, *arguments[i + 1 :]))


def _fewer_settings(script: Script) -> Iterator[Script]:
    words = re.findall(r"\w+", str(script))
    for declaration in script.declarations:
        if words.count(declaration.split()[1]) == 1:
            yield replace(script, declarations=tuple(other for other in script.declarations if other != declaration))
    for option in script.options:
        if not option[0].startswith("produce-"):
            yield replace(script, options=tuple(other for other in script.options if other != option))
