"""Runs the quick tier under each fault, prints a table, and fails if the suite falls short.

With --catch, each run stops at its first failure. It starts with the case that is known to catch
the fault, if there is one, and the rest are shuffled.
"""

import functools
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
CATCHING_CASES = Path(__file__).with_name("catching_cases.txt")


@dataclass
class Outcome:
    fault: Fault
    groups: list[str]
    right_causes: list[str]
    wrong_causes: list[str]
    commands: Optional[int]


@functools.cache
def cases_for(driver: str) -> list[str]:
    """The quick tier less the driver's own bugs, so that every failure is the fault's."""
    baseline = baseline_of(driver)
    lines = baseline.read_text(encoding="utf-8").splitlines() if baseline.exists() else []
    known = {line.split(",")[0] for line in lines}
    return [name for name in cts("list").stdout.split() if name not in known]


def run_under(fault: Fault, names: list[str], folder: Path, *options: Argument) -> Path:
    """Runs the cases in that order, less the driver's flakes, and returns the results' folder."""
    case_list = folder / f"{fault.name}.txt"
    case_list.write_text("\n".join(names), encoding="utf-8")
    baseline = baseline_of(fault.driver)
    flakes = baseline.with_name(f"{baseline.stem}-flakes.txt")
    skips: list[Argument] = ["--skips", flakes] if flakes.exists() else []
    out = folder / fault.name
    # A second worker would compile the same pipelines again, so faults run side by side instead.
    run_on(fault.driver, out, "--caselist", case_list, *skips, "--max-reruns", 0, "--jobs", 1,
           *options, fault=fault.name)
    return out


def try_fault(fault: Fault, folder: Path) -> Outcome:
    out = run_under(fault, cases_for(fault.driver), folder, "--shrink-seconds", 3)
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


def first_failure(fault: Fault, folder: Path) -> tuple[str, int]:
    """The case that catches the fault, or "", and the number of cases that were tried."""
    names = list(cases_for(fault.driver))
    random.Random(1).shuffle(names)
    hints = set(CATCHING_CASES.read_text(encoding="utf-8").splitlines())
    # After a failed calibration other cases do not run, so a run must report that first.
    names.sort(key=lambda n: (not n.startswith("calibration."), f"{fault.name} {n}" not in hints))
    out = run_under(fault, names, folder, "--shrink-seconds", 0, "--fail-fast")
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


def catch_all(faults: list[Fault], folder: Path) -> bool:
    print("| Fault | First caught by | Cases tried |")
    print("|---|---|--:|")
    catchers: dict[str, list[str]] = {fault.driver: [] for fault in faults}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = pool.map(lambda f: first_failure(f, folder), faults)
        for fault, (name, tried) in zip(faults, failures):
            catchers[fault.driver] += [name] if name else []
            print(f"| {fault.name} | {name or 'NOT CAUGHT'} | {tried} |", flush=True)
    caught = sum(map(len, catchers.values()))
    print(f"\n{caught} of {len(faults)} caught.")
    return caught == len(faults) and all(
        pass_without_fault(driver, names, folder) for driver, names in catchers.items()
    )


def diagnose_all(faults: list[Fault], folder: Path) -> bool:
    print("| Kind | Fault | Shipped in | Caught by | Diagnosis | Shrunk commands |")
    print("|---|---|---|---|---|--:|")
    outcomes = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for outcome in pool.map(lambda f: try_fault(f, folder), faults):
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
    check = catch_all if "--catch" in arguments else diagnose_all
    with tempfile.TemporaryDirectory() as scratch:
        return 0 if check(faults, Path(scratch)) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
