"""What became of many scripts."""

from __future__ import annotations

from collections import Counter, defaultdict

from .judge import DISPUTE, Outcome
from .oracle import CVC5, Z3

FAILED, TIMED_OUT, GAVE_UP = "failed", "mcsat timed out", "the oracles gave up"
MOST_SEEDS_SHOWN = 20


class Tally:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.seeds: dict[str, list[int]] = defaultdict(list)
        """The scripts that did not agree, by the reason."""

    def record(self, seed: int, outcome: Outcome) -> None:
        self.counts.update(outcome.counts, scripts=1)
        if outcome.failure:
            self.seeds[DISPUTE if outcome.failure.kind == DISPUTE else FAILED].append(seed)
        elif outcome.timed_out:
            self.seeds[TIMED_OUT].append(seed)
        elif not outcome.witnesses or not all(outcome.witnesses):
            self.seeds[GAVE_UP].append(seed)
        else:
            self.counts.update(set.intersection(*outcome.witnesses), passed=1)

    def add(self, other: Tally) -> None:
        self.counts.update(other.counts)
        for reason, seeds in other.seeds.items():
            self.seeds[reason] += seeds

    def is_good(self) -> bool:
        """A run in which nothing was confirmed has tested nothing."""
        return self.counts["passed"] > 0 and not self.seeds[FAILED] and not self.seeds[DISPUTE]

    def summary(self, title: str) -> str:
        counts = self.counts
        return (
            f"{title}: {counts['passed']} of {counts['scripts']} scripts agree;"
            f" {Z3.name} judged {counts[Z3.name]}, {CVC5.name} {counts[CVC5.name]};"
            f" confirmed {counts['sat']} sat, {counts['unsat']} unsat, {counts['cores']} cores,"
            f" {counts['models']} models, {counts['optima']} claims about optima;"
            f" {counts['certified']} claims certified, {counts['trusted']} more with trusted steps;"
            f" {counts['interrupted']} checks interrupted, {counts['incomplete']} incomplete"
        )

    def exceptions(self) -> list[str]:
        lines = []
        for reason in (FAILED, DISPUTE, TIMED_OUT, GAVE_UP):
            if seeds := self.seeds[reason]:
                shown = " ".join(map(str, seeds[:MOST_SEEDS_SHOWN])) + " ..." * (len(seeds) > MOST_SEEDS_SHOWN)
                lines.append(f"  {reason} on {len(seeds)}: seeds {shown}")
        return lines

    def verdict(self) -> str:
        failed, disputed = len(self.seeds[FAILED]), len(self.seeds[DISPUTE])
        skipped = len(self.seeds[TIMED_OUT]) + len(self.seeds[GAVE_UP])
        return f"{self.counts['passed']} passed, {failed} failed, {disputed} disputed, {skipped} skipped"
