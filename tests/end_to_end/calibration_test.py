"""What a run does when the cases that all others rest on go wrong."""

import pytest
from drivers import cts, environment_of, records_in, run_on, statuses_in

QUICKLY = ["--shrink-seconds", 0, "--max-reruns", 0]
BROKEN_UPLOAD = "upload_fails_from_eight"


def statuses_of(out, prefix):
    return {status for name, status in statuses_in(out).items() if name.startswith(prefix)}


def test_draws_take_the_place_of_a_copy_that_fails(tmp_path):
    cases = ["--filter", "calibration.*:ops.slot/invert/*:transfer.whole_copy/*", *QUICKLY]
    done = run_on("swiftshader", tmp_path, *cases, fault=BROKEN_UPLOAD)
    assert done.returncode == 1 and done.stdout.count("Calibration failed") == 1
    assert "Fail" in statuses_of(tmp_path, "calibration.round_trip")
    assert statuses_of(tmp_path, "ops") - {"Skip"} == {"Pass"}
    assert statuses_of(tmp_path, "transfer.whole_copy/buffer") - {"Skip"} == {"Missing"}
    assert statuses_of(tmp_path, "transfer.whole_copy/image") - {"Skip"} == {"Pass"}
    passed = [case for case in records_in(tmp_path) if case["status"] == "Pass"]
    assert "copy" not in {case["read_by"] for case in passed if case["checked"]}


def test_a_run_without_copies_meets_its_own_baseline(tmp_path):
    cases = ["--filter", "calibration.*:ops.slot/invert/*", *QUICKLY]
    run_on("swiftshader", tmp_path / "first", *cases, fault=BROKEN_UPLOAD)
    baseline = next((tmp_path / "first").glob("**/failures.csv"))
    again = run_on("swiftshader", tmp_path / "again", *cases, "--baseline", baseline,
                   fault=BROKEN_UPLOAD)
    assert again.returncode == 0, again.stdout

    run_on("swiftshader", tmp_path / "copies", "--filter", "transfer.whole_copy/buffer/*", *QUICKLY,
           "--baseline", baseline, fault=BROKEN_UPLOAD)
    statuses = statuses_of(tmp_path / "copies", "transfer")
    assert "Fail" in statuses and "Missing" not in statuses


def test_nothing_rests_on_a_device_that_crashes_in_calibration(tmp_path):
    cases = ["--filter", "ops.slot/invert/*", *QUICKLY]
    done = run_on("swiftshader", tmp_path, *cases, fault="crash_in_every_draw")
    assert done.returncode == 1 and done.stdout.count("Calibration failed") == 1
    assert statuses_of(tmp_path, "ops") - {"Skip"} == {"Missing"}


@pytest.mark.parametrize("fault", [None, BROKEN_UPLOAD])
def test_calibration_that_was_not_selected_is_recorded_only_if_it_fails(fault, tmp_path):
    cases = ["--filter", "ops.slot/invert/*", *QUICKLY]
    for resume in ([], ["--resume"]):
        done = run_on("swiftshader", tmp_path, *cases, *resume, fault=fault)
        extra = [case for case in records_in(tmp_path) if case["kind"] == "calibration"]
        assert done.returncode == (1 if fault else 0) and bool(extra) == bool(fault)
        assert all(case["status"] == "Fail" and case["unplanned"] for case in extra)
        assert len(extra) == len({case["name"] for case in extra})


def test_a_run_records_its_machine_and_its_driver_in_full(tmp_path):
    run_on("lavapipe", tmp_path, "--filter", "calibration.facing")
    run = records_in(tmp_path, "run")[0]
    assert run["system"].startswith("Debian") and run["kernel"].startswith("Linux ")
    device = run["devices"][0]
    assert device["vendor_id"] == 0x10005 and f"Mesa {device['version']}" in device["version_text"]


def test_a_broken_helper_holds_back_only_the_cases_that_need_it(tmp_path):
    cases = ["--filter", "ops.slot/invert/*:multisample.read_back/x4/*", *QUICKLY]
    done = run_on("lavapipe", tmp_path, *cases, fault="sampled_in_green")
    assert done.returncode == 1 and done.stdout.count("Calibration failed") == 1
    assert statuses_of(tmp_path, "calibration.helper/multisampled_stencil_fetch") == {"Fail"}
    assert statuses_of(tmp_path, "multisample.read_back/x4/sampling") - {"Skip"} == {"Missing"}
    assert statuses_of(tmp_path, "multisample.read_back/x4/test_draws") - {"Skip"} == {"Pass"}
    assert statuses_of(tmp_path, "ops") - {"Skip"} == {"Pass"}


def test_sampling_takes_the_place_of_test_draws_that_fail(tmp_path):
    cases = ["--filter", "multisample.resolve_cleared/*", *QUICKLY]
    assert run_on("lavapipe", tmp_path, *cases, fault="reference_lost_on_bind").returncode == 1
    assert statuses_of(tmp_path, "calibration.helper/test_draws") == {"Fail"}
    ran = [case for case in records_in(tmp_path) if case["name"].startswith("multisample")]
    assert {case["status"] for case in ran} - {"Skip"} == {"Pass"}


def test_the_googletest_program_calibrates_too():
    done = cts("--api", "vulkan", "--gtest_filter=ops.slot/invert/*",
               env=environment_of("swiftshader", BROKEN_UPLOAD))
    assert done.returncode == 1 and done.stderr.count("Calibration failed") == 1
    assert "PASSED" in done.stdout and "FAILED" not in done.stdout


def test_a_driver_that_draws_nothing_is_judged_by_its_crashes_alone(tmp_path):
    cases = ["--filter", "ops.slot/*/on_pass/front/d24s8", "--draws-nothing", *QUICKLY]
    silent = run_on("lavapipe", tmp_path / "silent", *cases, fault="drops_every_draw")
    assert silent.returncode == 0 and "no image was compared" in silent.stdout
    assert "| *validated* |" in cts("coverage", tmp_path / "silent").stdout
    assert run_on("lavapipe", tmp_path / "crash", *cases, fault="crash").returncode == 1
