"""The Windows program under Wine, against the baselines that we ship."""

import pytest
from drivers import APIS, QUIET, SHUFFLED, cts, records_in, statuses_in
from stages import in_long_stage
from wine import RENDERERS, run_under_wine, with_fault_dlls

RUN = 'wine "$0" run --out out "$@"'


def count_passes(tier, api, renderer, folder, *options, shard="1/1"):
    selection = ["--tier", tier, "--shard", shard]
    run_under_wine(RUN, folder, "--api", api, *selection, *QUIET, *options, renderer=renderer)
    statuses = list(statuses_in(folder / "out").values())
    assert len(statuses) == len(cts("list", *selection).stdout.split())
    return statuses.count("Pass")


@pytest.mark.parametrize(
    "api, renderer, shard, least_passes",
    [("d3d11", "vulkan", "1/1", 2000), ("d3d11", "gl", "1/6", 300), ("d3d9", "gl", "1/2", 500)],
)
def test_the_quick_tier_matches_the_baseline_under_wine(api, renderer, shard, least_passes,
                                                        tmp_path):
    assert count_passes("quick", api, renderer, tmp_path, shard=shard) >= least_passes


@pytest.mark.full_tiers
@pytest.mark.parametrize("api, renderer", [("d3d12", "gl"), *RENDERERS])
def test_the_shuffled_full_tier_matches_the_baseline_under_wine(api, renderer, tmp_path):
    assert count_passes("full", api, renderer, tmp_path, *SHUFFLED) > 5000


def test_older_direct3d_is_mentioned_and_runs_only_on_request(tmp_path):
    case = ["--filter", "calibration.facing", *QUIET]
    output = run_under_wine(RUN, tmp_path, *case)
    assert {case["api"] for case in records_in(tmp_path / "out")} == set(APIS)
    assert "Left out unless --api names them" in output

    run_under_wine(RUN, tmp_path, *case, "--api", "all")
    assert {case["api"] for case in records_in(tmp_path / "out")} >= {*APIS, "d3d11", "d3d9"}


def test_a_part_of_the_sweep_passes_on_older_direct3d(tmp_path):
    sweep = ["--tier", "exhaustive", "--filter", "sweep.*", "--shard", "7/211"]
    run_under_wine(RUN, tmp_path, "--api", "d3d11,d3d9", *sweep, *QUIET)
    cases = [case for case in records_in(tmp_path / "out") if case["name"].startswith("sweep")]
    assert {case["api"] for case in cases} == {"d3d11", "d3d9"}
    assert all(case["status"] == "Pass" and case["checked"] >= 2**20 for case in cases)


@pytest.mark.parametrize(
    "api, fault, failing, passing",
    [
        ("d3d11", "back_increment_saturates", "ops.slot/incr_wrap/on_pass/back/d24s8",
         "ops.slot/incr_wrap/on_pass/front/d24s8"),
        ("d3d11", "clear_state_keeps_stencil", "defaults.regained/clear_state/depth_test",
         "defaults.regained/restore_state/depth_test"),
        in_long_stage("d3d11", "stencil_is_not_restored",
                      "defaults.regained/restore_state/depth_off",
                      "defaults.regained/clear_state/depth_off"),
        ("d3d9", "ccw_increment_saturates", "ops.slot/incr_wrap/on_pass/back/d24s8",
         "ops.slot/incr_wrap/on_pass/front/d24s8"),
        in_long_stage("d3d9", "always_two_sided", "ops.direct3d/one_sided/invert/on_pass",
                      "ops.slot/invert/on_pass/back/d24s8"),
        ("d3d9", "clear_ignores_scissor", "clear.clipped/viewport/scissor/whole/stencil_only",
         "clear.clipped/viewport/no_scissor/whole/stencil_only"),
    ],
)
def test_a_fault_in_a_dll_fails_the_cases_that_meet_it(api, fault, failing, passing, tmp_path):
    run_under_wine(RUN, tmp_path, "--api", api, "--filter", f"{failing}:{passing}", *QUIET,
                   program=with_fault_dlls(tmp_path), fault=fault, status=1)
    statuses = statuses_in(tmp_path / "out")
    assert (statuses[failing], statuses[passing]) == ("Fail", "Pass")


@pytest.mark.parametrize(
    "api, quirk, cases, some_are_skipped",
    [
        ("d3d11", "limit_on_objects", "history.state_objects", False),
        ("d3d11", "level_10_0",
         "ops.slot/*/d24s8:multisample.clear/x4/*:shader.sampling/*/texture/*", True),
        in_long_stage("d3d11", "level_10_1", "multisample.clear/x4/*/texture/*", True),
        ("d3d9", "fewer_stencil_caps", "ops.slot/*/d24s8:faces.*", True),
        ("d3d9", "loses_device", "ops.slot/*/d24s8", False),
    ],
)
def test_a_lesser_device_is_not_accused(api, quirk, cases, some_are_skipped, tmp_path):
    run_under_wine(RUN, tmp_path, "--api", api, "--filter", cases, *QUIET,
                   program=with_fault_dlls(tmp_path), fault=quirk)
    statuses = set(statuses_in(tmp_path / "out").values())
    assert "Pass" in statuses and ("Skip" in statuses) == some_are_skipped


def test_the_windows_build_runs_under_wine(tmp_path):
    (tmp_path / "skips.txt").write_text("\\Aops\\.slot/(?i:INVERT)/on_fail\n")
    script = """
        wine "$0" run --api d3d12 --shard 1/4 --jobs 2 "$@" --out "d3d12 é" &&
        wine "$0" run --api vulkan --filter 'calibration.*:ops.slot/invert*' --skips skips.txt \\
            --out vulkan &&
        wine "$0" scene fuzz.seed/7/3 > scene.json"""
    run_under_wine(script, tmp_path, *QUIET)
    assert list(statuses_in(tmp_path / "d3d12 é").values()).count("Pass") > 250
    vulkan = statuses_in(tmp_path / "vulkan")
    assert vulkan["ops.slot/invert/on_pass/front/d24s8"] == "Pass"
    assert vulkan["ops.slot/invert/on_fail/front/d24s8"] == "Skip"
    assert (tmp_path / "scene.json").read_text() == cts("scene", "fuzz.seed/7/3").stdout


@pytest.mark.parametrize("api", ["opengl", "gles"])
def test_the_windows_build_has_opengl(api, tmp_path):
    cases = ["--filter", "calibration.*:defaults.*:transfer.*:shader.*:fuzz.*", "--validate"]
    run_under_wine('wine "$0" run "$@"', tmp_path, "--api", api, "--out", "out", *cases, *QUIET)
    assert list(statuses_in(tmp_path / "out").values()).count("Pass") > 100
    assert records_in(tmp_path / "out", "run")[0]["system"].startswith("Wine")
