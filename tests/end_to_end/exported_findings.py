"""Checks that each finding of a baseline shows in an exported program, and only on its driver."""

import re
from pathlib import Path
from typing import Iterable, Sequence

from drivers import BASELINES, Argument, Record, records_in
from findings_table import entries_of
from programs import Device, export, extension_of

QUICKLY: list[Argument] = ["--shrink-seconds", 0]


def name_of(device: Device) -> str:
    return "-".join(value for value in vars(device).values() if isinstance(value, str))


def results_of(device: Device, names: list[str], folder: Path) -> dict[str, Record]:
    """By name. The baseline lets the cases run that a failed calibration would hold back."""
    (folder / "cases.txt").write_text("\n".join(names))
    device.cts(folder, "run", "--caselist", "cases.txt", "--out", "out", "--baseline", BASELINES,
               "--max-reruns", 0, *QUICKLY)
    return {each["name"]: each for each in records_in(folder / "out") if each["name"] in names}


def export_all(device: Device, names: Iterable[str], folder: Path) -> list[Path]:
    return [export(device, name, folder / f"{number}{extension_of(device)}", *QUICKLY)
            for number, name in enumerate(names)]


def bulk_of(name: str) -> tuple[bool, int, str]:
    return name.startswith(("fuzz.", "size.")), len(name), name


def case_with_wrong_samples_of_each_finding(
    device: Device, baseline: Path, folder: Path
) -> dict[str, Record]:
    candidates = {finding: sorted(names, key=bulk_of)[:4]
                  for finding, names in entries_of(baseline).items()}
    results = results_of(device, [name for some in candidates.values() for name in some], folder)
    chosen = {}
    for finding, names in candidates.items():
        for name in reversed(names):
            if results[name].get("wrong_part") in ("stencil", "depth", "color"):
                chosen[finding] = results[name]
    return chosen


def passes_in_the_same_way(result: Record, failure: Record) -> bool:
    """A device whose own copies are broken passes by other calls than the program makes."""
    avoids_copy = failure.get("read_by") == "copy" and result.get("read_by") != "copy"
    return result["status"] == "Pass" and not avoids_copy


def check_findings(device: Device, baseline: Path, others: Sequence[Device], folder: Path) -> None:
    cases = case_with_wrong_samples_of_each_finding(device, baseline, folder)
    assert cases
    failures = {failure["name"]: failure for failure in cases.values()}
    sources = dict(zip(failures, export_all(device, failures, folder)))
    for name, outcome in zip(sources, device.run(list(sources.values()))):
        assert outcome.status == 1, f"{name}\n{outcome.output}"
        assert re.search(r"; [1-9]\d* of \d+ pixels are wrong", outcome.output), name
    for other in others:
        is_comparable = (other.api, other.platform) == (device.api, device.platform)
        if sources and other != device and is_comparable:
            results = results_of(other, list(sources), folder)
            passing = [name for name in sources
                       if passes_in_the_same_way(results[name], failures[name])]
            outcomes = other.run([sources.pop(name) for name in passing]) if passing else []
            for name, outcome in zip(passing, outcomes):
                if re.search("lacks: (images of this format|a context of this)", outcome.output):
                    # The case runs in another format or version there, and so by other calls.
                    [outcome] = other.run([export(other, name, folder / "own.cpp", *QUICKLY)])
                assert outcome.status == 0, f"{name} on {name_of(other)}\n{outcome.output}"
