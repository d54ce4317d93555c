"""Prints the table of docs/findings.md that says which versions have each finding."""

import re
from pathlib import Path

from drivers import BASELINES, ROOT

COLUMNS = ["Mesa 22.3.6", "Mesa 25.0.7", "Mesa 26.1.6", "Others"]
# For a baseline whose name has no version of Mesa. Any other is in the first column.
COLUMN_OF_DRIVER = {"ANGLE": "Others", "SwiftShader": "Others", "DXVK": "Mesa 25.0.7"}
# By a part of a baseline's name. The first that fits counts.
DRIVER_NAMES = {
    "chromium": "Chromium", "firefox": "Firefox", "angle": "ANGLE", "swiftshader": "SwiftShader",
    "wine": "Wine", "dxvk": "DXVK",
    "proton": "vkd3d-proton", "vkd3d": "vkd3d", "zink": "zink", "softpipe": "softpipe",
    "vulkan-": "lavapipe", "": "llvmpipe",
}


def entries_of(baseline: Path) -> dict[str, set[str]]:
    """The names of its cases, by finding."""
    entries: dict[str, set[str]] = {}
    finding = ""
    for line in filter(None, baseline.read_text().splitlines()):
        if line.startswith("# Finding: "):
            finding = line.removeprefix("# Finding: ")
        elif not line.startswith("#"):
            entries.setdefault(finding, set()).add(line.split(",")[0])
    return entries


def versions_table() -> str:
    cells: dict[tuple[str, str], set[str]] = {}
    for baseline in BASELINES.glob("*.csv"):
        driver = next(name for part, name in DRIVER_NAMES.items() if part in baseline.name)
        named = [column for column in COLUMNS if baseline.stem.endswith(column.split()[-1])]
        unnamed = COLUMN_OF_DRIVER.get(driver, COLUMNS[0])
        for finding in entries_of(baseline):
            cells.setdefault((finding, named[0] if named else unnamed), set()).add(driver)
    rows = [["Finding", *COLUMNS], ["---"] * (len(COLUMNS) + 1)]
    for finding in re.findall(r"^### (.*)", (ROOT / "docs/findings.md").read_text(), re.M):
        drivers = [sorted(cells.get((finding, column), []), key=str.lower) for column in COLUMNS]
        rows.append([finding, *map(", ".join, drivers)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


if __name__ == "__main__":
    print(versions_table(), end="")
