"""The command line of the differential tests."""

import argparse
import sys

from . import __doc__ as usage
from .generate import is_mix
from .runner import Batch, add_flags, make_case, read_settings, run
from .theories import THEORIES


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python3 -m tests.differential", description=usage, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("mixes", nargs="+", metavar="MIX", help=f"of the theories {', '.join(THEORIES)}")
    add("--count", type=int, default=200, help="scripts of each mix (default %(default)s)")
    add("--print", action="store_true", help="only print the script of the first seed")
    add_flags(parser, build="debug", timeout=2, oracle_timeout=0.2)
    arguments = parser.parse_args()
    for mix in arguments.mixes:
        if not is_mix(mix):
            parser.error(f"'{mix}' is not all, mixed, or a mix of {', '.join(THEORIES)}")
    settings = read_settings(parser, arguments)
    if arguments.print:
        print(make_case(Batch(arguments.mixes[0], range(0)), arguments.seed, settings).script)
        return 0
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    return run([Batch(mix, seeds) for mix in arguments.mixes], settings)


if __name__ == "__main__":
    sys.exit(main())
