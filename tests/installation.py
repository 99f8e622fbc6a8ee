"""Installs the package from a wheel, an sdist and a git URL, each into a new environment, and runs what it ships."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SCRIPT = "(declare-const x Real) (assert (= (* x x) 2)) (check-sat)"


def run(*command: str | Path, folder: Path, text: str = "") -> str:
    return subprocess.run(command, cwd=folder, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def readme_example() -> str:
    match = re.search(r"^```python\n(.*?)^```", (ROOT / "README.md").read_text(encoding="utf-8"), re.M | re.S)
    if match is None:
        raise SystemExit("README.md has no Python example")
    return match[1]


def try_out(source: str | Path, folder: Path) -> None:
    venv.create(folder, with_pip=True)
    python = folder / "bin" / "python"
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", source, folder=folder)
    printed = run(python, "-I", "-c", readme_example(), folder=folder)
    reply = run(folder / "bin" / "mcsat", folder=folder, text=SCRIPT)
    is_typed = all(any(folder.glob(f"lib/*/site-packages/mcsat/{name}")) for name in ("py.typed", "_native.pyi"))
    if not printed or reply != "sat\n" or not is_typed:
        raise SystemExit(f"{source}: the example printed {printed!r}, the command {reply!r}; typed: {is_typed}")
    print(f"{source}: works")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--profile", default="dev", help="Cargo's profile for all three builds")
    profile = parser.parse_args().profile
    os.environ["MATURIN_PEP517_ARGS"] = f"--profile {profile}"
    # Not the usual folder, where Cargo would take a build of the last commit for one of the working tree.
    os.environ.setdefault("CARGO_TARGET_DIR", str(ROOT / "target" / "packaging"))
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        run(sys.executable, "-m", "maturin", "build", "--profile", profile, "--out", scratch, folder=ROOT)
        run(sys.executable, "-m", "maturin", "sdist", "--out", scratch, folder=ROOT)
        [wheel], [sdist] = scratch.glob("*-abi3-*.whl"), scratch.glob("*.tar.gz")
        for kind, source in {"wheel": wheel, "sdist": sdist, "git": f"git+{ROOT.as_uri()}"}.items():
            try_out(str(source), scratch / kind)


if __name__ == "__main__":
    main()
