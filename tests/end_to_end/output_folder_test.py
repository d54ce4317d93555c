"""Nothing in an --out folder is lost, and a merged folder is an input like any other."""

import pytest
from drivers import cts, records_in, run_on, statuses_in

ONE = "ops.slot/zero/on_pass/front/d24s8"
# softpipe gives points the back face's state.
FAILING = "primitive.painting/points/front_cw/cull_none"
BOTH = ["--filter", f"{ONE}:{FAILING}", "--shrink-seconds", 0, "--max-reruns", 0]


@pytest.fixture(name="stored")
def stored_run(tmp_path):
    assert run_on("softpipe", tmp_path / "results", *BOTH).returncode == 1
    return tmp_path / "results"


def test_replaying_a_runs_scene_leaves_the_run_in_place(stored, monkeypatch):
    monkeypatch.chdir(stored.parent)
    before = (stored / "results.jsonl").read_text()
    scene = next((stored / "repro").glob("*.json"))
    for out, status in (([], 0), ([], 0), (["--out", stored], 2)):
        assert cts("replay", "--api", "gles", scene, *out).returncode == status
        assert scene.exists() and (stored / "results.jsonl").read_text() == before
    assert records_in(stored / "replay")[0]["source"] == str(scene)


def test_the_users_own_files_stay_where_they_are(stored, tmp_path):
    own = tmp_path / "own"
    own.mkdir()
    (own / "failures.csv").write_text("mine")
    for command in (["report", stored], ["compare", stored, stored], ["run", "--api", "gles"]):
        done = cts(*command, "--out", own)
        assert done.returncode == 2 and "would be overwritten" in done.stderr
    assert [file.read_text() for file in own.iterdir()] == ["mine"]

    (stored / "repro/bug.c").write_text("mine")
    run_on("softpipe", stored, "--filter", ONE)
    assert [file.name for file in (stored / "repro").iterdir()] == ["bug.c"]
    assert list((stored / "previous/1/repro").glob("*.json"))


def test_a_merged_folder_can_be_reported_and_compared(stored, tmp_path):
    for shard in (1, 2):
        done = run_on("softpipe", tmp_path / f"shards/{shard}", *BOTH, "--shard", f"{shard}/2")
        assert f"shard {shard} of 2: " in done.stdout
    merged = tmp_path / "merged"
    assert cts("report", tmp_path / "shards", "--out", merged).returncode == 1
    assert statuses_in(merged) == statuses_in(stored)
    assert all((merged / case["repro"]).exists() for case in records_in(merged) if "repro" in case)
    assert cts("compare", stored, merged, "--strict").returncode == 0
    assert "not conformant" in cts("report", merged, "--out", stored).stdout
    assert len(records_in(stored / "previous/1", "run")) == 1


def test_results_of_an_unknown_api_open_whole(stored, tmp_path):
    results = stored / "results.jsonl"
    results.write_text(results.read_text().replace('"api":"opengl"', '"api":"../metal"'))
    done = cts("report", stored, "--out", tmp_path / "page")
    assert done.returncode == 1 and "metal, softpipe" in done.stdout
    assert "1 Pass, 1 Fail" in done.stdout
    assert next(tmp_path.glob("page/metal-*/failures.csv")).read_text() == f"{FAILING},Fail\n"
    assert cts("compare", stored, tmp_path / "page", "--strict").returncode == 0
