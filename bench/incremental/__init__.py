"""Measures many checks of one solver, beside Yices.

    make bench-incremental
    make bench-incremental ARGS="--only ic3 queue --scale 0.5"

It prints two tables in Markdown: how the cost of scripts grows at ten times their usual size, and the times of clients
of the C library and of a session of yosys-smtbmc. Times are processor seconds. The exit status is 1 if mcsat misses
an answer.
"""
