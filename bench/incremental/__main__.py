"""The command line of the benchmark."""

import argparse
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..cost import Run, execute
from ..solvers import installed_peers
from . import __doc__ as description
from .scripts import SHAPES, Script

HERE = Path(__file__).parent
CLIENTS = {
    "ic3-bv": 100, "ic3-lra": 100, "ic3-lia": 100, "ic3-bool": 1000,
    "asm-bv": 100, "asm-lra": 100, "asm-lia": 100, "asm-bool": 1000,
    "bmc-bv": 300, "bmc-lra": 100, "bmc-lia": 100, "klee": 300, "klee-fresh": 300,
}  # fmt: skip
"""The shapes of loop.c, with their usual sizes."""
QUERIES = 2000


def parse_arguments() -> argparse.Namespace:
    formatter = argparse.RawTextHelpFormatter
    parser = argparse.ArgumentParser("bench.incremental", None, description, formatter_class=formatter)
    parser.add_argument("--solver", default="target/release/mcsat", help="default: %(default)s")
    parser.add_argument("--peers", type=Path, default=Path(".peers"), help="where to seek yices-smt2 before PATH")
    parser.add_argument("--dropin", type=Path, required=True, help="the PREFIX of make install-dropin ABI=2.6")
    parser.add_argument("--yices-library", type=Path, required=True, help="the shared library of Yices 2.6")
    parser.add_argument("--only", nargs="+", default=[""], metavar="PREFIX", help="run the shapes named so")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the usual sizes")
    parser.add_argument("--cap", type=int, default=20, help="processor seconds for a run; default: %(default)s")
    return parser.parse_args()


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def head(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def write(script: Script, path: Path) -> str:
    """Gives the replies. The text is never held whole, since that would add to the peak memory of each run."""
    replies = []
    with path.open("w") as file:
        for line in script:
            print(line, file=file)
            if answer := line.partition(" ; ")[2]:
                replies.append(sys.intern(answer + "\n"))
    return "".join(replies)


def is_right(run: Run, replies: str) -> bool:
    return run.status == 0 and run.replies == replies


class Benchmark:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.arguments, self.scratch = arguments, scratch
        self.has_missed = False
        yices = [peer for peer in installed_peers(arguments.peers) if peer.name == "yices"]
        if not yices:
            sys.exit(f"there is no yices-smt2 in '{arguments.peers}' or on PATH; run make peers")
        self.solvers = [(arguments.solver,), yices[0].command + yices[0].incremental_flags]

    def chosen(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name.startswith(tuple(self.arguments.only))]

    def scaled(self, size: int) -> int:
        return max(round(size * float(self.arguments.scale)), 10)

    def run(self, commands: Sequence[Sequence[str | Path]], *tail: str | Path) -> list[Run]:
        return [execute([*command, *tail], self.arguments.cap) for command in commands]

    def seconds(self, runs: list[Run], replies: str) -> list[str]:
        """The cells of mcsat and of Yices."""
        self.has_missed |= not is_right(runs[0], replies)
        over = f"over {self.arguments.cap}"
        return [
            f"{run.seconds:.2f}" if is_right(run, replies) else over if run.is_over_cap else "failed" for run in runs
        ]

    def growth(self) -> None:
        head("shape", "N", "at N", "at 10 N", "growth", "MiB at 10 N", "Yices at N", "Yices at 10 N")
        for name in self.chosen(SHAPES):
            (shape, usual), path = SHAPES[name], self.scratch / "script.smt2"
            size, ours, cells, is_whole = self.scaled(usual), [], [], True
            for factor in (1, 10):
                replies = write(shape(factor * size), path)
                runs = self.run(self.solvers, path)
                ours.append(runs[0])
                cells.append(self.seconds(runs, replies))
                is_whole &= is_right(runs[0], replies)
            growth = f"{ours[1].seconds / max(ours[0].seconds, 0.001):.1f}" if is_whole else ""
            (small, yices_small), (large, yices_large) = cells
            row(f"`{name}`", size, small, large, growth, f"{ours[1].mebibytes:.0f}", yices_small, yices_large)

    def clients(self) -> None:
        prefix, program = self.arguments.dropin.absolute(), self.scratch / "loop"
        flags = [f"-I{prefix}/include", f"-L{prefix}/lib", "-lyices"]
        subprocess.run(["cc", "-O2", HERE / "loop.c", *flags, "-o", program], check=True)
        (self.scratch / "libyices.so.2.6").symlink_to(self.arguments.yices_library.absolute())
        programs = [("env", f"LD_LIBRARY_PATH={folder}", str(program)) for folder in (prefix / "lib", self.scratch)]
        ratios = []
        head("client", "N", "mcsat", "Yices", "ratio")
        for name in self.chosen([*CLIENTS, "queue"]):
            if name in CLIENTS:
                size = str(self.scaled(CLIENTS[name]))
                ours, yices = runs = self.run(programs, name, size, str(self.scaled(QUERIES)))
            else:
                size = ""
                ours, yices = runs = self.run(self.solvers, HERE / "queue.smt2")
            # Every correct solver prints the same.
            replies, ratio = (ours if yices.status else yices).replies, ""
            if all(is_right(run, replies) for run in runs):
                ratios.append(max(ours.seconds, 0.001) / max(yices.seconds, 0.001))
                ratio = f"{ratios[-1]:.2f}"
            row(f"`{name}`", size, *self.seconds(runs, replies), ratio)
        if ratios:
            row(f"geometric mean of {len(ratios)}", "", "", "", f"{statistics.geometric_mean(ratios):.2f}")


with tempfile.TemporaryDirectory() as folder:
    benchmark = Benchmark(parse_arguments(), Path(folder))
    benchmark.growth()
    benchmark.clients()
sys.exit(benchmark.has_missed)
