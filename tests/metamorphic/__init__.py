"""Metamorphic tests: changes to a script that must not change its answers, and models that Z3 must accept.

    python3 -m tests.metamorphic tests/scripts
    python3 -m tests.metamorphic ~/smtlib/QF_NRA --seed 3 --solver target/release/mcsat --option check-lemmas=true

Each file is run as it is, with shuffled assertions, with renamed symbols, with another seed, and twice between push
and pop. Its last model is read back by Z3. A changed answer, a new error, a crash or a rejected model is a failure:
the script is saved, and the exit status is 1. A file and a seed determine the changes.
"""
