import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def installed(factory, *arguments):
    prefix = factory.mktemp("prefix")
    run("make", *arguments, f"PREFIX={prefix}", "PROFILE=dev", cwd=ROOT)
    return prefix


def using(prefix):
    """The environment of someone who has put `prefix` on their paths."""
    return os.environ | {
        "PATH": f"{prefix}/bin:{os.environ['PATH']}",
        "LD_LIBRARY_PATH": f"{prefix}/lib",
        "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
    }


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    return installed(tmp_path_factory, "install")


@pytest.fixture(scope="session")
def dropin_26(tmp_path_factory):
    return installed(tmp_path_factory, "install-dropin", "ABI=2.6")


@pytest.fixture(scope="session")
def dropin_27(tmp_path_factory):
    return installed(tmp_path_factory, "install-dropin", "ABI=2.7")
