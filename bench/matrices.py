"""Writes searches for a matrix interpretation, which proves that a random string rewriting system terminates."""

import argparse
import itertools
import random
from pathlib import Path

LETTERS = "abc"
Matrix = list[list[str]]


class Script:
    """Each word stands for a square matrix of numbers that are not negative: the product of those of its letters."""

    def __init__(self, size: int, sort: str) -> None:
        self.size, self.sort = size, sort
        self.lines = [f"(set-logic {'QF_NIA' if sort == 'Int' else 'QF_NRA'})"]
        self.cells = list(itertools.product(range(size), repeat=2))
        self.numbers = itertools.count(1)
        self.matrices = {letter: self.unknown_matrix() for letter in LETTERS}
        for matrix in self.matrices.values():
            self.lines += [f"(assert (>= {corner} 1))" for corner in (matrix[0][0], matrix[-1][-1])]

    def unknown_matrix(self) -> Matrix:
        matrix = [[f"n{next(self.numbers)}" for _ in range(self.size)] for _ in range(self.size)]
        self.lines += [f"(declare-const {name} {self.sort}) (assert (>= {name} 0))" for row in matrix for name in row]
        return matrix

    def matrix(self, word: str) -> Matrix:
        if word not in self.matrices:
            left, right = self.matrix(word[: len(word) // 2]), self.matrix(word[len(word) // 2 :])
            product = self.matrices[word] = self.unknown_matrix()
            for i, j in self.cells:
                summands = " ".join(f"(* {left[i][k]} {right[k][j]})" for k in range(self.size))
                self.lines.append(f"(assert (= {product[i][j]} (+ {summands})))")
        return self.matrices[word]


def generate(seed: int, sort: str) -> str:
    """No rule may make an entry grow, and one must make the upper right corner fall."""
    rng = random.Random(seed)
    script, falls = Script(rng.choice([3, 4, 4, 5]), sort), []

    def random_word(length: int) -> Matrix:
        return script.matrix("".join(rng.choice(LETTERS) for _ in range(length)))

    for _ in range(rng.choice([3, 4])):
        length = rng.choice([3, 4])
        before, after = random_word(length), random_word(length + rng.choice([0, 1]))
        script.lines += [f"(assert (>= {before[i][j]} {after[i][j]}))" for i, j in script.cells]
        falls.append(f"(> {before[0][-1]} {after[0][-1]})")
    return "\n".join([*script.lines, f"(assert (or {' '.join(falls)}))", "(check-sat)\n"])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.matrices", description=__doc__)
    parser.add_argument("folder", type=Path, help="gets the groups Int and Real")
    parser.add_argument("--seeds", type=int, nargs=2, default=[100, 124], metavar=("FIRST", "END"))
    arguments = parser.parse_args()
    for sort, seed in itertools.product(("Int", "Real"), range(*arguments.seeds)):
        (arguments.folder / sort).mkdir(parents=True, exist_ok=True)
        (arguments.folder / sort / f"{seed}.smt2").write_text(generate(seed, sort))


if __name__ == "__main__":
    main()
