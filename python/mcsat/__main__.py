"""The commands `mcsat` and `mcsat-check`."""

import signal
import sys

from . import _native


def _obey_ctrl_c() -> None:
    # Python's own handler would wait until the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def main() -> int:
    """Run `mcsat` with the arguments of this process, and return its exit status."""
    _obey_ctrl_c()
    return _native.run_command(["mcsat", *sys.argv[1:]])


def check() -> int:
    """Like `main`, for `mcsat-check`."""
    _obey_ctrl_c()
    return _native.run_checker(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
