"""The solvers to compare, and where they are installed."""

import os
import shutil
from pathlib import Path
from typing import NamedTuple


class Solver(NamedTuple):
    name: str
    command: tuple[str, ...]
    """The path of a file is appended."""
    incremental_flags: tuple[str, ...] = ()


PEERS = [
    Solver("yices-mcsat", ("yices-smt2", "--mcsat"), ("--incremental",)),
    Solver("yices", ("yices-smt2",), ("--incremental",)),
    Solver("z3", ("z3",)),
    Solver("cvc5", ("cvc5",), ("--incremental",)),
]


def installed_peers(folder: Path) -> list[Solver]:
    """The peers that are in `folder`, in its `bin`, or else on PATH."""
    search = os.pathsep.join([str(folder), str(folder / "bin"), *os.get_exec_path()])
    found = ((peer, shutil.which(peer.command[0], path=search)) for peer in PEERS)
    return [peer._replace(command=(path, *peer.command[1:])) for peer, path in found if path]
