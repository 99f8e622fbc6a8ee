"""Compares mcsat with the installed solvers on a folder of SMT-LIB files.

    python3 -m bench CORPUS
    python3 -m bench CORPUS --only nra/hong --by family --against z3 --timeout 20

It prints a score for each group of files, and writes every run to runs.tsv and a cactus plot to cactus.png.
The exit status is 1 if an answer of mcsat is wrong or disputed.
"""
