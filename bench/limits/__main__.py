"""The command line of the benchmark."""

import argparse
import multiprocessing
import sys
from pathlib import Path

from ..cost import Run, execute
from . import __doc__ as description
from .scripts import HARD, HUGE, LARGE, SYMBOLS

TIMEOUT_SECONDS = 0.5
MEMORY_LIMIT_MEBIBYTES = 100


def write(name: str, size: int, path: Path) -> None:
    path.write_text(SYMBOLS + (HARD[name] if name in HARD else (LARGE | HUGE)[name](size)))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("bench.limits", None, description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--solver", default="target/release/mcsat", help="default: %(default)s")
    parser.add_argument("--only", nargs="+", default=[""], metavar="PREFIX", help="run the scripts named so")
    parser.add_argument("--size", type=int, default=200_000, help="the larger size; default: %(default)s")
    parser.add_argument("--cap", type=int, default=10, help="processor seconds for a run; default: %(default)s")
    parser.add_argument("--out", type=Path, default=Path("build/limits"), help="for the scripts; default: %(default)s")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    arguments.out.mkdir(parents=True, exist_ok=True)
    has_failed = False

    def script(name: str, size: int) -> Path:
        # The peak memory of a child is at least that of this process, so another one holds the text.
        path: Path = arguments.out / f"{name}-{size}.smt2"
        writer = multiprocessing.get_context("fork").Process(target=write, args=(name, size, path))
        writer.start()
        writer.join()
        return path

    def run(path: Path, *flags: str) -> Run:
        return execute([arguments.solver, *flags, path], arguments.cap)

    def chosen(names: list[str]) -> list[str]:
        return [name for name in names if name.startswith(tuple(arguments.only))]

    sizes = (arguments.size // 10, arguments.size)
    print(f"{'':20} {f'size {sizes[0]}':>31} {f'size {sizes[1]}':>31}   time  memory")
    for name in chosen([*LARGE]):
        small, large = (run(script(name, size)) for size in sizes)
        ratios = f"{large.seconds / max(small.seconds, 0.001):5.0f}× {large.mebibytes / small.mebibytes:6.0f}×"
        print(f"{name:20} {small} {large} {ratios}", flush=True)
        has_failed |= bool({small.outcome, large.outcome} & {"CRASH", "unsat"})

    limits = (f"--timeout={TIMEOUT_SECONDS}", f"--memory-limit={MEMORY_LIMIT_MEBIBYTES}")
    print(f"\n{'':20} {limits[0]:>31}    late {limits[1]:>31}")
    for name in chosen([*HARD, *HUGE]):
        path = script(name, arguments.size)
        timed, confined = run(path, limits[0]), run(path, limits[1], f"--timeout={arguments.cap / 2}")
        print(f"{name:20} {timed} {max(timed.elapsed - TIMEOUT_SECONDS, 0):5.2f} s {confined}", flush=True)
        has_failed |= "CRASH" in (timed.outcome, confined.outcome)
    return has_failed


sys.exit(main())
