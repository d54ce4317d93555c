"""A run that tested less than it should says so, and fails where it must."""

import pytest
from drivers import cts, environment_of, records_in, run_on

ONE = "ops.slot/zero/on_pass/front/d24s8"
OTHER = "ops.slot/invert/on_pass/front/d24s8"
# softpipe gives points the back face's state.
FAILING = "primitive.painting/points/front_cw/cull_none"


def test_a_crash_on_opening_is_a_failure(tmp_path):
    environment = environment_of(fault="crash_when_listed")
    assert cts("--api", "vulkan", f"--gtest_filter={ONE}", env=environment).returncode == 1
    assert run_on("lavapipe", tmp_path, "--filter", ONE, fault="crash_when_listed").returncode == 3
    assert "last words" in (tmp_path / records_in(tmp_path)[0]["log"]).read_text()


def test_google_test_mode_shows_known_failures_and_needs_a_case_that_ran(tmp_path):
    softpipe = environment_of("softpipe")
    skipped = cts("--api", "opengl", "--gtest_filter=calibration.round_trip/d16s8", env=softpipe)
    assert skipped.returncode == 3 and "every case was skipped" in skipped.stderr
    (tmp_path / "known.csv").write_text(f"{FAILING},Fail\n")
    known = cts("--api", "opengl", "--baseline", tmp_path / "known.csv",
                f"--gtest_filter={FAILING}", env=softpipe)
    assert known.returncode == 0 and "ExpectedFail" in known.stdout


@pytest.mark.parametrize("flag", ["--filter", "--skips", "--baseline"])
def test_what_matches_nothing_is_a_warning_that_fails_a_strict_run(flag, tmp_path):
    (tmp_path / "list").write_text("ops.typo,Fail\n" if flag == "--baseline" else "ops.typo\n")
    value = "ops.typo" if flag == "--filter" else tmp_path / "list"
    out = tmp_path / "out"
    done = run_on("softpipe", out, "--filter", ONE, flag, value, "--strict")
    assert done.returncode == 1 and "Warning: " in done.stdout
    assert "ops.typo" in records_in(out, "warning")[0]["message"]
    assert all("typo" in (out / file).read_text() for file in ("summary.md", "junit.xml"))
    assert "<strong>Warning:" in (out / "report.html").read_text()
    assert cts("report", out, "--out", out).returncode == 0
    assert cts("report", out, "--out", out, "--strict").returncode == 1


def test_compare_warns_of_a_lost_device_and_a_lost_pass(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    assert cts("run", "--api", "vulkan,opengl", "--filter", f"{ONE}:{OTHER}",
               "--out", old).returncode == 0
    no_vulkan = {**environment_of(), "VK_ICD_FILENAMES": "/none"}
    assert cts("run", "--filter", ONE, "--out", new, env=no_vulkan).returncode == 0
    assert "vulkan is unusable" in records_in(new, "warning")[0]["message"]
    done = cts("compare", old, new)
    assert done.returncode == 0 and "is gone, with its 2 results" in done.stdout
    assert "1 case went from Pass to absent" in done.stdout
    assert cts("compare", old, new, "--strict").returncode == 1
    assert cts("compare", old, old, "--strict").returncode == 0


def test_a_baseline_of_passes_warns_of_a_lost_feature(tmp_path):
    cases = ["--filter", f"{ONE}:shader.sample_export/test/all/s8"]
    assert run_on("llvmpipe", tmp_path / "old", *cases).returncode == 0
    lacking = {**environment_of("llvmpipe"),
               "MESA_EXTENSION_OVERRIDE": "-GL_ARB_shader_stencil_export"}
    done = cts("run", "--api", "opengl", *cases, "--baseline", tmp_path / "old/results.csv",
               "--strict", "--out", tmp_path / "new", env=lacking)
    assert done.returncode == 1 and "from Pass in the baseline to Skip" in done.stdout
    assert "the device lacks: stencil export" in done.stdout


def test_a_changed_baseline_cannot_be_resumed(tmp_path):
    (tmp_path / "known.csv").write_text(f"{FAILING},Fail\n")
    run = ["--filter", ONE, "--resume"]
    assert "no run to resume" in run_on("softpipe", tmp_path / "out", *run).stdout
    changed = run_on("softpipe", tmp_path / "out", *run, "--baseline", tmp_path / "known.csv")
    assert changed.returncode == 2 and "the baseline or the flakes changed" in changed.stderr


def test_a_scene_that_checks_no_stencil_does_not_pass(tmp_path):
    (tmp_path / "empty.json").write_text("{}")
    done = run_on("softpipe", tmp_path / "out", tmp_path / "empty.json", command="replay")
    assert done.returncode == 2 and "Upload or clear it" in done.stdout
    assert records_in(tmp_path / "out")[0]["status"] == "Warn"
