"""The ledger in docs/coverage.md names what exists, and leaves out no family or option."""

import fnmatch
import re

from drivers import ROOT, cts


def test_the_ledger_and_the_catalogue_name_the_same_families_and_options():
    cases = [name.split("/") for name in cts("list", "--tier", "exhaustive").stdout.split()]
    # The other groups only mix or repeat what the ledger lists.
    others = ("fuzz.", "findings.", "route.")
    families = {case[0] for case in cases}
    options = {case[1] for case in cases if case[0] == "route.option"}

    ledger = (ROOT / "docs/coverage.md").read_text().split("### What is not varied")[0]
    last_cells = [row.split("|")[-2] for row in ledger.splitlines() if row.startswith("|")]
    named = set()
    for pattern in re.findall(r"`([^`]+)`", "".join(last_cells)):
        matches = fnmatch.filter(families | options, pattern)
        assert matches, pattern
        named.update(matches)
    assert not [name for name in (families | options) - named if not name.startswith(others)]
