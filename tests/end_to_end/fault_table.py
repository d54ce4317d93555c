"""Runs the quick tier under each fault, prints the table, and fails if the suite falls short."""

import os
import re
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from drivers import Argument, baseline_of, cts, records_in, run_on
from fault_list import FAULTS, Fault

LEAST_DIAGNOSED = 0.8
MOST_MEDIAN_COMMANDS = 5


@dataclass
class Outcome:
    fault: Fault
    groups: list[str]
    right_causes: list[str]
    wrong_causes: list[str]
    commands: Optional[int]


def selection_for(driver: str, folder: Path) -> list[Argument]:
    """The quick tier less the driver's own bugs, so that every failure is the fault's."""
    baseline = baseline_of(driver)
    lines = baseline.read_text(encoding="utf-8").splitlines() if baseline.exists() else []
    known = {line.split(",")[0] for line in lines}
    names = [name for name in cts("list").stdout.split() if name not in known]
    (folder / driver).write_text("\n".join(names), encoding="utf-8")
    flakes = baseline.with_name(f"{baseline.stem}-flakes.txt")
    skips: list[Argument] = ["--skips", flakes] if flakes.exists() else []
    return ["--caselist", folder / driver, *skips]


def try_fault(fault: Fault, selection: list[Argument], folder: Path) -> Outcome:
    out = folder / fault.name
    options = ["--max-reruns", "0", "--shrink-seconds", "3"]
    run_on(fault.driver, out, *selection, *options, fault=fault.name)
    failed = [case["name"] for case in records_in(out) if case["status"] == "Fail"]
    causes = records_in(out, "cause")
    named = [cause["title"] for cause in causes if cause["diagnosed"]]
    return Outcome(
        fault,
        groups=sorted({name.split(".")[0] for name in failed}),
        right_causes=[title for title in named if re.search(fault.cause, title)],
        wrong_causes=[title for title in named if not re.search(fault.cause, title)],
        commands=next((cause["commands"] for cause in causes if "commands" in cause), None),
    )


def row_of(outcome: Outcome) -> str:
    fault = outcome.fault
    causes = outcome.right_causes[:1] + [f"WRONG: {title}" for title in outcome.wrong_causes]
    cells = [
        fault.kind,
        fault.name,
        fault.seen_in,
        ", ".join(outcome.groups) or "NOT CAUGHT",
        "; ".join(causes) or "(facts only)",
        str(outcome.commands or ""),
    ]
    return f"| {' | '.join(cells)} |"


def main(names: list[str]) -> int:
    faults = [fault for fault in FAULTS if not names or fault.name in names]
    if len(faults) < len(set(names)):
        print("The faults are:", ", ".join(fault.name for fault in FAULTS), file=sys.stderr)
        return 2
    print("| Kind | Fault | Shipped in | Caught by | Diagnosis | Shrunk commands |")
    print("|---|---|---|---|---|--:|")
    outcomes = []
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        folder = Path(scratch)
        drivers = {fault.driver for fault in faults}
        selections = {driver: selection_for(driver, folder) for driver in drivers}
        for outcome in pool.map(lambda f: try_fault(f, selections[f.driver], folder), faults):
            outcomes.append(outcome)
            print(row_of(outcome), flush=True)

    caught = sum(bool(outcome.groups) for outcome in outcomes)
    diagnosed = sum(bool(outcome.right_causes) for outcome in outcomes)
    misdiagnosed = sum(bool(outcome.wrong_causes) for outcome in outcomes)
    median = statistics.median(outcome.commands or sys.maxsize for outcome in outcomes)
    print(f"\n{caught} of {len(faults)} caught; {diagnosed} got a right cause and {misdiagnosed} a")
    print(f"wrong one; the median shrunk scene has {median:g} commands.")
    explained = diagnosed >= LEAST_DIAGNOSED * len(faults) and median <= MOST_MEDIAN_COMMANDS
    return 0 if caught == len(faults) and misdiagnosed == 0 and (explained or names) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
