"""Runs one program on the drop-in library in the given prefix, and on the real Yices 2.6.5. See `make bench-c`."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from .library import real_library


def best_of_five(program: Path, job: str, libraries: Path) -> list[float]:
    environment = os.environ | {"LD_LIBRARY_PATH": str(libraries)}
    runs = (subprocess.check_output([program, job], env=environment, text=True) for _ in range(5))
    return min([float(word) for word in output.split()] for output in runs)


def main(prefix: Path, scratch: Path) -> None:
    program, flags = scratch / "benchmark", [f"-I{prefix}/include", f"-L{prefix}/lib", "-lyices"]
    subprocess.run(["cc", "-O2", Path(__file__).with_suffix(".c"), *flags, "-o", program], check=True)
    (scratch / "libyices.so.2.6").symlink_to(real_library())
    for job in ("terms", "rounds"):
        ours, real = best_of_five(program, job, prefix / "lib"), best_of_five(program, job, scratch)
        print(f"{job}: {ours[0]:.3f} s, Yices {real[0]:.3f} s, ratio {ours[0] / real[0]:.2f}")
        for name, figures in (("ours", ours), ("Yices", real)):
            when = "after each fifth of the rounds" if job == "rounds" else "at the end"
            print(f"  peak KiB {when}, {name}:", *(f"{peak:.0f}" for peak in figures[1:]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).absolute(), Path(folder))
