"""With no baseline, the causes on the real drivers are the findings of their baselines."""

import pytest
from cause_score import LEAST_EXACT, MOST_CAUSES_FOR_EACH_FAULT
from drivers import DRIVERS, baseline_of, run_on
from finding_score import score_findings


@pytest.mark.full_tiers
def test_nearly_every_finding_of_the_quick_tier_is_one_well_named_cause(tmp_path):
    scores = []
    for driver in DRIVERS:
        run_on(driver, tmp_path / driver, "--shrink-seconds", 120)
        score = score_findings(tmp_path / driver, baseline_of(driver))
        print(driver, "has", score.causes, "causes; not exact:", score.findings - score.exact)
        scores.append(score)
    findings = sum(len(score.findings) for score in scores)
    assert sum(len(score.exact) for score in scores) >= LEAST_EXACT * findings
    assert sum(score.causes for score in scores) <= MOST_CAUSES_FOR_EACH_FAULT * findings
    assert not [title for score in scores for title in score.false_titles]
