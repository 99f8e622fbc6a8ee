"""A script as a list of commands, each a flat list of tokens, so that nothing recurses on its depth."""

import re

Command = list[str]

_TOKEN = re.compile(r';[^\r\n]*|("[^"]*(?:""[^"]*)*"|\|[^|]*\||[()]|[^\s()";|]+)')


def parse(text: str) -> list[Command]:
    """A last command that is not closed is left out: a solver would wait for its end."""
    commands: list[Command] = []
    depth = 0
    for token in filter(None, _TOKEN.findall(text)):
        if depth == 0:
            commands.append([])
        commands[-1].append(token)
        depth = max(0, depth + (token == "(") - (token == ")"))
    return commands[:-1] if depth else commands


def problem(text: str) -> list[Command]:
    """The commands that bear on the answers."""
    commands = [command for command in parse(text) if len(command) > 2]
    end = next((index for index, command in enumerate(commands) if command[1] == "exit"), len(commands))
    return [command for command in commands[:end] if not command[1].startswith(("get-", "echo", "set-info"))]


def show(commands: list[Command]) -> str:
    return "".join(" ".join(command) + "\n" for command in commands)


def bare(symbol: str) -> str:
    return symbol.removeprefix("|").removesuffix("|")


def is_check(command: Command) -> bool:
    return command[1].startswith("check-sat")


def is_declaration(command: Command) -> bool:
    return command[1].startswith(("declare-", "define-"))


def has_plain_scopes(commands: list[Command]) -> bool:
    """Whether pop, and nothing else, takes back declarations and assertions."""
    return not any(command[1].startswith("reset") or command[2] == ":global-declarations" for command in commands)


def open_scopes(commands: list[Command]) -> list[list[Command]]:
    """The declarations and assertions that hold after `commands`, level by level."""
    scopes: list[list[Command]] = [[]]
    for command in commands:
        levels = int(command[2]) if command[2].isdigit() else 1
        if command[1] == "push":
            scopes += [[] for _ in range(levels)]
        elif command[1] == "pop":
            del scopes[len(scopes) - levels :]
        elif command[1] == "assert" or is_declaration(command):
            scopes[-1].append(command)
    return scopes
