"""The suite on every driver that runs without a GPU, against the baselines that we ship."""

import fnmatch
import re
import subprocess

import pytest
from drivers import APIS, BASELINES, DRIVERS, PROGRAM, QUIET, ROOT, SHUFFLED
from drivers import baseline_of, cts, environment_of, records_in, run_on, statuses_in
from findings_table import entries_of, versions_table
from stages import in_long_stage

# Each API runs whole on another driver.
SAMPLED = {"swiftshader": "1/4", "softpipe": "1/4", "softpipe_es": "1/8", "zink": "1/4"}


def check_tier(tier, driver, out, *options, flags=(), shard="1/1"):
    """`flags` also go to the runs that try each flake alone."""
    selection = ["--tier", tier, "--shard", shard]
    done = run_on(driver, out, *selection, *QUIET, *options, *flags)
    assert done.returncode == 0, done.stdout + done.stderr
    cases = records_in(out)
    assert len(cases) == len(cts("list", *selection).stdout.split())
    assert not [case for case in cases if case.get("symptom") == "a validation message"]
    assert all(case["message"] for case in cases if case["status"] != "Pass")
    # The flakes come from earlier cases, so alone they must meet the baseline without that list.
    for flake in (case["name"] for case in cases if case["status"] == "KnownFlake"):
        alone = ["--tier", tier, "--filter", flake, "--max-reruns", 0]
        alone += ["--baseline", baseline_of(driver)]
        assert run_on(driver, out / "alone", *flags, *alone).returncode == 0, flake
    return sum(case["status"] == "Pass" for case in cases) / len(cases)


@pytest.mark.parametrize(
    "driver, shard",
    [*((driver, SAMPLED.get(driver, "1/1")) for driver in DRIVERS),
     *(in_long_stage(driver, "1/1") for driver in SAMPLED)],
)
def test_the_quick_tier_matches_the_baseline_and_validation_is_silent(driver, shard, tmp_path):
    validate = [] if driver == "vkd3d" else ["--validate"]
    assert check_tier("quick", driver, tmp_path, flags=validate, shard=shard) > 1 / 2


@pytest.mark.full_tiers
@pytest.mark.parametrize("driver", DRIVERS)
def test_the_shuffled_full_tier_matches_the_baseline(driver, tmp_path):
    assert check_tier("full", driver, tmp_path, *SHUFFLED) > 1 / 4


def test_vkd3d_is_read_by_test_draws(tmp_path):
    run_on("vkd3d", tmp_path, "--filter", "calibration.round_trip/d24s8")
    assert records_in(tmp_path)[0]["read_by"] == "test_draws"


def test_one_shard_of_the_sweep_passes_on_every_api(tmp_path):
    sweep = ["--tier", "exhaustive", "--filter", "sweep.*", "--shard", "7/53"]
    assert cts("run", *sweep, "--out", tmp_path).returncode == 0
    cases = records_in(tmp_path)
    assert {case["api"] for case in cases} == set(APIS)
    assert all(case["status"] == "Pass" and case["checked"] >= 2**20 for case in cases)


@pytest.mark.parametrize("api", ["opengl", "gles"])
def test_a_hidden_window_works_on_request_and_where_egl_does_not(api, tmp_path):
    command = ["xvfb-run", "-a", PROGRAM, "run", "--api", api, "--out", tmp_path]
    command += ["--filter", "calibration.*:defaults.*/d24s8"]
    without_egl = {**environment_of("llvmpipe"), "__EGL_VENDOR_LIBRARY_FILENAMES": "/none"}
    assert subprocess.run([*command, "--window"], env=environment_of("llvmpipe")).returncode == 0
    assert subprocess.run(command, env=without_egl).returncode == 0
    without_egl.pop("DISPLAY", None)
    without_egl.pop("WAYLAND_DISPLAY", None)
    refused = cts("devices", "--api", api, env=without_egl)
    assert refused.returncode == 3 and "libegl-mesa0" in refused.stdout


def test_the_window_is_used_where_egl_lacks_the_api(tmp_path):
    """Mesa then makes no core context at all, so the error must come from both."""
    too_old = {**environment_of("llvmpipe"), "MESA_GL_VERSION_OVERRIDE": "2.1"}
    done = subprocess.run(["xvfb-run", "-a", PROGRAM, "devices", "--api", "opengl"], env=too_old,
                          capture_output=True, text=True)
    assert done.returncode == 3
    assert re.search("EGL of Mesa.* makes no OpenGL context.*Then with a window: GLFW", done.stdout)


@pytest.mark.parametrize(
    "version, tier, cases",
    [("3.0", "full", "multisample.resolve_renderbuffer/*"), ("3.1", "quick", "target.layers/lay*")],
)
def test_an_earlier_opengl_es_runs_what_it_can(version, tier, cases, tmp_path):
    environment = {**environment_of("llvmpipe_es"), "MESA_GLES_VERSION_OVERRIDE": version}
    done = cts("run", "--api", "gles", "--tier", tier, "--filter", cases, "--validate",
               "--out", tmp_path, env=environment)
    assert done.returncode == 0, done.stdout
    assert list(statuses_in(tmp_path).values()).count("Pass") > 15


def baseline_entries():
    entries = {}
    for file in BASELINES.glob("*.csv"):
        for finding, names in entries_of(file).items():
            entries.setdefault(finding, set()).update(names)
    return entries


def test_every_baseline_entry_is_a_case_under_a_finding_that_names_one():
    names = set(cts("list", "--tier", "exhaustive").stdout.split())
    text = (ROOT / "docs/findings.md").read_text()
    findings = dict(re.findall(r"^### ([^\n]+)\n.*?^- Cases?: (.*?)(?:\n\n|\Z)", text, re.M | re.S))
    entries = baseline_entries()
    assert set(entries) == set(findings)
    for finding, cases in findings.items():
        assert entries[finding] <= names, finding
        globs = re.findall(r"`([^`]+)`", cases)
        assert globs and all(fnmatch.filter(entries[finding], glob) for glob in globs), finding


def test_the_table_of_versions_follows_the_baselines():
    """`python3 tests/end_to_end/findings_table.py` prints it anew."""
    assert versions_table() in (ROOT / "docs/findings.md").read_text()
