"""Runs the quick tier under each fault, prints a table, and fails if the suite falls short.

With --catch, each run stops at its first failure. It starts with the case that is known to catch
the fault, if there is one, and the rest are shuffled. With --results, the cases' results are kept,
and a later run only looks for their causes again.
"""

import argparse
import functools
import os
import random
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from cause_score import Outcome, is_good_enough, score_of
from drivers import Argument, Record, baseline_of, cts, records_in, run_on, statuses_in
from fault_list import FAULTS, Fault

PAIRS = 20
CATCHING_CASES = Path(__file__).with_name("catching_cases.txt")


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


def is_drivers_own(cause: Record, driver: str, out: Path) -> bool:
    """A baseline lists no warnings, so the driver's own are still among the cases."""
    example = cause["example"]
    if statuses_in(out)[example] != "Warn":
        return False
    idle = out.with_name(f"{out.name}-idle")
    run_on(driver, idle, "--filter", example, "--shrink-seconds", 0, fault="")
    return statuses_in(idle)[example] == "Warn"


def diagnose_all(faults: list[Fault], folder: Path) -> bool:
    def causes_under(group: list[Fault]) -> Outcome:
        both = replace(group[0], name=",".join(fault.name for fault in group))
        out = run_under(both, cases_for(both.driver), folder, "--resume")
        outcome = Outcome(group, [cause for cause in records_in(out, "cause")
                                  if not is_drivers_own(cause, both.driver, out)])
        print(outcome.row(), flush=True)
        return outcome

    print("| Faults | Verdict | Causes |")
    print("|---|---|---|")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        alone = list(pool.map(causes_under, [[fault] for fault in faults]))
        paired = list(pool.map(causes_under, pairs_of(faults)))
    print(f"\nAlone: {score_of(alone)}\nTwo at a time: {score_of(paired)}")
    return faults != FAULTS or (is_good_enough(alone) and is_good_enough(paired))


def pairs_of(faults: list[Fault]) -> list[list[Fault]]:
    """Some pairs of faults that run on one driver."""
    shuffled = [fault for fault in faults if fault.driver == "swiftshader"]
    random.Random(1).shuffle(shuffled)
    return [list(pair) for pair in zip(shuffled[0::2], shuffled[1::2])][:PAIRS]


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/faults", description=__doc__)
    parser.add_argument("--catch", action="store_true")
    parser.add_argument("--results", type=Path, metavar="FOLDER")
    parser.add_argument("names", nargs="*", metavar="FAULT")
    options = parser.parse_args()
    faults = [fault for fault in FAULTS if not options.names or fault.name in options.names]
    if len(faults) < len(set(options.names)):
        parser.error("the faults are: " + ", ".join(fault.name for fault in FAULTS))
    with tempfile.TemporaryDirectory() as scratch:
        if options.catch:
            return 0 if catch_all(faults, Path(scratch)) else 1
        folder = options.results or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        return 0 if diagnose_all(faults, folder) else 1


if __name__ == "__main__":
    sys.exit(main())
