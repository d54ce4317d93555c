"""What users wrote against a release, or stored with it, still works."""

import re
import subprocess
from pathlib import Path

import pytest
from drivers import BUILD, ROOT, cts, environment_of, records_in, run_on, statuses_in

FIRST = Path(__file__).parent / "0.1.0"
CONSUMER_CMAKE = """
cmake_minimum_required(VERSION 3.25)
project(consumer CXX)
find_package(stencil-cts 0.1 REQUIRED)
add_executable(consumer "${SOURCE}")
target_link_libraries(consumer PRIVATE stencil-cts::model)
"""


@pytest.mark.parametrize("line", (FIRST / "flags.txt").read_text().splitlines())
def test_every_command_still_has_its_flags(line):
    command, flags = line.split(": ")
    shown = cts(*command.split(), "--help")
    assert shown.returncode == 0, shown.stderr
    offered = re.findall(r"(?:^ +|,)(--?[a-z-]+)", shown.stdout, re.M)
    assert set(flags.split()) <= set(offered)


def test_stored_results_open_whole(tmp_path):
    report = cts("report", FIRST / "results", "--out", tmp_path / "report")
    assert report.returncode == 1, report.stderr
    written = tmp_path / "report/vulkan-llvmpipe-22.3.6/results.csv"
    assert written.read_text() == (FIRST / "vulkan_results.csv").read_text()
    page = (tmp_path / "report/report.html").read_text()
    causes = records_in(FIRST / "results", "cause")
    assert causes and all(cause["repro"] in page for cause in causes)
    assert cts("compare", FIRST / "results", FIRST / "results").returncode == 0


def test_new_results_have_every_field_of_the_stored_ones(tmp_path):
    name = "findings.clipped_multiview"
    assert run_on("lavapipe", tmp_path, "--filter", name).returncode == 1
    for kind, key in (("run", None), ("case", "name"), ("cause", "example")):
        old, new = (
            next(record for record in records_in(folder, kind) if not key or record[key] == name)
            for folder in (FIRST / "results", tmp_path)
        )
        changed = {field for field in old if not isinstance(new.get(field), type(old[field]))}
        assert not changed, kind


def test_a_stored_baseline_still_applies(tmp_path):
    baseline = FIRST / "gles-llvmpipe-22.3.6.csv"
    entries = [line for line in baseline.read_text().splitlines() if line.endswith(",Fail")]
    names = [entry.removesuffix(",Fail") for entry in (entries[0], entries[-1])]
    (tmp_path / "cases.txt").write_text("\n".join(names))
    arguments = ["--caselist", tmp_path / "cases.txt", "--shrink-seconds", 0]
    done = run_on("llvmpipe_es", tmp_path / "out", *arguments, "--baseline", FIRST)
    assert done.returncode == 0, done.stdout + done.stderr
    assert statuses_in(tmp_path / "out") == dict.fromkeys(names, "ExpectedFail")


def test_stored_scene_files_still_run(tmp_path):
    scenes = sorted((FIRST / "scenes").glob("*.json"))
    done = run_on("llvmpipe_es", tmp_path, *scenes, command="replay")
    assert done.returncode == 0, done.stdout + done.stderr
    cases = records_in(tmp_path)
    assert [case["name"] for case in cases if case["status"] != "Pass"] == ["replay.shrunk"]
    assert sum(case["checked"] for case in cases) == 19132


def test_a_case_list_runs_exactly_the_cases_of_its_release():
    released = ROOT / "caselists/0.1.0/quick.txt"
    assert cts("list", "--caselist", released).stdout == released.read_text()


def test_a_program_against_the_installed_headers_still_builds_and_runs(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(CONSUMER_CMAKE)
    configure = [f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix", f"-DSOURCE={FIRST}/consumer.cpp"]
    for command in (
        ["cmake", "--install", BUILD, "--prefix", "prefix"],
        ["cmake", "-B", "out", "-G", "Ninja", *configure],
        ["cmake", "--build", "out"],
        ["out/consumer"],
    ):
        subprocess.run(command, cwd=tmp_path, env=environment_of(), check=True)
