"""Runs the quick tier under each fault, prints a table, and fails if the suite falls short.

With --catch, each run is shuffled and stops at its first failure.
"""

import os
import random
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


def selection_for(driver: str, folder: Path, shuffled: bool) -> list[Argument]:
    """The quick tier less the driver's own bugs, so that every failure is the fault's."""
    baseline = baseline_of(driver)
    lines = baseline.read_text(encoding="utf-8").splitlines() if baseline.exists() else []
    known = {line.split(",")[0] for line in lines}
    names = [name for name in cts("list").stdout.split() if name not in known]
    if shuffled:
        random.Random(1).shuffle(names)
        # After a failed calibration other cases do not run, so a run must report that first.
        names.sort(key=lambda name: not name.startswith("calibration."))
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


def first_failure(fault: Fault, selection: list[Argument], folder: Path) -> tuple[str, int]:
    """The case that catches the fault, or "", and the number of cases that were tried."""
    out = folder / fault.name
    options = ["--max-reruns", "0", "--shrink-seconds", "0", "--jobs", "1"]
    run_on(fault.driver, out, *selection, *options, "--fail-fast", fault=fault.name)
    cases = records_in(out)
    return next((case["name"] for case in cases if case["status"] == "Fail"), ""), len(cases)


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


def pass_without_fault(driver: str, names: list[str], folder: Path) -> bool:
    """A case that fails under the idle layer too has caught nothing."""
    done = run_on(driver, folder / "idle", "--filter", ":".join(set(names)), fault="")
    if done.returncode != 0:
        print(f"Without a fault, on {driver}:", done.stdout, done.stderr)
    return done.returncode == 0


def catch_all(faults: list[Fault], selections: dict[str, list[Argument]], folder: Path) -> bool:
    print("| Fault | First caught by | Cases tried |")
    print("|---|---|--:|")
    catchers: dict[str, list[str]] = {driver: [] for driver in selections}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = pool.map(lambda f: first_failure(f, selections[f.driver], folder), faults)
        for fault, (name, tried) in zip(faults, failures):
            catchers[fault.driver] += [name] if name else []
            print(f"| {fault.name} | {name or 'NOT CAUGHT'} | {tried} |", flush=True)
    caught = sum(map(len, catchers.values()))
    print(f"\n{caught} of {len(faults)} caught.")
    return caught == len(faults) and all(
        pass_without_fault(driver, names, folder) for driver, names in catchers.items()
    )


def diagnose_all(faults: list[Fault], selections: dict[str, list[Argument]], folder: Path) -> bool:
    print("| Kind | Fault | Shipped in | Caught by | Diagnosis | Shrunk commands |")
    print("|---|---|---|---|---|--:|")
    outcomes = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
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
    return caught == len(faults) and misdiagnosed == 0 and (explained or faults != FAULTS)


def main(arguments: list[str]) -> int:
    names = set(arguments) - {"--catch"}
    faults = [fault for fault in FAULTS if not names or fault.name in names]
    if len(faults) < len(names):
        print("The faults are:", ", ".join(fault.name for fault in FAULTS), file=sys.stderr)
        return 2
    only_catch = "--catch" in arguments
    check = catch_all if only_catch else diagnose_all
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        drivers = {fault.driver for fault in faults}
        selections = {driver: selection_for(driver, folder, only_catch) for driver in drivers}
        return 0 if check(faults, selections, folder) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
