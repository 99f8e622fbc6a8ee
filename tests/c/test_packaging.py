import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from .conftest import ROOT, run, using

HERE = Path(__file__).parent
STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
CIRCLE = "x = y = 0.70710678118654752440\n"
VALGRIND = ["valgrind", "-q", "--fair-sched=yes", "--error-exitcode=99", "--leak-check=full"]


def checked(program, prefix):
    """Runs a program under Valgrind. Without that it runs the program alone, and the test counts as skipped."""
    valgrind = [*VALGRIND, "--errors-for-leak-kinds=definite"] if shutil.which("valgrind") else []
    output = run(*valgrind, program, env=using(prefix), cwd=program.parent)
    if not valgrind:
        pytest.skip("needs valgrind")
    return output


def declared():
    return set(re.findall(r"\b((?:yices|mcsat)_\w+)(?:\(|;)", (ROOT / "include/mcsat.h").read_text())) - {
        "yices_gen_mode_t",
        "mcsat_text_t",
    }


def test_the_examples_build_through_pkg_config(prefix, tmp_path):
    flags = run("pkg-config", "--cflags", "--libs", "mcsat", env=using(prefix)).split()
    shutil.copytree(ROOT / "examples/c", tmp_path, dirs_exist_ok=True)
    run("cc", "-std=c99", *STRICT, "circle.c", *flags, "-o", "circle", cwd=tmp_path)
    run("c++", "-std=c++11", *STRICT, "interpolant.cpp", *flags, "-o", "interpolant", cwd=tmp_path)
    assert checked(tmp_path / "circle", prefix) == CIRCLE
    assert re.fullmatch(r"interpolant: [^yz]*x[^yz]*\n", checked(tmp_path / "interpolant", prefix))


def test_the_examples_build_through_cmake(prefix, tmp_path):
    cmake = shutil.which("cmake") or Path(sys.executable).with_name("cmake")
    shutil.copytree(ROOT / "examples/c", tmp_path / "source")
    run(cmake, "-S", "source", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run(cmake, "--build", "build", cwd=tmp_path)
    assert run(tmp_path / "build/circle") == CIRCLE
    assert run(tmp_path / "build/interpolant").startswith("interpolant: ")


def test_the_rules_know_the_names_on_macos():
    commands = run("make", "--dry-run", "install", "install-dropin", "SYSTEM=Darwin", cwd=ROOT)
    assert set(re.findall(r"lib\w+[.\d]*\.(?:so|dylib)", commands)) == {
        *("libmcsat.dylib", "libmcsat.0.dylib", "libyices.dylib", "libyices.2.dylib")
    }


def test_the_example_in_the_docs_is_the_one_that_runs():
    assert (ROOT / "examples/c/circle.c").read_text() in (ROOT / "docs/c.md").read_text()


def test_the_callback_is_called_when_memory_runs_out(dropin_27, tmp_path):
    flags = [f"-I{dropin_27}/include", f"-L{dropin_27}/lib", "-lyices"]
    run("cc", "-std=c99", *STRICT, HERE / "out_of_memory.c", *flags, "-o", tmp_path / "greedy")
    result = subprocess.run(tmp_path / "greedy", env=using(dropin_27), capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout + result.stderr) == (16, "")


@pytest.mark.skipif(not shutil.which("valgrind"), reason="needs valgrind")
def test_the_cost_of_a_sum_grows_with_its_length_and_not_with_the_square(dropin_27, tmp_path):
    def instructions(length):
        command = ["valgrind", "--tool=callgrind", "--callgrind-out-file=counts", "./sums", str(length)]
        run(*command, env=using(dropin_27), cwd=tmp_path)
        return int(re.search(r"^summary: (\d+)", (tmp_path / "counts").read_text(), re.MULTILINE)[1])

    flags = [f"-I{dropin_27}/include", f"-L{dropin_27}/lib", "-lyices"]
    run("cc", "-std=c99", *STRICT, HERE / "long_sums.c", *flags, "-o", tmp_path / "sums")
    assert instructions(400) < 5.5 * instructions(100)


def test_the_c_tests_call_every_function():
    source = "".join(path.read_text() for path in [*HERE.glob("api/*"), HERE / "out_of_memory.c"])
    assert declared() - set(re.findall(r"\w+", source)) == set()


@pytest.mark.parametrize("abi", ["2.6", "2.7"])
def test_a_dropin_library_exports_all_and_passes_the_c_tests(abi, request, tmp_path):
    prefix = request.getfixturevalue("dropin_" + abi.replace(".", ""))
    library = prefix / "lib/libyices.so"
    assert f"[libyices.so.{abi}]" in run("readelf", "--dynamic", library)
    assert set(run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()) == declared()
    assert len([name for name in declared() if name.startswith("yices_")]) == 423
    flags = [f"-I{prefix}/include", f"-L{prefix}/lib", "-lyices", "-l:libgmp.so.10", "-pthread"]
    run("cc", "-std=c99", "-g", *STRICT, *sorted(HERE.glob("api/*.c")), *flags, "-o", tmp_path / "api")
    version = (
        run(tmp_path / "api", env=using(prefix), cwd=tmp_path) if abi == "2.6" else checked(tmp_path / "api", prefix)
    )
    assert version.startswith(abi)
