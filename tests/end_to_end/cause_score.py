"""How well the causes of a run match the faults that were injected."""

import re
import statistics
from dataclasses import dataclass
from typing import Union

from drivers import Record
from fault_list import Bug, Fault

LEAST_EXACT = 0.9
MOST_CAUSES_FOR_EACH_FAULT = 1.25
MOST_FALSE_TITLES = 0
MOST_MEDIAN_COMMANDS = 5


def names_effect(cause: Record, fault: Union[Bug, Fault]) -> bool:
    """A plain effect is what was seen. A wrong model must be one that is true of the fault."""
    effect = cause["title"].split(", when")[0]
    return not cause["diagnosed"] or bool(re.search(fault.effect, effect))


@dataclass
class Outcome:
    faults: list[Fault]
    records: list[Record]

    @property
    def causes(self) -> list[Record]:
        """Cases that calibration held back did not fail, so their record is no cause."""
        return [cause for cause in self.records if not cause["title"].startswith("not run")]

    @property
    def false_titles(self) -> list[Record]:
        return [c for c in self.causes if not any(names_effect(c, fault) for fault in self.faults)]

    @property
    def exact(self) -> int:
        """How many faults are one cause, whose title is true and names the trigger."""
        def is_named(fault: Fault) -> bool:
            return any(
                cause.get("examined") and names_effect(cause, fault)
                and re.search(fault.trigger, cause["title"])
                for cause in self.causes
            )

        extra_causes = max(len(self.causes) - len(self.faults), 0)
        return max(sum(map(is_named, self.faults)) - extra_causes, 0)

    def row(self) -> str:
        verdict = "exact" if self.exact == len(self.faults) else "inexact"
        verdict = "FALSE" if self.false_titles else verdict
        titles = "; ".join(f"{cause['cases']}: {cause['title']}" for cause in self.causes)
        names = ", ".join(fault.name for fault in self.faults)
        return f"| {names} | {verdict if self.causes else 'NOT CAUGHT'} | {titles} |"


def totals_of(outcomes: list[Outcome]) -> tuple[int, int, int, int, float]:
    sizes = [c["commands"] for outcome in outcomes for c in outcome.causes if "commands" in c]
    return (
        sum(len(outcome.faults) for outcome in outcomes),
        sum(outcome.exact for outcome in outcomes),
        sum(len(outcome.causes) for outcome in outcomes),
        sum(len(outcome.false_titles) for outcome in outcomes),
        statistics.median(sizes or [0]),
    )


def score_of(outcomes: list[Outcome]) -> str:
    faults, exact, causes, false_titles, median = totals_of(outcomes)
    return (f"{exact} of {faults} faults are exactly one cause that names the trigger. There are "
            f"{causes} causes, {false_titles} false titles, and a median of {median:g} commands.")


def is_good_enough(outcomes: list[Outcome]) -> bool:
    faults, exact, causes, false_titles, median = totals_of(outcomes)
    return (
        all(outcome.causes for outcome in outcomes)
        and exact >= LEAST_EXACT * faults
        and causes <= MOST_CAUSES_FOR_EACH_FAULT * faults
        and false_titles <= MOST_FALSE_TITLES * faults
        and median <= MOST_MEDIAN_COMMANDS
    )
