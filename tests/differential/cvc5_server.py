"""cvc5 as a long-lived process, for its wheel has no executable. Each `echo` ends a problem for a fresh solver."""

import sys

import cvc5


def decide(problem: str) -> str:
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "false")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, problem, "problem")
    reply = ""
    try:
        while not (command := parser.nextCommand()).isNull():
            reply += command.invoke(solver, parser.getSymbolManager())
    except RuntimeError:
        # It lacks algebraic numbers, and some constant arrays.
        return "unknown"
    return reply.strip() if reply in ("sat\n", "unsat\n") else "unknown"


def main() -> None:
    problem = ""
    for line in sys.stdin:
        if line.startswith("(echo "):
            print(decide(problem), line.split('"')[1], sep="\n", flush=True)
            problem = ""
        else:
            problem += line


if __name__ == "__main__":
    main()
