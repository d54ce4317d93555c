"""How to run the Windows program under Wine."""

import shutil
import subprocess
from pathlib import Path
from typing import Optional

from drivers import BUILD, Argument, environment_of

WINDOWS_PROGRAM = BUILD / "mingw/stencil-cts.exe"
# Each API with a renderer of Wine's. Direct3D 9 does not work on the one for Vulkan.
RENDERERS = [("d3d11", "gl"), ("d3d11", "vulkan"), ("d3d9", "gl")]


def run_under_wine(
    script: str,
    folder: Path,
    *arguments: Argument,
    program: Path = WINDOWS_PROGRAM,
    renderer: str = "gl",
    fault: Optional[str] = None,
    status: int = 0,
) -> str:
    """In `script`, "$0" is the Windows program. A fault needs the program of `with_fault_dlls`."""
    environment = {
        **environment_of(),
        "WINEPREFIX": str(BUILD / "wine"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=;d3d11,d3d9=n,b",
        "WINE_D3D_CONFIG": f"renderer={renderer},csmt=0",
        "STENCIL_FAULT": fault or "",
        "LC_ALL": "C.UTF-8",
    }
    script += "; status=$?; wineserver -w; exit $status"
    done = subprocess.run(
        ["xvfb-run", "-a", "sh", "-c", script, program, *map(str, arguments)],
        env=environment, cwd=folder, capture_output=True, text=True,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def with_fault_dlls(folder: Path) -> Path:
    """Returns a copy of the program, with the DLLs of tests/fault_dll beside it."""
    for library in (BUILD / "mingw/fault-dll").glob("*.dll"):
        shutil.copy(library, folder)
    return Path(shutil.copy(WINDOWS_PROGRAM, folder))
