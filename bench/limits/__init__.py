"""Measures how mcsat behaves at its limits.

    python3 -m bench.limits
    python3 -m bench.limits --only let- scopes --size 50000

It prints how time and memory grow from a script to one ten times its size, and how far past --timeout and
--memory-limit a check runs on scripts that are too hard or too long. `late` is by the clock and includes the
end of the process, so it needs an idle machine. The exit status is 1 if a run crashes or answers wrongly.
"""
