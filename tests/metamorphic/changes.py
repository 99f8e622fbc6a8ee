"""Changes to a script. The checks of the new script answer as the old ones did, once or twice over."""

from collections.abc import Callable
from random import Random

from ..differential.commands import Command, bare, has_plain_scopes, is_declaration, open_scopes, parse


def shuffled(commands: list[Command], random: Random) -> list[Command]:
    """Assertions move past each other and past declarations. Named ones stay, since later terms may use the name."""
    result: list[Command] = []
    waiting: list[Command] = []
    for command in commands:
        if command[1] == "assert" and ":named" not in command:
            waiting.append(command)
            continue
        if command[1] != "assert" and not is_declaration(command):
            result += random.sample(waiting, len(waiting))
            waiting = []
        result.append(command)
    return result + waiting


def renamed(commands: list[Command], random: Random) -> list[Command]:
    names = {bare(command[2]) for command in commands if is_declaration(command) and "sort" not in command[1]}
    # The commands that declare several names have a list in that place.
    names.discard("(")
    if any("root-obj" in command for command in commands):
        names.discard("x")
    order = random.sample(sorted(names), len(names))
    images = {name: f'|{number} {random.choice("();é")}"|' for number, name in enumerate(order)}
    return [
        command if command[1].startswith("set-") else command[:2] + [images.get(bare(t), t) for t in command[2:]]
        for command in commands
    ]


def reseeded(commands: list[Command], random: Random) -> list[Command]:
    return parse(f"(set-option :seed {random.randrange(1 << 32)}) (set-option :shuffle true)") + commands


def scoped(commands: list[Command], _: Random) -> list[Command]:
    """The second run meets whatever the first left behind."""
    start = next((index for index, command in enumerate(commands) if not command[1].startswith("set-")), 0)
    if not has_plain_scopes(commands) or any(command[1].startswith("set-") for command in commands[start:]):
        return commands
    wrapped = parse("(push 1)") + commands[start:] + parse(f"(pop {len(open_scopes(commands))})")
    return commands[:start] + 2 * wrapped


CHANGES: list[Callable[[list[Command], Random], list[Command]]] = [shuffled, renamed, reseeded, scoped]
