"""The drivers that run without a GPU, and how to run stencil-cts on one."""

import functools
import json
import os
import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional, Union

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
PROGRAM = BUILD / "stencil-cts"
BASELINES = ROOT / "baselines"

Record = dict[str, Any]
Argument = Union[str, int, Path]

QUIET: list[Argument] = ["--shrink-seconds", 0, "--baseline", BASELINES]
SHUFFLED = ["--shuffle", os.environ.get("STENCIL_SHUFFLE_SEED", "1")]


@dataclass(frozen=True)
class Driver:
    api: str
    environment: dict[str, str] = field(default_factory=dict)


SOFTWARE = {"LIBGL_ALWAYS_SOFTWARE": "1"}
DRIVERS = {
    "lavapipe": Driver("vulkan"),
    "swiftshader": Driver(
        "vulkan", {"VK_ICD_FILENAMES": "/usr/lib/chromium/vk_swiftshader_icd.json"}
    ),
    "llvmpipe": Driver("opengl", SOFTWARE),
    "llvmpipe_es": Driver("gles", SOFTWARE),
    "softpipe": Driver("opengl", {**SOFTWARE, "GALLIUM_DRIVER": "softpipe"}),
    "softpipe_es": Driver("gles", {**SOFTWARE, "GALLIUM_DRIVER": "softpipe"}),
    "zink": Driver("opengl", {**SOFTWARE, "GALLIUM_DRIVER": "zink"}),
    "vkd3d": Driver("d3d12"),
}
# Those that a run tests when --api is not given.
APIS = list(dict.fromkeys(driver.api for driver in DRIVERS.values()))


def environment_of(driver: str = "lavapipe", fault: Optional[str] = None) -> dict[str, str]:
    """Keeps to the software drivers, even on a machine that has a GPU."""
    lavapipe = ":".join(map(str, Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json")))
    environment = {**os.environ, "VK_ICD_FILENAMES": lavapipe, **DRIVERS[driver].environment}
    if fault is not None:
        environment["VK_LAYER_PATH"] = str(BUILD / "fault-layer")
        environment["VK_INSTANCE_LAYERS"] = "VK_LAYER_STENCIL_fault"
        environment["STENCIL_FAULT"] = fault
    return environment


def cts(
    *arguments: Argument, env: Optional[dict[str, str]] = None
) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        [str(PROGRAM), *map(str, arguments)],
        env=env or environment_of(),
        capture_output=True,
        text=True,
        timeout=3600,
        check=False,
    )


def run_on(
    driver: str, out: Path, *arguments: Argument, fault: Optional[str] = None, command: str = "run"
) -> "subprocess.CompletedProcess[str]":
    api = DRIVERS[driver].api
    return cts(command, "--api", api, "--out", out, *arguments, env=environment_of(driver, fault))


def baseline_named_in(listing: str) -> Path:
    """The first of a device's file names that we ship, or else the one for its whole driver."""
    paths = [BASELINES / str(name) for name in re.findall(r"[\w.-]+\.csv", listing)]
    return next((path for path in paths if path.exists()), paths[-1])


@functools.cache
def baseline_of(driver: str) -> Path:
    listing = cts("devices", "--api", DRIVERS[driver].api, env=environment_of(driver))
    return baseline_named_in(listing.stdout)


def records_in(out: Path, kind: str = "case") -> list[Record]:
    lines = (out / "results.jsonl").read_text(encoding="utf-8").splitlines()
    return [record for record in map(json.loads, lines) if record["type"] == kind]


def statuses_in(out: Path) -> dict[str, str]:
    return {record["name"]: record["status"] for record in records_in(out)}
