"""Runs the suite on the drivers of Debian 13 and its backports. docs/testing.md explains it."""

import argparse
import shutil
import subprocess
import sys
from dataclasses import dataclass, field

from debian_trees import ANGLE, CHECKOUT, DXVK, FOLDER, NEWEST, ROOT, STABLE, WINE, Tree, set_up


@dataclass(frozen=True)
class Driver:
    tree: Tree
    api: str
    # Must be found in the device's name, driver and version.
    expected: str
    environment: dict[str, str] = field(default_factory=dict)
    draws: bool = True


def vulkan_driver(manifest: str) -> dict[str, str]:
    return {"VK_DRIVER_FILES": f"/usr/share/vulkan/icd.d/{manifest}_icd.json"}


def shimmed(api: str, expected: str, shim: str, **variables: str) -> Driver:
    environment = {"LD_PRELOAD": f"lib{shim}_noop_drm_shim.so", **variables}
    return Driver(NEWEST, api, expected, environment, draws=False)


SOFTWARE = {"LIBGL_ALWAYS_SOFTWARE": "1", **vulkan_driver("lvp")}
NAVI = {"AMDGPU_GPU_ID": "navi21"}
AMPERE = {"NOUVEAU_CHIPSET": "172", "RUST_BACKTRACE": "0"}
ADRENO = {"FD_GPU_ID": "630"}
UNDER_DXVK = {
    **SOFTWARE, "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml=;d3d11,d3d9,dxgi=n",
    "DXVK_LOG_LEVEL": "none",
}
DRIVERS = {
    "stable_lavapipe": Driver(STABLE, "vulkan", "llvmpipe", SOFTWARE),
    "stable_llvmpipe": Driver(STABLE, "opengl", "llvmpipe", SOFTWARE),
    "stable_llvmpipe_es": Driver(STABLE, "gles", "llvmpipe", SOFTWARE),
    "stable_vkd3d": Driver(STABLE, "d3d12", "vkd3d", SOFTWARE),
    "dxvk_d3d11": Driver(WINE, "d3d11", "dxvk", UNDER_DXVK),
    "dxvk_d3d9": Driver(WINE, "d3d9", "dxvk", UNDER_DXVK),
    "lavapipe": Driver(NEWEST, "vulkan", "llvmpipe", SOFTWARE),
    "llvmpipe": Driver(NEWEST, "opengl", "llvmpipe", SOFTWARE),
    "llvmpipe_es": Driver(NEWEST, "gles", "llvmpipe", SOFTWARE),
    "softpipe": Driver(NEWEST, "opengl", "softpipe", {**SOFTWARE, "GALLIUM_DRIVER": "softpipe"}),
    "zink": Driver(NEWEST, "opengl", "zink", {**SOFTWARE, "GALLIUM_DRIVER": "zink"}),
    "angle": Driver(
        NEWEST, "gles", "ANGLE", {"LD_LIBRARY_PATH": ANGLE, "ANGLE_DEFAULT_PLATFORM": "swiftshader"}
    ),
    "radv": shimmed("vulkan", "RADV", "amdgpu", **NAVI, **vulkan_driver("radeon")),
    "turnip": shimmed("vulkan", "Turnip", "freedreno", **ADRENO, **vulkan_driver("freedreno")),
    "nvk": shimmed("vulkan", "NVK", "nouveau", **AMPERE, **vulkan_driver("nouveau")),
    "honeykrisp": shimmed("vulkan", "Apple", "asahi", **vulkan_driver("asahi")),
    "radeonsi": shimmed("opengl", "radeonsi", "amdgpu", **NAVI),
    "r600": shimmed(
        "opengl", "CAYMAN", "radeon", RADEON_GPU_ID="CAYMAN", MESA_LOADER_DRIVER_OVERRIDE="r600"
    ),
    "freedreno": shimmed("opengl", "FD630", "freedreno", **ADRENO),
    "nouveau": shimmed("opengl", "NV124", "nouveau", NOUVEAU_CHIPSET="124"),
    "asahi": shimmed("opengl", "Apple", "asahi"),
}


def program_in(tree: Tree) -> list[str]:
    if tree != WINE:
        return [f"{CHECKOUT}/build/stencil-cts"]
    # Wine looks for a DLL beside the program first.
    shutil.copy(ROOT / "build/mingw/stencil-cts.exe", WINE.path / DXVK.lstrip("/"))
    script = 'wine "$@"; status=$?; wineserver -w; exit $status'
    return ["xvfb-run", "-a", "sh", "-c", script, "-", f"{DXVK}/stencil-cts.exe"]


def run(name: str, more_flags: list[str]) -> int:
    driver = DRIVERS[name]
    set_up(driver.tree)
    words = [*program_in(driver.tree), "run", "--api", driver.api]
    words += ["--expect-device", driver.expected]
    words += ["--out", f"{CHECKOUT}/{FOLDER.relative_to(ROOT)}/results/{name}"]
    # A shim's failures must not excuse the same driver on its real GPU.
    words += ["--baseline", f"{CHECKOUT}/{'' if driver.draws else 'tests/newer_drivers/'}baselines"]
    words += [] if driver.draws else ["--draws-nothing"]
    words += [] if driver.api.startswith("d3d") else ["--validate"]
    words += [] if "--tier" in more_flags else ["--tier", "full"]
    return subprocess.run(driver.tree.command(words + more_flags, driver.environment)).returncode


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/newer-drivers",
        usage="%(prog)s [DRIVER...] [-- FLAGS OF stencil-cts run]",
        epilog=f"The drivers: {' '.join(DRIVERS)}",
    )
    parser.add_argument("drivers", nargs="*", metavar="DRIVER", help="by default, all")
    own = sys.argv[1:sys.argv.index("--")] if "--" in sys.argv else sys.argv[1:]
    names = parser.parse_args(own).drivers or list(DRIVERS)
    if unknown := [name for name in names if name not in DRIVERS]:
        parser.error(f"there is no driver {unknown[0]}; choose from {' '.join(DRIVERS)}")
    for name in names:
        program = "mingw/stencil-cts.exe" if DRIVERS[name].tree == WINE else "stencil-cts"
        if not (ROOT / "build" / program).exists():
            parser.error(f"build/{program} is missing; docs/building.md says how to build it")
    statuses = {name: run(name, sys.argv[len(own) + 2:]) for name in names}
    for name, status in statuses.items():
        print(f"{name}: {'as expected' if status == 0 else f'exit status {status}'}")
    return max(statuses.values())


if __name__ == "__main__":
    sys.exit(main())
