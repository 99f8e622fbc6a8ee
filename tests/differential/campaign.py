"""The long differential campaign: a fixed table of mixes, on the release build."""

import argparse
import re
import sys

from .runner import Batch, add_flags, read_settings, run

# A mix, its number of scripts, and the options that they all have.
TABLE: list[tuple[str, int, tuple[str, ...]]] = [
    ("all", 11_000, ("strategy=atoms-first",)),
    ("all", 6_000, ("strategy=activity",)),
    ("all", 6_000, ("strategy=values-first",)),
    ("mixed", 24_000, ()),
    ("reals", 20_000, ()),
    ("ints", 14_000, ()),
    ("uf", 20_000, ()),
    ("arrays", 16_000, ()),
    ("datatypes", 12_000, ()),
    ("bv", 18_000, ()),
    ("ff", 14_000, ()),
    ("large-ff", 3_000, ()),
    ("tables", 5_000, ()),
    ("steps", 5_000, ()),
    ("quotients", 5_000, ()),
    ("puzzles", 5_000, ()),
    ("schedules", 5_000, ()),
    ("curves", 3_000, ()),
    ("puzzles+uf", 2_000, ()),
    ("long:puzzles", 50, ()),
    ("long:schedules", 50, ()),
    ("best:reals", 4_000, ()),
    ("best:ints", 3_000, ()),
    ("best:bv", 2_000, ()),
    ("best:mixed", 4_000, ()),
    ("best:reals+ints+arrays+uf", 2_000, ()),
    ("best:reals+ints+datatypes", 1_000, ()),
    ("best:tables", 1_000, ()),
    ("best:steps", 1_000, ()),
    ("best:schedules", 2_000, ()),
    ("reals+quantifiers", 3_000, ()),
    ("ints+quantifiers", 3_000, ()),
    ("bv+quantifiers", 3_000, ()),
    ("ff+quantifiers", 500, ()),
    ("reals+ints+quantifiers", 1_000, ()),
    ("uf+quantifiers", 2_000, ()),
    ("ints+arrays+uf+quantifiers", 2_000, ()),
    ("ints+datatypes+quantifiers", 1_000, ()),
    ("best:ints+quantifiers", 500, ()),
    ("long:mixed", 200, ()),
    ("long:steps", 100, ()),
    ("long:arrays+uf", 100, ()),
    ("reals+ints", 5_000, ()),
    ("reals+uf", 8_000, ()),
    ("ints+uf", 8_000, ()),
    ("ints+bv", 5_000, ()),
    ("arrays+uf", 10_000, ()),
    ("ints+arrays+uf", 8_000, ()),
    ("bv+arrays+uf", 9_000, ()),
    ("ff+arrays+uf", 4_000, ()),
    ("ints+datatypes+uf", 5_000, ()),
    ("bv+arrays+datatypes", 5_000, ()),
    ("long:datatypes+uf", 100, ()),
    ("reals+ints+arrays+uf", 6_000, ()),
]


def batches(first_seed: int, part: int, parts: int) -> list[Batch]:
    """One of `parts` equal slices of each row, counted from 1. Rows of the same mix share no seed."""
    next_seeds: dict[str, int] = {}
    found = []
    for mix, count, options in TABLE:
        start = next_seeds.get(mix, first_seed)
        next_seeds[mix] = start + count
        found.append(Batch(mix, range(start + count * (part - 1) // parts, start + count * part // parts), options))
    return [batch for batch in found if batch.seeds]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.differential.campaign", description=__doc__)
    mixes = list(dict.fromkeys(mix for mix, _, _ in TABLE))
    parser.add_argument("--part", default="1/1", metavar="K/N", help="run the Kth of N equal slices of each mix")
    parser.add_argument("--only", nargs="+", choices=mixes, default=mixes, metavar="MIX", help="run only these")
    add_flags(parser, build="release", timeout=0.05, oracle_timeout=0.05)
    arguments = parser.parse_args()
    part = re.fullmatch(r"(\d+)/(\d+)", arguments.part)
    if not part or not 1 <= int(part[1]) <= int(part[2]):
        parser.error(f"--part takes K/N with K from 1 to N, not '{arguments.part}'")
    chosen = [batch for batch in batches(arguments.seed, int(part[1]), int(part[2])) if batch.mix in arguments.only]
    if not chosen:
        parser.error(f"part {arguments.part} has no script")
    return run(chosen, read_settings(parser, arguments))


if __name__ == "__main__":
    sys.exit(main())
