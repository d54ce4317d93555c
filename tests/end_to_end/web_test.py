"""WebGL and WebGPU in real browsers, against the baselines that we ship."""

import http.client
import re
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from drivers import BASELINES, PROGRAM, SHUFFLED, cts, environment_of, records_in, statuses_in
from stages import in_long_stage

LEAST_PASSES = {"webgl": 700, "webgl2": 1500, "webgpu": 1200}
FAULTY_BROWSER = Path(__file__).with_name("faulty_browser.js")
# The faults of the process strike at the second of these.
THREE = [f"ops.slot/{op}/on_pass/front/d24s8" for op in ("zero", "decr_sat", "invert")]


def without_display(**more):
    environment = {**environment_of("llvmpipe"), **more}
    environment.pop("DISPLAY", None)
    return environment


def run_in(browser, api, out, *arguments, status=0, **environment):
    command = [PROGRAM, "run", "--api", api, "--browser", browser, "--out", out]
    command += ["--shrink-seconds", 0, *arguments]
    # Debian renews its browsers often, so the baseline of any version will do.
    driver = "chromium_on_llvmpipe" if browser == "chromium" and api != "webgpu" else browser
    for baseline in BASELINES.glob(f"{api}-{Path(driver).name}*.csv"):
        command += ["--baseline", baseline]
    display = ["xvfb-run", "-a"] if browser == "firefox" else []
    done = subprocess.run([*display, *map(str, command)], env=without_display(**environment),
                          capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return statuses_in(out)


def count_passes(statuses):
    return list(statuses.values()).count("Pass")


@pytest.mark.parametrize("api", LEAST_PASSES)
def test_a_third_of_the_quick_tier_matches_the_baseline_in_chromium(api, tmp_path):
    statuses = run_in("chromium", api, tmp_path, "--shard", "1/3")
    assert count_passes(statuses) >= LEAST_PASSES[api] / 3
    device = records_in(tmp_path, "run")[0]["devices"][0]
    assert device["software"] and device["driver"].startswith("Chromium on ")


@pytest.mark.parametrize("api", LEAST_PASSES)
def test_a_sample_matches_the_baseline_in_firefox(api, tmp_path):
    sample = "ops.slot/*/d24s8:defaults.*:defined.*:refusal.*:canvas.attributes/*:techniques.*"
    assert count_passes(run_in("firefox", api, tmp_path, "--filter", sample, "--jobs", 1)) > 100


@pytest.mark.full_tiers
@pytest.mark.parametrize("browser", ["chromium", "firefox"])
@pytest.mark.parametrize("api", LEAST_PASSES)
def test_the_shuffled_full_tier_matches_the_baseline_in_a_browser(api, browser, tmp_path):
    statuses = run_in(browser, api, tmp_path, "--tier", "full", *SHUFFLED)
    assert count_passes(statuses) > 5000
    quick = {name: statuses[name] for name in cts("list").stdout.split()}
    assert count_passes(quick) >= LEAST_PASSES[api]


@pytest.mark.parametrize("api", LEAST_PASSES)
def test_a_fault_in_the_browser_fails_the_cases_that_meet_it(api, tmp_path):
    wrapping = "ops.slot/incr_wrap/on_pass/front/d24s8"
    refused = {"webgpu": "refusal.read_only/writes/stencil_only"}.get(
        api, "refusal.faces/write_mask/unequal/tested")
    for fault, failing in [("wrap_saturates", wrapping), ("refuses_nothing", refused)]:
        cases = ["--filter", f"{failing}:{THREE[0]}", "--jobs", 1, "--max-reruns", 0]
        (tmp_path / "skips.txt").write_text("^calibration\n")
        statuses = run_in(FAULTY_BROWSER, api, tmp_path / fault, *cases, "--skips",
                          tmp_path / "skips.txt", status=1, STENCIL_FAULT=fault)
        assert statuses[failing] == "Fail"
        assert fault != "wrap_saturates" or statuses[THREE[0]] == "Pass"


@pytest.mark.parametrize(
    "api, fault, status, says",
    [("webgl2", "loses_device", "Crash", "context was lost"),
     ("webgpu", "loses_device", "Crash", "device was lost"),
     in_long_stage("webgl", "crashes_gpu_process", "Crash", "context was lost"),
     ("webgl", "closes_tab", "Crash", "page has closed"),
     in_long_stage("webgl", "says_too_much", "Crash", "more than was asked for"),
     in_long_stage("webgl", "gives_two_errors", "Fail", "gave the error"),
     ("webgl", "hangs", "Timeout", "no result within 8")],
)
def test_a_death_in_the_browser_costs_only_its_case(api, fault, status, says, tmp_path):
    cases = ["--filter", ":".join(THREE), "--jobs", 1, "--max-reruns", 0, "--timeout", 8]
    statuses = run_in(FAULTY_BROWSER, api, tmp_path, *cases, status=1, STENCIL_FAULT=fault)
    assert statuses == dict(zip(THREE, ["Pass", status, "Pass"]))
    assert says in records_in(tmp_path)[1]["message"]


def test_a_browser_may_end_idle_contexts(tmp_path):
    cases = ["--filter", "canvas.attributes/*/aliased/*", "--jobs", 1, "--max-reruns", 0]
    statuses = run_in(FAULTY_BROWSER, "webgl", tmp_path, *cases, STENCIL_FAULT="keeps_few_contexts")
    assert list(statuses.values()) == ["Pass"] * 8


@pytest.mark.parametrize("api, outcome, status", [("webgl", "Skip", 0), ("webgl2", "Fail", 1)])
def test_only_webgl_1_may_decline_the_stencil_of_a_canvas(api, outcome, status, tmp_path):
    lone, packed = (f"canvas.attributes/{buffers}/aliased/preserved"
                    for buffers in ("stencil", "depth_and_stencil"))
    cases = ["--filter", f"{lone}:{packed}", "--jobs", 1, "--max-reruns", 0]
    statuses = run_in(FAULTY_BROWSER, api, tmp_path, *cases, status=status,
                      STENCIL_FAULT="no_lone_stencil")
    assert statuses == {lone: outcome, packed: "Pass"}


def processes_naming(text):
    found = subprocess.run(["pgrep", "-f", text], capture_output=True, text=True)
    return found.stdout.split()


def wait_until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_process_or_profile_outlives_a_run(ending, tmp_path):
    with tempfile.TemporaryDirectory() as temporary:
        run = subprocess.Popen([PROGRAM, "run", "--api", "webgl", "--jobs", "1", "--out", tmp_path],
                               env=without_display(TMPDIR=temporary), stdout=subprocess.PIPE)
        results = tmp_path / "results.jsonl"
        wait_until(lambda: results.exists() and '"case"' in results.read_text())
        # Calibration's results are written while the next browser is still to start.
        wait_until(lambda: processes_naming(temporary) and list(Path(temporary).iterdir()))
        run.send_signal(ending)
        run.communicate()
        wait_until(lambda: not processes_naming(temporary) and not list(Path(temporary).iterdir()))


def status_of_request(address, path, **headers):
    connection = http.client.HTTPConnection(address.netloc, timeout=10)
    try:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status
    except ConnectionError:
        return None
    finally:
        connection.close()


def test_it_waits_for_a_browser_and_serves_only_its_own_page(tmp_path):
    command = [PROGRAM, "run", "--api", "webgl,webgl2", "--browser", "wait", "--filter", THREE[0]]
    run = subprocess.Popen([*command, "--out", tmp_path], stdout=subprocess.PIPE,
                           stderr=subprocess.PIPE, text=True)
    browser = None
    stalled = []
    try:
        address = urlsplit(re.search(r"http\S+", run.stderr.readline() + run.stderr.readline())[0])
        assert address.hostname == "127.0.0.1"
        wait_until(lambda: status_of_request(address, address.path) == 200)
        assert status_of_request(address, "/") == 404
        assert status_of_request(address, f"/{'0' * 32}/") == 404
        assert status_of_request(address, address.path, Host="rebound.example") == 404
        upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13",
                   "Sec-WebSocket-Key": "A" * 22 + "==", "Origin": "http://other.example"}
        assert status_of_request(address, f"{address.path}socket", **upgrade) == 404
        assert status_of_request(address, address.path, Cookie="x" * 9000) is None
        # More than the server keeps open.
        for _ in range(70):
            stalled.append(socket.create_connection((address.hostname, address.port)))
            stalled[-1].sendall(b"GET /")

        flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        browser = subprocess.Popen([FAULTY_BROWSER, *flags, address.geturl()])
        assert run.wait(timeout=120) == 0
        assert [case["status"] for case in records_in(tmp_path)] == ["Pass", "Pass"]
    finally:
        run.kill()
        run.communicate()
        for connection in stalled:
            connection.close()
        if browser:
            browser.send_signal(signal.SIGINT)
            browser.wait()


@pytest.mark.parametrize(
    "arguments, status, says",
    [(["--api", "webgl", "--browser", "netscape"], 3, '"netscape" was not found'),
     (["--api", "webgl", "--browser", "/bin/false"], 3, "ended before it opened the page"),
     (["--browser", "firefox"], 2, "only with --api webgl"),
     (["--api", "webgl", "--browser", "wait", "--browser-flag=-x"], 2, "starts no browser")],
)
def test_a_browser_that_cannot_be_used_is_named(arguments, status, says):
    done = cts("devices", *arguments)
    assert done.returncode == status and says in done.stdout + done.stderr
