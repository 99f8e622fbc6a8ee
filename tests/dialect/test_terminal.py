"""On a terminal, a :timeout that looks like milliseconds gets one warning."""

import os
import pty
import subprocess

import pytest

from tests.differential.oracle import ROOT


@pytest.mark.parametrize(("values", "warnings"), [([99], 0), ([100, 5000], 1)])
def test_a_large_timeout_is_warned_of_once(values, warnings):
    screen, terminal = pty.openpty()
    script = "".join(f"(set-option :timeout {value})(reset)" for value in values)
    run = subprocess.run([ROOT / "target/debug/mcsat"], input=script.encode(), stdout=subprocess.PIPE, stderr=terminal)
    os.write(terminal, b"end")
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 1000)
    os.close(terminal)
    os.close(screen)
    assert (run.stdout, shown.count(b":timeout-ms")) == (b"", warnings)
