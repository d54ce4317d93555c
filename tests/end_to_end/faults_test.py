"""The suite can fail, through each API, and survives a driver that crashes or hangs."""

import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from drivers import PROGRAM, cts, environment_of, records_in, run_on, statuses_in

# The process faults strike at the second of these.
THREE = [f"ops.slot/{op}/on_pass/front/d24s8" for op in ("zero", "decr_sat", "invert")]
FILTER = ["--filter", ":".join(THREE), "--jobs", 1, "--shrink-seconds", 0]


@pytest.mark.parametrize("driver", ["lavapipe", "zink", "vkd3d"])
@pytest.mark.parametrize("fault", ["wrap_saturates", "zero_mask_writes_all", "slots_swapped"])
def test_a_fault_is_caught_through_each_api(driver, fault, tmp_path):
    cases = ["--filter", "ops.slot/*wrap/*/front/d24s8:masks.write/x00/*/d24s8"]
    cases += ["--shrink-seconds", 0, "--max-reruns", 0]
    assert run_on(driver, tmp_path / "sound", *cases, fault="").returncode == 0
    assert run_on(driver, tmp_path / "faulty", *cases, fault=fault).returncode == 1
    failure = next(case for case in records_in(tmp_path / "faulty") if case["status"] == "Fail")
    assert failure["mismatched"] > 0 and (tmp_path / "faulty" / failure["repro"]).exists()
    assert "expected 0x" in failure["message"] and "(stored 0x" in failure["message"]


@pytest.mark.parametrize(
    "fault, failing_masks",
    [("one_read_mask", {0x2B}), ("one_write_mask", {0x2B}),
     # It changes only the reference's lowest bit.
     ("one_reference", {0x29, 0x2B, 0x2D, 0x2F})],
)
def test_the_sweep_catches_a_fault_of_one_value(fault, failing_masks, tmp_path):
    sweep = ["--tier", "exhaustive", "--filter", "sweep.*/*_equal/x28*:sweep.*/with_replace/x28*"]
    assert run_on("swiftshader", tmp_path, *sweep, "--max-reruns", 0, fault=fault).returncode == 1
    masks = {mask for case in records_in(tmp_path) for row in case["sweep"]
             for mask in row.get("failed_masks", [])}
    assert masks == failing_masks


@pytest.mark.parametrize(
    "fault, status, says",
    [("crash", "Crash", "last words"), ("hang", "Timeout", "no result within 2"),
     ("device_lost", "Crash", "DeviceLost"), ("out_of_memory", "Crash", "OutOfDeviceMemory")],
)
def test_a_death_costs_only_its_case(fault, status, says, tmp_path):
    assert run_on("lavapipe", tmp_path, *FILTER, "--timeout", 2, fault=fault).returncode == 1
    assert statuses_in(tmp_path) == dict(zip(THREE, ["Pass", status, "Pass"]))
    victim = records_in(tmp_path)[1]
    assert says in victim["message"] and victim["rerun"] == "repeats_alone"
    assert victim.get("signal") == ("SIGSEGV" if fault == "crash" else None)


def test_a_crash_is_shrunk_and_replays(tmp_path):
    run_on("swiftshader", tmp_path, "--filter", "ops.slot/decr_sat/on_pass/front/s8", fault="crash")
    cause = records_in(tmp_path, "cause")[0]
    assert cause["commands"] == 3 and cause["repro"] in cause["command"]
    run_on("swiftshader", tmp_path / "again", tmp_path / cause["repro"], "--shrink-seconds", 0,
           fault="crash", command="replay")
    assert list(statuses_in(tmp_path / "again").values()) == ["Crash"]


def test_a_driver_that_crashes_while_listed_does_not_stop_the_others(tmp_path):
    environment = environment_of(fault="crash_when_listed")
    assert "SIGSEGV" in cts("devices", env=environment).stdout
    assert cts("run", "--out", tmp_path, *FILTER, env=environment).returncode == 1
    results = {(case["api"], case["status"]) for case in records_in(tmp_path)}
    assert results >= {("vulkan", "Crash"), ("opengl", "Pass")}


def test_a_rerun_tells_order_from_chance(tmp_path):
    assert run_on("lavapipe", tmp_path / "a", *FILTER, fault="wrong_after_others").returncode == 1
    assert records_in(tmp_path / "a")[1]["rerun"] == "only_after_others"

    (tmp_path / "token").touch()
    once = {**environment_of(fault="wrong_once"), "STENCIL_FAULT_TOKEN": str(tmp_path / "token")}
    assert cts("run", "--api", "vulkan", "--out", tmp_path / "b", *FILTER, env=once).returncode == 0
    flake = records_in(tmp_path / "b")[1]
    assert (flake["status"], flake["rerun"]) == ("Flake", "does_not_repeat")


def test_a_known_failure_that_other_cases_hide_is_not_fixed(tmp_path):
    baseline = tmp_path / "baseline.csv"
    baseline.write_text(f"{THREE[1]},Fail\n")
    options = [*FILTER, "--baseline", baseline]
    unconfirmed = run_on("lavapipe", tmp_path, *options, "--max-reruns", 0, fault="wrong_alone")
    assert unconfirmed.returncode == 1
    assert statuses_in(tmp_path)[THREE[1]] == "UnexpectedImprovement(Pass)"

    assert run_on("lavapipe", tmp_path, *options, fault="wrong_alone").returncode == 0
    hidden = records_in(tmp_path)[1]
    assert (hidden["status"], hidden["rerun"]) == ("ExpectedFail", "fails_alone")
    assert hidden["mismatched"] > 0 and (tmp_path / hidden["repro"]).exists()
    assert (tmp_path / "failures.csv").read_text() == baseline.read_text()


def test_reruns_of_a_family_end_once_enough_have_repeated(tmp_path):
    cases = ["--filter", "ops.slot/*wrap/on_pass/*/d24s8:masks.ops/incr_wrap/*", "--jobs", 1]
    options = ["--enough-repeats", 2, "--shrink-seconds", 0]
    assert run_on("lavapipe", tmp_path, *cases, *options, fault="wrap_saturates").returncode == 1
    reruns = [(case["name"].split("/")[0], case.get("rerun")) for case in records_in(tmp_path)]
    assert reruns == [
        *[("ops.slot", "repeats_alone")] * 2,
        *[("ops.slot", None)] * 2,
        ("masks.ops", "repeats_alone"),
        ("masks.ops", None),
    ]


def test_fail_fast_stops_at_the_first_failure(tmp_path):
    assert run_on("lavapipe", tmp_path, *FILTER, "--fail-fast", fault="crash").returncode == 1
    assert list(statuses_in(tmp_path)) == THREE[:2]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def children_of(process):
    lists = Path(f"/proc/{process.pid}/task").glob("*/children")
    return [child for file in lists for child in file.read_text().split()]


def is_running(child):
    try:
        return "State:\tZ" not in Path(f"/proc/{child}/status").read_text()
    except OSError:
        return False


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_leaves_no_worker_and_resumes(stop, tmp_path):
    command = [PROGRAM, "run", "--api", "vulkan", "--out", tmp_path, *map(str, FILTER)]
    with subprocess.Popen(command, env=environment_of(fault="hang")) as process:
        results = tmp_path / "results.jsonl"
        wait_until(lambda: results.exists() and results.read_text().count("\n") == 2)
        workers = children_of(process)
        second = run_on("lavapipe", tmp_path, *FILTER)
        os.kill(process.pid, stop)
    assert second.returncode == 3 and "another run" in second.stderr
    assert workers and process.returncode != 0
    wait_until(lambda: not any(map(is_running, workers)))

    report = cts("report", tmp_path, "--out", tmp_path / "report")
    assert report.returncode == 1 and "incomplete" in report.stdout
    assert "driver" in run_on("swiftshader", tmp_path, *FILTER, "--resume").stderr
    assert "selection" in run_on("lavapipe", tmp_path, "--resume").stderr
    assert run_on("lavapipe", tmp_path, *FILTER, "--resume").returncode == 0
    assert [case["name"] for case in records_in(tmp_path)] == THREE


def test_a_full_disk_leaves_results_that_resume(tmp_path):
    cases = ["--api", "opengl", "--filter", "ops.slot/*", "--out", str(tmp_path)]
    done = subprocess.run(
        [PROGRAM, "run", *cases], env=environment_of("softpipe"), capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)),
    )
    assert done.returncode == 3 and "cannot write" in done.stderr
    assert "incomplete" in cts("report", tmp_path, "--out", tmp_path / "report").stdout
    assert cts("run", *cases, "--resume", env=environment_of("softpipe")).returncode == 0
    names = sorted(case["name"] for case in records_in(tmp_path))
    assert names == sorted(cts("list", "--filter", "ops.slot/*").stdout.split())
