"""The causes that a run finds on real drivers, and what the reports make of them."""

import json
import socket

from drivers import BASELINES, cts, environment_of, records_in, run_on, statuses_in

WIREFRAME = "primitive.painting/polygon_*"
SCISSOR = "multisample.draw/x4/scissor/*"
WIREFRAME_TITLE = "back faces use the front state, when polygons are drawn as lines"


def test_each_real_bug_is_one_cause_with_its_trigger_and_its_rule(tmp_path):
    done = run_on("lavapipe", tmp_path, "--filter", f"{WIREFRAME}:{SCISSOR}", "--max-reruns", 0)
    wireframe, scissor = sorted(records_in(tmp_path, "cause"), key=lambda c: not c["diagnosed"])
    assert wireframe["title"] == f"{WIREFRAME_TITLE} or points" and "face" in wireframe["rule"]
    assert scissor["title"].startswith("a draw writes samples outside the scissor, when ")
    assert "4 samples" in scissor["title"] and "scissor" in scissor["rule"]
    for case in records_in(tmp_path):
        cause = scissor if case["name"].startswith("multisample") else wireframe
        assert case.get("causes") == ([cause["id"]] if case["status"] == "Fail" else None)
    assert scissor["id"] in done.stdout and scissor["id"] in (tmp_path / "junit.xml").read_text()

    scene = json.loads(wireframe["scene"])
    assert scene["targets"] == [{"format": "d24s8", "width": 16, "height": 16}]
    assert len(scene["commands"]) == 3 and len(scene["expect"]) == 1
    (tmp_path / "fails.json").write_text(wireframe["scene"])
    (tmp_path / "passes.json").write_text(wireframe["passing_scene"])
    again = tmp_path / "again"
    run_on("lavapipe", again, tmp_path / "fails.json", tmp_path / "passes.json", command="replay")
    assert statuses_in(again) == {"replay.fails": "Fail", "replay.passes": "Pass"}
    failure = next(case for case in records_in(again) if case["status"] == "Fail")
    assert failure["message"] == wireframe["message"] and "scene_errors" not in failure


def test_one_id_joins_shards_and_devices_and_names_a_fix(tmp_path):
    for shard in ("1/2", "2/2"):
        cts("run", "--api", "vulkan,opengl,d3d12", "--filter", WIREFRAME, "--shard", shard,
            "--baseline", BASELINES, "--out", tmp_path / "shards" / shard[0])
    merged = cts("report", tmp_path / "shards", "--out", tmp_path / "merged")
    assert merged.stdout.count("Known, ") == merged.stdout.count("lose their facing") >= 3
    causes = records_in(tmp_path / "merged", "cause")
    assert len({c["id"] for c in causes if c["title"].startswith(WIREFRAME_TITLE)}) == 1
    page = (tmp_path / "merged/report.html").read_text()
    assert page.count(f'<th scope="row">{WIREFRAME_TITLE}') == 1

    cases = ["--filter", "ops.slot/*wrap/on_pass/*"]
    run_on("lavapipe", tmp_path / "old", *cases, fault="wrap_saturates")
    run_on("lavapipe", tmp_path / "new", *cases)
    compared = cts("compare", tmp_path / "old", tmp_path / "new")
    assert ": the wrapping ops saturate [" in compared.stdout


def test_without_time_the_failures_are_said_to_be_unexamined(tmp_path):
    done = run_on("lavapipe", tmp_path, "--filter", WIREFRAME, "--shrink-seconds", 0)
    assert "Not examined" in done.stdout
    assert not any(cause.get("examined") for cause in records_in(tmp_path, "cause"))
    assert run_on("lavapipe", tmp_path, "--filter", WIREFRAME, "--resume").returncode == 1
    assert [cause["examined"] for cause in records_in(tmp_path, "cause")] == [True]


def test_a_hang_gets_its_trigger_too(tmp_path):
    run_on("swiftshader", tmp_path, "--filter", "findings.query_under_discard", "--timeout", 1,
           "--max-reruns", 0, "--shrink-seconds", 60)
    [cause] = records_in(tmp_path, "cause")
    assert cause["title"] == (
        "the driver hangs, when a draw has rasteriser discard, "
        "and a draw is inside an occlusion query"
    )


def test_an_anonymous_report_has_its_title_and_no_host_or_path(tmp_path):
    folder = tmp_path / "top secret"
    folder.mkdir()
    (folder / "mine.json").write_text(cts("scene", "findings.clipped_multiview").stdout)
    (tmp_path / "skips.txt").write_text("nothing_has_this_name\n")
    options = ["--skips", tmp_path / "skips.txt", "--title", "R&D <b>", "--anonymous"]
    cts("replay", folder / "mine.json", "--api", "vulkan", "--out", folder / "out", *options,
        env=environment_of())
    for name in ("report.html", "summary.md", "junit.xml"):
        text = (folder / "out" / name).read_text()
        assert "secret" not in text and tmp_path.name not in text and "R&D <b>" not in text
        assert f" on {socket.gethostname()}" not in text
    assert "<h1>R&#38;D &#60;b&#62;</h1>" in (folder / "out/report.html").read_text()
