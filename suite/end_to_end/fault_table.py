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

from drivers import baseline_of, cts, records_in, run_on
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


def entries_of(path: Path) -> list[str]:
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return [line for line in lines if line and not line.startswith("#")]


def write_case_list(driver: str, folder: Path) -> None:
    """The quick tier less the driver's own bugs, so that every failure is the fault's."""
    baseline = baseline_of(driver)
    known = {line.split(",")[0] for line in entries_of(baseline)}
    flakes = entries_of(baseline.with_name(f"{baseline.stem}-flakes.txt"))
    names = [
        name
        for name in cts("list").stdout.split()
        if name not in known and not any(re.search(flake, name) for flake in flakes)
    ]
    (folder / driver).write_text("\n".join(names), encoding="utf-8")


def try_fault(fault: Fault, folder: Path) -> Outcome:
    out = folder / fault.name
    options = ["--max-reruns", "0", "--shrink-seconds", "3"]
    run_on(fault.driver, out, "--caselist", folder / fault.driver, *options, fault=fault.name)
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
        for driver in {fault.driver for fault in faults}:
            write_case_list(driver, Path(scratch))
        for outcome in pool.map(lambda fault: try_fault(fault, Path(scratch)), faults):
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
