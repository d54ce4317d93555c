"""Exported programs build without a warning, fail where the bug is, and pass elsewhere."""

import json
import random
import re
from pathlib import Path

import pytest
from drivers import BASELINES, DRIVERS, ROOT, baseline_of, cts, records_in, run_on, statuses_in
from exported_findings import check_findings, export_all, name_of, results_of
from programs import InChromium, InFirefox, Native, UnderWine, export, extension_of

WRAP = ROOT / "docs/examples/wrap.json"
ON_SWIFTSHADER = ("--use-angle=swiftshader",)

ONE_OF_EACH_API = [
    Native("lavapipe"), Native("llvmpipe"), Native("llvmpipe_es"), Native("vkd3d"),
    UnderWine("d3d11", "vulkan"), UnderWine("d3d9", "gl"),
    InChromium("webgl"), InChromium("webgl2"), InChromium("webgpu"),
]
BASELINE_GLOBS = {
    UnderWine("d3d12", "gl"): "d3d12-wine_on_nvidia*",
    UnderWine("d3d11", "gl"): "d3d11-wine_on_nvidia*",
    UnderWine("d3d11", "vulkan"): "d3d11-wine_on_llvmpipe*",
    UnderWine("d3d9", "gl"): "d3d9-wine_on_nvidia*",
    InChromium("webgl"): "webgl-chromium_on_llvmpipe*",
    InChromium("webgl2"): "webgl2-chromium_on_llvmpipe*",
    InFirefox("webgpu"): "webgpu-firefox*",
}
WITH_FINDINGS = [*map(Native, DRIVERS), *BASELINE_GLOBS]
OTHERS = [*WITH_FINDINGS, InChromium("webgl", ON_SWIFTSHADER), InChromium("webgl2", ON_SWIFTSHADER),
          InChromium("webgpu")]


def baseline_file_of(device):
    if isinstance(device, Native):
        return baseline_of(device.driver)
    return next(BASELINES.glob(BASELINE_GLOBS[device] + ".csv"))


def passing_among(device, names, folder):
    results = results_of(device, names, folder)
    return [name for name in names
            if results[name]["status"] == "Pass" and results[name].get("checked")]


def check_passing(device, names, folder):
    """The cases pass in the suite, so any failure is the program's."""
    outcomes = zip(names, device.run(export_all(device, names, folder)))
    assert not {name: outcome for name, outcome in outcomes
                if outcome.status or outcome.messages
                or not re.search("Device: .*; 0 of ", outcome.output, re.S)}


def fits_a_program(name):
    """Export refuses megabytes of data: the uploads of a large target, or thousands of quads."""
    return not name.startswith("target.size/") and cts("scene", name).stdout.count('"rect"') < 2000


def check_sample(device, count, folder):
    names = cts("list", "--filter=-calibration.*:size.*:history.*").stdout.split()
    drawn = random.Random(f"1 {device.api}").sample(names, 6 * count + 20)
    passing = passing_among(device, list(filter(fits_a_program, drawn)), folder)[:count]
    assert len(passing) == count
    check_passing(device, passing, folder)


@pytest.mark.parametrize("device", ONE_OF_EACH_API, ids=name_of)
def test_a_case_of_the_catalogue_passes_as_a_program(device, tmp_path):
    check_sample(device, 1, tmp_path)


@pytest.mark.full_tiers
@pytest.mark.parametrize("device", ONE_OF_EACH_API, ids=name_of)
def test_a_sample_of_the_catalogue_passes_as_programs(device, tmp_path):
    check_sample(device, 25, tmp_path)


@pytest.mark.full_tiers
@pytest.mark.parametrize("device", ONE_OF_EACH_API[:5], ids=name_of)
def test_each_route_option_passes_as_a_program(device, tmp_path):
    families = ["route.option/*", "primitive.draw_form/*", "pass.inverted_condition/draw/*",
                "multisample.transient/*", "transfer.from_framebuffer/*", "shader.stencil_usage/*",
                "history.cached/reference/derived", "history.secondaries/reference/*",
                "attachments.feedback/*/feedback_layout", "primitive.reshaped/in_turn",
                "primitive.topology/*/with_lines", "primitive.vertex_output/*/plain/*",
                "target.view_gaps/middle/clear/*", "target.one_dimensional/*/copied",
                "state.shared_context/*", "shader.sampler_object/*", "shader.custom_border/*"]
    names = cts("list", "--filter", ":".join(families)).stdout.split()
    by_option = {tuple(name.split("/")[:2]): name
                 for name in passing_among(device, names, tmp_path)}
    assert by_option
    check_passing(device, list(by_option.values()), tmp_path)


@pytest.mark.full_tiers
@pytest.mark.parametrize("device", WITH_FINDINGS, ids=name_of)
def test_every_finding_fails_as_a_program_and_only_where_the_bug_is(device, tmp_path):
    check_findings(device, baseline_file_of(device), OTHERS, tmp_path)


def first_comment_of(source):
    lines = re.search(r"(^//.*\n)+", source.read_text(encoding="utf-8"), re.M)[0]
    return re.sub(r"\n//   ", " ", lines)


def test_a_run_writes_a_program_for_each_cause(tmp_path):
    run_on("zink", tmp_path, "--filter", "clear.masked/xa6/*")
    [cause] = records_in(tmp_path, "cause")
    source = tmp_path / cause["program_file"]
    assert source.with_suffix(".min.json") == tmp_path / cause["repro"]
    assert source.read_text() == cause["program"]
    assert all(cause[part] in first_comment_of(source) for part in ("title", "rule", "link"))
    assert re.search(r"THE BUG SHOWS HERE.*\n(.+\n)*? +glClear\(GL_STENCIL", cause["program"])

    [failed], [passed] = Native("zink").run([source]), Native("llvmpipe").run([source])
    assert (failed.status, passed.status) == (1, 0)
    assert re.search("Device: zink.*expected 0xa5, actual 0x05", failed.output, re.S)

    cts("report", tmp_path, "--out", tmp_path / "merged")
    assert (tmp_path / "merged" / cause["program_file"]).read_text() == cause["program"]


def test_export_names_the_cause_of_a_case_that_fails(tmp_path):
    case = "primitive.painting/polygon_lines/front_cw/cull_none"
    source = export(Native("lavapipe"), case, tmp_path / "lines.cpp")
    assert "Cause: back faces use the front state, when" in first_comment_of(source)
    [outcome] = Native("lavapipe").run([source])
    assert (outcome.status, outcome.messages) == (1, [])


@pytest.mark.parametrize("driver, most_lines", [("lavapipe", 430), ("zink", 195), ("vkd3d", 450)])
def test_a_short_program_from_a_good_driver_finds_an_injected_fault(driver, most_lines, tmp_path):
    commands = [{"begin_pass": {"stencil": {"load": "clear"}, "clear_stencil": 255}},
                {"state": {"stencil_test": True, "both": {"pass": "incr_wrap"}}},
                "draw", "end_pass"]
    scene = tmp_path / "wrap.json"
    scene.write_text(json.dumps({"targets": [{"color": False}], "commands": commands}))
    source = export(Native(driver), scene, tmp_path / "wrap.cpp")
    assert source.read_text().count("\n") <= most_lines
    [outcome] = Native(driver, fault="wrap_saturates").run([source])
    assert outcome.status == 1 and "expected 0x00, actual 0xff" in outcome.output


def test_a_program_says_what_its_device_lacks(tmp_path):
    source = export(Native("lavapipe"), "ops.slot/zero/on_pass/front/d24s8", tmp_path / "lack.cpp")
    [outcome] = Native("swiftshader").run([source])
    assert outcome.status == 77 and "The device lacks: " in outcome.output


@pytest.mark.parametrize("device", [Native("llvmpipe"), InChromium("webgl")], ids=name_of)
def test_names_stay_text(device, tmp_path):
    scene = tmp_path / "x\n#error no\\\n*<!--<script>alert(1)\u2028alert(2)\u202e\\"
    scene.write_text(WRAP.read_text())
    out = tmp_path / f"-it's $(touch mark) {{}}{extension_of(device)}"
    [outcome] = device.run([export(device, scene, out)])
    assert (outcome.status, outcome.messages) == (0, [])
    assert not list(tmp_path.rglob("mark"))


@pytest.mark.parametrize("driver", ["lavapipe", "zink", "vkd3d"])
def test_the_program_of_a_crash_crashes_only_where_the_bug_is(driver, tmp_path):
    case = "ops.slot/decr_sat/on_pass/front/d24s8"
    run_on(driver, tmp_path, "--filter", case, fault="crash")
    assert statuses_in(tmp_path)[case] == "Crash"
    source = tmp_path / records_in(tmp_path, "cause")[0]["program_file"]
    assert "without being run" in first_comment_of(source)
    [crashed], [passed] = Native(driver, fault="crash").run([source]), Native(driver).run([source])
    assert crashed.status < 0
    assert (passed.status, passed.messages) == (0, [])


@pytest.mark.parametrize(
    "arguments, status, says",
    [([WRAP, "--out", "x.cpp"], 2, "name it with --api"),
     ([WRAP, "--api", "vulkan,opengl", "--out", "x.cpp"], 2, "for one API"),
     ([WRAP, "--api", "vulkan"], 2, "needs --out"),
     ([WRAP, "--api", "vulkan", "--out", "."], 2, "names the folder"),
     (["own.json", "--api", "vulkan", "--out", "./own.json"], 2, "would overwrite the scene"),
     (["ops.slot/nothing", "--api", "vulkan", "--out", "x.cpp"], 2, "neither a file nor a case"),
     (["own.json", "--api", "vulkan", "--out", "x.cpp"], 2, "own.json:1"),
     (["ops.slot/zero/on_pass/front/d16s8", "--api", "opengl", "--out", "x.cpp"], 3, "d16s8")],
)
def test_export_refuses_and_writes_nothing(arguments, status, says, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own.json").write_text("[")
    done = cts("export", *arguments)
    assert done.returncode == status and says in done.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("own.json", "[")]
