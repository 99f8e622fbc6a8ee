"""Solves a Sudoku, and shows that it has one solution."""

import mcsat as z3

PUZZLE = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79"

grid = [[z3.Int(f"cell_{row}_{column}") for column in range(9)] for row in range(9)]
cells = [cell for row in grid for cell in row]
solver = z3.Solver()
solver.add([z3.And(cell >= 1, cell <= 9) for cell in cells])
solver.add([cell == int(clue) for cell, clue in zip(cells, PUZZLE, strict=True) if clue != "."])
for k in range(9):
    solver.add(z3.Distinct(grid[k]))
    solver.add(z3.Distinct([row[k] for row in grid]))
    solver.add(z3.Distinct([grid[k // 3 * 3 + i][k % 3 * 3 + j] for i in range(3) for j in range(3)]))

print(solver.check())
model = solver.model()
for row in grid:
    print(*(model[cell] for cell in row))

solver.add(z3.Or([cell != model[cell] for cell in cells]))
print("another solution:", solver.check())
