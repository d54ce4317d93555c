"""The suite does not accuse a driver that is different but correct. See tests/quirk_layer."""

from dataclasses import dataclass, replace

import pytest
from drivers import BUILD, cts, environment_of, records_in, run_on
from stages import in_long_stage

pytestmark = pytest.mark.quirks

# These take no feature away that a case needs, so every run has them all.
COMMON = frozenset({
    "garbage_memory", "undefined_layout", "dont_care", "d24_top_bits", "non_coherent",
    "discrete_memory", "deferred_submit", "state_garbage", "imprecise_queries", "sample_locations",
    "line_shift", "load_none", "point_clip", "round_up", "depth_error", "more_queues",
})
PLAIN_RUN = ["--shrink-seconds", 0, "--max-reruns", 0]


@dataclass(frozen=True)
class Configuration:
    # The quirks that the run is for. Each must act in it.
    quirks: frozenset[str]
    cases: tuple[str, ...] = ()
    driver: str = "lavapipe"


LESSER_DEVICES = {
    "only_attachable": Configuration(frozenset({"no_transfer"})),
    "without_d24s8": Configuration(frozenset({"no_d24s8", "no_blit"})),
    "portable": Configuration(frozenset({"no_d32s8", "no_s8", "no_blit", "portability"})),
    "minimal": Configuration(frozenset({"minimal"})),
}
CONFIGURATIONS = {
    "common": Configuration(COMMON),
    **{name: replace(device, cases=("--shard", f"{number}/{len(LESSER_DEVICES)}"))
       for number, (name, device) in enumerate(LESSER_DEVICES.items(), start=1)},
    # Only random scenes have points outside the viewport.
    "random_scenes": Configuration(
        frozenset({"point_clip"}), ("--tier", "full", "--filter", "fuzz.*")
    ),
    # For these samples the suite needs a scissor, which lavapipe gets wrong when multisampling.
    "samples_on_border": Configuration(
        frozenset({"sample_border"}),
        ("--filter", "multisample.*:calibration.*:shader.*:primitive.*:fuzz.*:mixed.draw*"),
        "swiftshader",
    ),
}


def environment_with(quirks, driver="lavapipe"):
    return {
        **environment_of(driver),
        "VK_LAYER_PATH": str(BUILD / "quirk-layer"),
        "VK_INSTANCE_LAYERS": "VK_LAYER_STENCIL_quirk",
        "STENCIL_QUIRKS": ",".join(quirks),
    }


def passing_without_quirks(names, driver, folder):
    if not names:
        return set()
    (folder / "names.txt").write_text("\n".join(names))
    run_on(driver, folder / "plain", "--caselist", folder / "names.txt", *PLAIN_RUN)
    cases = records_in(folder / "plain")
    assert {case["name"] for case in cases} == set(names)
    return {case["name"] for case in cases if case["status"] == "Pass"}


@pytest.mark.parametrize(
    "configuration",
    [*(pytest.param(each, id=name) for name, each in CONFIGURATIONS.items()),
     *(in_long_stage(each, id=f"whole_{name}") for name, each in LESSER_DEVICES.items())],
)
def test_a_case_that_passes_without_quirks_passes_or_skips_with_them(configuration, tmp_path):
    log = tmp_path / "quirks.log"
    environment = environment_with(COMMON | configuration.quirks, configuration.driver)
    environment["STENCIL_QUIRK_LOG"] = str(log)
    cts("run", "--api", "vulkan", "--out", tmp_path / "quirky", *configuration.cases, *PLAIN_RUN,
        env=environment)
    cases = records_in(tmp_path / "quirky")
    assert len(cases) == len(cts("list", *configuration.cases).stdout.split())

    lines = set(log.read_text().splitlines())
    assert {line for line in lines if line.startswith("misuse")} == set()
    assert lines >= {f"acted {quirk}" for quirk in configuration.quirks}

    suspects = {c["name"]: c["message"] for c in cases if c["status"] not in ("Pass", "Skip")}
    accused = sorted(passing_without_quirks(suspects, configuration.driver, tmp_path))
    assert not accused, f"{len(accused)} cases, such as {accused[0]}: {suspects[accused[0]]}"
    assert sum(case["status"] == "Pass" for case in cases) > len(cases) / 3


def test_every_quirk_of_the_layer_has_a_configuration():
    listing = cts("devices", "--api", "vulkan", env=environment_with(["unknown"])).stdout
    offered = listing.partition("the quirks are:")[2].splitlines()[0].split()
    assert set(offered) == {quirk for each in CONFIGURATIONS.values() for quirk in each.quirks}
