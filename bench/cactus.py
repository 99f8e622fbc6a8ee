"""The cactus plot: how many files each solver solves within a time limit."""

from itertools import cycle
from pathlib import Path

from .report import TIME_FLOOR, solved_times
from .runs import Run

# The palette of Okabe and Ito, and a dash for each line, so that no reader depends on colour.
COLOURS = ["#0072B2", "#D55E00", "#E69F00", "#009E73", "#CC79A7", "#000000"]
DASHES = ["-", "--", ":", "-.", "--"]


def draw(runs: list[Run], solvers: list[str], limit: float, title: str, path: Path) -> None:
    # Imported after the runs, since a child's peak memory starts from that of this process.
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(7.5, 4.5), layout="constrained")
    axes = figure.subplots()
    for solver, colour, dash in zip(solvers, cycle(COLOURS), cycle(DASHES)):
        times = sorted(solved_times(runs, solver).values())
        axes.step(
            [TIME_FLOOR, *times, limit],
            [*range(len(times) + 1), len(times)],
            where="post",
            label=f"{solver} ({len(times)})",
            color=colour,
            linestyle=dash,
            linewidth=2.4 if solver == solvers[0] else 1.5,
        )
    total = len(runs) // len(solvers)
    axes.set(xscale="log", xlim=(TIME_FLOOR, limit), ylim=(0, total * 1.02))
    axes.set(xlabel="time limit for each file (seconds)", ylabel=f"files solved, of {total}")
    axes.set_title(title, parse_math=False)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.legend(loc="lower right", frameon=False)
    figure.savefig(path, dpi=150)
