"""Installs each package that `make dist` built, outside the checkout, and runs the README's first examples on it."""

import argparse
import os
import re
import shutil
import subprocess
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def run(*command: str | Path, folder: Path, text: str = "") -> str:
    return subprocess.run(command, cwd=folder, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def first_example(language: str) -> str:
    match = re.search(rf"^```{language}\n(.*?)^```", (ROOT / "README.md").read_text(encoding="utf-8"), re.M | re.S)
    if match is None:
        raise SystemExit(f"README.md has no example in {language}")
    return match[1]


def expect(printed: str, wanted: str, what: str) -> None:
    if printed != wanted:
        raise SystemExit(f"{what} printed {printed!r}, and not {wanted!r}")


def try_command(prefix: Path, scratch: Path) -> None:
    """Runs the first command of the README in `scratch`, and checks a certificate, with the commands of `prefix`."""
    command, _, wanted = first_example("console").removeprefix("$ ").partition("\n")
    script = f'mcsat() {{ "$0/bin/mcsat" "$@"; }}; {command.replace("cargo run --quiet --", "mcsat")}'
    expect(run("sh", "-c", script, prefix, folder=scratch), wanted, command)
    (scratch / "false.smt2").write_text("(assert false)(check-sat)", encoding="utf-8")
    run(prefix / "bin/mcsat", "--certificate", "proof", "false.smt2", folder=scratch)
    report = run(prefix / "bin/mcsat-check", "false.smt2", "proof", folder=scratch)
    expect(report.splitlines()[0], "check 1: unsat", "mcsat-check")


def try_package(source: str, scratch: Path) -> None:
    prefix, example = scratch / "environment", first_example("python")
    venv.create(prefix, with_pip=True)
    python = prefix / "bin" / "python"
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", source, folder=scratch)
    expect(run(python, "-I", "-c", example, folder=scratch), example.rpartition("# ")[2], "the example in Python")
    try_command(prefix, scratch)
    if not all(any(prefix.glob(f"lib/*/site-packages/mcsat/{name}")) for name in ("py.typed", "_native.pyi")):
        raise SystemExit(f"{source} lacks its types")


def try_archive(source: str, scratch: Path) -> None:
    run("tar", "xzf", source, folder=scratch)
    [prefix] = scratch.glob("mcsat-*")
    try_command(prefix, scratch)
    (scratch / "unit.cnf").write_text("p cnf 1 1\n1 0\n", encoding="utf-8")
    for name, *arguments, script in ("yices", "(check)"), ("yices-smt2", "(check-sat)"), ("yices-sat", "unit.cnf", ""):
        expect(run(prefix / "bin" / name, *arguments, folder=scratch, text=script), "sat\n", name)
    flags = run("pkg-config", "--cflags", "--libs", prefix / "lib/pkgconfig/mcsat.pc", folder=scratch).split()
    example = (scratch / "examples/c/circle.c").read_text(encoding="utf-8")
    (scratch / "dropin.c").write_text(example.replace("<mcsat.h>", "<yices.h>"), encoding="utf-8")
    rpath = f"-Wl,-rpath,{prefix}/lib"
    run("cc", "examples/c/circle.c", *flags, rpath, "-o", "plain", folder=scratch)
    run("cc", "dropin.c", f"-I{prefix}/include", f"-L{prefix}/lib", "-lyices", rpath, "-o", "dropin", folder=scratch)
    cmake = shutil.which("cmake") or ROOT / ".venv/bin/cmake"
    run(cmake, "-S", "examples/c", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", folder=scratch)
    run(cmake, "--build", "build", folder=scratch)
    for program in ("plain", "dropin", "build/circle"):
        expect(run(scratch / program, folder=scratch), "x = y = 0.70710678118654752440\n", program)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the packages are")
    parser.add_argument("--git", action="store_true", help="also install the last commit from its git URL")
    parser.add_argument("--profile", default="dev", help="Cargo's profile for the builds from source")
    arguments = parser.parse_args()
    os.environ["MATURIN_PEP517_ARGS"] = f"--profile {arguments.profile}"
    # Not the usual folder, where Cargo would take a build of the last commit for one of the working tree.
    os.environ["CARGO_TARGET_DIR"] = str(
        Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "packaging"
    )
    folder = arguments.folder.resolve()
    [wheel], [archive] = folder.glob("mcsat-*-abi3-*.whl"), folder.glob("mcsat-*-*.tar.gz")
    [sdist] = set(folder.glob("mcsat-*.tar.gz")) - {archive}
    trials = [(try_archive, str(archive)), (try_package, str(wheel)), (try_package, str(sdist))]
    for trial, source in trials + [(try_package, f"git+{ROOT.as_uri()}")] * arguments.git:
        with tempfile.TemporaryDirectory() as scratch:
            shutil.copytree(ROOT / "examples", Path(scratch, "examples"))
            trial(source, Path(scratch))
        print(f"{source}: works")


if __name__ == "__main__":
    main()
