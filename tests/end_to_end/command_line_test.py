"""The commands, their files and their exit statuses, as users' scripts see them."""

import json
import os
import pty
import re
import subprocess
import termios
from xml.etree import ElementTree

import jsonschema
import pytest
from drivers import BUILD, PROGRAM, ROOT
from drivers import baseline_of, cts, environment_of, records_in, run_on, statuses_in

PASSING = "ops.slot/zero/on_pass/front/d24s8"
# softpipe gives points the back face's state.
FAILING = "primitive.painting/points/front_cw/cull_none"
BOTH = ["--filter", f"{PASSING}:{FAILING}", "--shrink-seconds", 0]


@pytest.mark.parametrize(
    "arguments, status, says",
    [
        (["rnu"], 2, 'did you mean "run"'),
        (["run", "--teir", "full"], 2, 'did you mean "--tier"'),
        (["run", "--api", "metal"], 2, "vulkan, opengl, gles, d3d12"),
        (["run", "--shard", "0/2"], 2, "I from 1 to N"),
        (["run", "--jobs", "-1"], 2, "from 1 to 256"),
        (["run", "--filter", "nothing"], 2, "matches no case"),
        (["run", "--baseline", "/dev/zero"], 2, "larger than the limit"),
        (["run", "--expect-device", "("], 2, "not a regular expression"),
        (["run", "--api", "vulkan", "--device", "9"], 3, "vulkan 0: llvmpipe"),
        (["run", "--api", "vulkan", "--require-hardware"], 3, "is a software device"),
        (["run", "--api", "vulkan", "--expect-device", "Radeon"], 3, "does not match"),
        (["run", "--api", "vulkan", "--filter", "calibration.*/d16s8"], 3, "nothing was tested"),
        (["run", "--api", "d3d12", "--validate"], 3, "debug layer"),
        (["report", "nowhere"], 2, "cannot read results"),
    ],
)
def test_a_mistake_gets_its_status_and_its_cause(arguments, status, says, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cts(*arguments)
    assert done.returncode == status and says in done.stderr + done.stdout


def test_an_api_that_was_asked_for_must_work(tmp_path):
    no_vulkan = {**environment_of(), "VK_ICD_FILENAMES": "/none"}
    run = ["run", "--filter", PASSING, "--out", tmp_path]
    asked = cts(*run, "--api", "vulkan,gles", env=no_vulkan)
    assert asked.returncode == 3 and "VK_ICD_FILENAMES limits the drivers" in asked.stderr
    assert cts("report", tmp_path, "--out", tmp_path).returncode == 1
    assert cts(*run, env=no_vulkan).returncode == 0


def test_results_keep_the_contract_and_failures_are_the_next_baseline(tmp_path):
    assert run_on("softpipe", tmp_path, *BOTH).returncode == 1
    first = json.loads((tmp_path / "results.jsonl").read_text().splitlines()[0])
    assert (first["type"], first["format"]) == ("run", 1)
    for case in records_in(tmp_path):
        assert set(case) >= {"name", "api", "device", "status", "checked", "mismatched", "seconds"}
    assert len(ElementTree.parse(tmp_path / "junit.xml").findall(".//failure")) == 1
    assert re.search(rf"^{PASSING},Pass,[\d.]+$", (tmp_path / "results.csv").read_text(), re.M)

    baseline = tmp_path / "baseline.csv"
    baseline.write_text((tmp_path / "failures.csv").read_text())
    assert run_on("softpipe", tmp_path, *BOTH, "--baseline", baseline).returncode == 0
    assert (tmp_path / "failures.csv").read_text() == f"{FAILING},Fail\n"
    assert statuses_in(tmp_path / "previous/1")[FAILING] == "Fail"
    assert run_on("llvmpipe", tmp_path, *BOTH, "--baseline", baseline).returncode == 1
    assert statuses_in(tmp_path)[FAILING] == "UnexpectedImprovement(Pass)"


def test_skips_flakes_and_case_lists(tmp_path):
    patterns = tmp_path / "patterns.txt"
    patterns.write_text("# known\r\n painting/poi \r\n", encoding="utf-16")
    for flag, status in [("--skips", "Skip"), ("--flakes", "KnownFlake")]:
        assert run_on("softpipe", tmp_path, *BOTH, flag, patterns).returncode == 0
        assert statuses_in(tmp_path) == {PASSING: "Pass", FAILING: status}

    cases = tmp_path / "cases.txt"
    cases.write_text(f"{FAILING}\n\n{PASSING}\n", encoding="utf-8-sig")
    run_on("llvmpipe", tmp_path, "--caselist", cases, "--repeat", 2)
    assert [case["name"] for case in records_in(tmp_path)] == [FAILING, PASSING] * 2
    cases.write_text(f"{PASSING}\nops.typo\n")
    assert "cases.txt:2: there is no case" in cts("list", "--caselist", cases).stderr


def test_a_baseline_folder_gives_each_driver_its_own_flakes(tmp_path):
    own = baseline_of("softpipe").stem
    for driver, status in [("opengl-other-1.0", "Fail"), (own, "KnownFlake")]:
        (tmp_path / f"{driver}-flakes.txt").write_text("painting/points\n")
        run_on("softpipe", tmp_path / "out", *BOTH, "--baseline", tmp_path)
        assert statuses_in(tmp_path / "out") == {PASSING: "Pass", FAILING: status}


def test_a_shuffle_follows_its_seed(tmp_path):
    orders = []
    for seed in (1, 1, 2):
        run_on("softpipe", tmp_path, "--filter", "functions.*", "--jobs", 1, "--shuffle", seed)
        orders.append(list(statuses_in(tmp_path)))
    assert orders[0] == orders[1] != orders[2] and sorted(orders[0]) == sorted(orders[2])


def test_shards_pass_only_together(tmp_path):
    shards = [tmp_path / str(index) for index in (1, 2)]
    for out in shards:
        assert run_on("softpipe", out, "--filter", "ops.slot/*", "--shard",
                      f"{out.name}/2").returncode == 0
    assert cts("report", *shards, "--out", tmp_path / "all").returncode == 0
    lacking = cts("report", shards[0], "--out", tmp_path / "half")
    assert lacking.returncode == 1 and "shards are missing" in lacking.stdout
    assert ElementTree.parse(tmp_path / "half/junit.xml").findall(".//error")


def test_compare_fails_on_a_regression(tmp_path):
    run_on("llvmpipe", tmp_path / "good", *BOTH)
    run_on("softpipe", tmp_path / "bad", *BOTH)
    worse = cts("compare", tmp_path / "good", tmp_path / "bad", "--out", tmp_path / "page")
    assert worse.returncode == 1 and f"regression: {FAILING}" in worse.stdout
    assert "Regressions (1)" in (tmp_path / "page/report.html").read_text()
    better = cts("compare", tmp_path / "bad", tmp_path / "good")
    assert better.returncode == 0 and "1 fix" in better.stdout


def test_the_examples_replay_on_every_api_and_expectations_are_checked(tmp_path):
    examples = sorted((ROOT / "docs/examples").glob("*.json"))
    assert cts("replay", *examples, "--out", tmp_path).returncode == 0
    assert [case["status"] for case in records_in(tmp_path)] == ["Pass"] * 4 * len(examples)
    mistaken = tmp_path / "mistaken.json"
    mistaken.write_text((ROOT / "docs/examples/wrap.json").read_text().replace("0x00", "0xff"))
    done = run_on("softpipe", tmp_path, mistaken, command="replay")
    assert done.returncode == 2 and "by the specification it is 0x00" in done.stdout
    assert "mistaken.json:9: expect[0]" in done.stdout and "not conformant" not in done.stdout


def test_saved_scenes_fit_the_schema():
    schema = json.loads(cts("schema").stdout)
    for index in range(10):
        jsonschema.validate(json.loads(cts("scene", f"fuzz.seed/5/{index}").stdout), schema)
    jsonschema.validate(json.loads((ROOT / "docs/examples/two_sided.json").read_text()), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"commands": [{"state": {"front": {"pass": "incr"}}}]}, schema)


def test_random_failures_with_one_cause_are_reported_once(tmp_path):
    options = ["--seed", 2, "--count", 100, "--max-reruns", 0, "--shrink-seconds", 120]
    done = run_on("swiftshader", tmp_path, *options, command="fuzz", fault="wrap_saturates")
    assert done.returncode == 1 and len(records_in(tmp_path)) == 100
    [cause] = [c for c in records_in(tmp_path, "cause") if "wrapping ops saturate" in c["title"]]
    members = [case for case in records_in(tmp_path) if cause["id"] in case.get("causes", [])]
    assert cause["cases"] == len(members) > 1 and cause["commands"] <= 5
    assert all(case["causes"] for case in records_in(tmp_path) if case["status"] == "Fail")


def test_it_is_a_google_test_program_that_deqp_runner_can_read():
    listing = cts("--gtest_list_tests").stdout.splitlines()
    suite, names = "", []
    for line in listing:
        suite = line if "." in line else suite
        names += [] if "." in line else [suite + line.strip()]
    assert sorted(names) == sorted(cts("list").stdout.split())

    chosen = ["--api", "opengl", f"--gtest_filter={PASSING}:{FAILING}"]
    done = cts(*chosen, env=environment_of("softpipe"))
    assert done.returncode == 1 and f"[       OK ] {PASSING}" in done.stdout
    assert set(re.findall(r"\[ *(\w+) *\]", done.stdout)) == {"RUN", "OK", "FAILED", "PASSED"}
    sharded = {**environment_of("softpipe"), "GTEST_TOTAL_SHARDS": "2", "GTEST_SHARD_INDEX": "0"}
    assert cts(*chosen, env=sharded).returncode == 0


def test_ctest_runs_the_suite():
    command = ["ctest", "--test-dir", BUILD, "--label-regex", "conformance"]
    done = subprocess.run(command, env={**environment_of(), "GTEST_FILTER": "calibration.*"},
                          capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout.count("Passed") == 4


def text_on_terminal(out, columns, **variables):
    reader, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, columns))
    command = [PROGRAM, "run", "--api", "vulkan", "--filter", "ops.slot/*", "--out", out]
    environment = {**environment_of("swiftshader"), "TERM": "xterm", **variables}
    subprocess.run(command, env=environment, stdout=terminal, check=True)
    return os.read(reader, 65536)


def test_a_terminal_gets_a_progress_bar_and_colour(tmp_path):
    wide = text_on_terminal(tmp_path, 100, NO_COLOR="")
    assert re.search(rb"\r\[#* *\] \d+ of \d+ done, \d+ s left", wide) and b"\x1b[32m" in wide
    narrow = text_on_terminal(tmp_path, 30, NO_COLOR="1")
    updates = re.findall(rb"\r(\d+ of [^\r]*)", narrow)
    assert updates and max(map(len, updates)) < 30 and b"\x1b" not in narrow


def test_hostile_text_stays_text(tmp_path):
    run_on("softpipe", tmp_path, *BOTH)
    results = tmp_path / "results.jsonl"
    hostile = b'../</script><b>\\"\\u0001\\u001b,\xff'
    results.write_bytes(results.read_bytes().replace(b"softpipe", hostile))
    done = cts("report", tmp_path, "--out", tmp_path / "page")
    assert done.returncode == 1 and "\x1b" not in done.stdout
    assert "<b>" not in (tmp_path / "page/report.html").read_text(encoding="utf-8")
    junit = ElementTree.parse(tmp_path / "page/junit.xml")
    assert "</script>" in junit.find("testsuite").get("name")
    assert len(list((tmp_path / "page").glob("opengl-script_b-*/failures.csv"))) == 1
