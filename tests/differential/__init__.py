"""Differential tests: seeded SMT-LIB scripts, answered by mcsat and checked by Z3 and cvc5.

    python3 -m tests.differential reals --count 1000
    python3 -m tests.differential ints reals+uf mixed --seed 500 --solver target/quick/mcsat
    python3 -m tests.differential reals --seed 17 --print

A mix is one theory, several joined by +, `mixed` for a random choice in each script, or `all`.
A mix and a seed determine a script. A wrong answer, core or model, an error or a crash is a failure:
it is shrunk and printed, and the exit status is 1. Timeouts of either solver are reported apart.
"""
