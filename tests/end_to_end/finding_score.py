"""How well the causes of a run with no baseline match the findings of the driver's baseline."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from cause_score import names_effect
from drivers import records_in
from finding_list import FINDINGS
from findings_table import entries_of


@dataclass
class FindingScore:
    findings: set[str]
    exact: set[str]
    causes: int
    false_titles: list[str]


def score_findings(out: Path, baseline: Path) -> FindingScore:
    """A cause counts towards the finding that most of its cases are under."""
    entries = entries_of(baseline)
    finding_of = {name: finding for finding, names in entries.items() for name in names}
    failures = [c for c in records_in(out) if c.get("causes") and c["name"] in finding_of]
    causes = records_in(out, "cause")
    by_finding: dict[str, list[dict[str, str]]] = {finding_of[c["name"]]: [] for c in failures}
    for cause in causes:
        votes = Counter(finding_of[c["name"]] for c in failures if cause["id"] in c["causes"])
        for finding, _ in votes.most_common(1):
            by_finding[finding].append(cause)
    false_titles = [
        cause["title"] for finding, own in by_finding.items() for cause in own
        if not names_effect(cause, FINDINGS[finding])
    ]
    exact = {
        finding for finding, own in by_finding.items()
        if len(own) == 1 and own[0]["title"] not in false_titles
        and re.search(FINDINGS[finding].trigger, own[0]["title"])
    }
    return FindingScore(set(by_finding), exact, len(causes), false_titles)
