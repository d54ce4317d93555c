"""Makes and enters Debian 13 trees: as released, with Wine and DXVK, and with the newest Mesa."""

import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Optional, Sequence

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "build/newer-drivers"
# Where the checkout, ANGLE and DXVK are, seen from inside a tree.
CHECKOUT = "/checkout"
ANGLE = "/opt/angle"
DXVK = "/opt/dxvk"

MESA = ["mesa-vulkan-drivers", "libegl-mesa0", "libglx-mesa0", "libgl1-mesa-dri"]
OTHER_PACKAGES = ["libegl1", "libgl1", "libgles2", "libvkd3d-utils1", "vulkan-validationlayers"]
# The mounts are private to the command, so they end with it.
ENTER = """set -e
tree=$1 checkout=$2 mount_point=$3; shift 3
for folder in proc dev sys; do mount --rbind "/$folder" "$tree/$folder"; done
mkdir -p "$tree$mount_point"; mount --bind "$checkout" "$tree$mount_point"
exec chroot "$tree" "$@"
"""


@dataclass(frozen=True)
class Tree:
    name: str

    @property
    def path(self) -> Path:
        return FOLDER / self.name

    def command(
        self, words: Sequence[str], environment: Optional[Mapping[str, str]] = None
    ) -> list[str]:
        """Nothing of this machine's environment goes in, so that its drivers stay out."""
        variables = {"PATH": "/usr/sbin:/usr/bin", "HOME": "/root", **(environment or {})}
        return [
            "unshare", "--mount", "sh", "-c", ENTER, "-", str(self.path), str(ROOT), CHECKOUT,
            "env", "-i", *(f"{name}={value}" for name, value in variables.items()), *words,
        ]

    def run(self, *words: str) -> str:
        command = self.command(words, {"DEBIAN_FRONTEND": "noninteractive"})
        return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout

    def install(self, *arguments: str) -> None:
        self.run("apt-get", "install", "-y", "-qq", "--no-install-recommends", *arguments)


STABLE = Tree("stable")
WINE = Tree("wine")
NEWEST = Tree("newest")


def system_mirror() -> str:
    query = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian"]
    mirrors = subprocess.run(query, check=True, text=True, stdout=subprocess.PIPE).stdout.split()
    if not mirrors:
        raise SystemExit("apt knows no Debian mirror. Add one, and run apt-get update.")
    return mirrors[0]


def make_stable() -> None:
    bootstrap = ["debootstrap", "--variant=minbase", "--include=ca-certificates", "trixie"]
    subprocess.run([*bootstrap, STABLE.path, system_mirror()], check=True,
                   stdout=subprocess.DEVNULL)
    proxy = subprocess.run(["apt-config", "dump", "Acquire::http", "Acquire::https"], check=True,
                           text=True, stdout=subprocess.PIPE).stdout
    (STABLE.path / "etc/apt/apt.conf.d/90host").write_text(proxy)
    STABLE.run("apt-get", "update", "-qq")
    STABLE.install(*MESA, *OTHER_PACKAGES)


def copy_stable(tree: Tree) -> None:
    set_up(STABLE)
    subprocess.run(["cp", "-a", "--reflink=auto", STABLE.path, tree.path], check=True)
    (tree.path / "ready").unlink()


def make_wine() -> None:
    copy_stable(WINE)
    WINE.install("wine", "wine64", "dxvk-wine64", "xvfb", "xauth")
    dxvk = WINE.path / DXVK.lstrip("/")
    dxvk.mkdir()
    for name in ("d3d11", "d3d9", "dxgi"):
        shutil.copy(WINE.path / f"usr/lib/dxvk/wine64/{name}.dll.so", dxvk / f"{name}.dll")


def make_newest() -> None:
    copy_stable(NEWEST)
    # Debian 12 is there for ANGLE. All its packages are older, so apt installs none of them.
    suites = ("trixie-backports", "bookworm")
    sources = [f"deb {system_mirror()} {suite} main\n" for suite in suites]
    (NEWEST.path / "etc/apt/sources.list.d/more.list").write_text("".join(sources))
    NEWEST.run("apt-get", "update", "-qq")
    NEWEST.install("-t", "trixie-backports", *MESA, "mesa-drm-shim", "vulkan-validationlayers")
    NEWEST.install("libxnvctrl0")  # ANGLE links it.
    unpack_angle()


def unpack_angle() -> None:
    """Later versions of Chromium have ANGLE built in, and ship empty libraries in its place."""
    NEWEST.run("sh", "-c", "cd /tmp && apt-get download -qq chromium-common/bookworm && "
                           "dpkg-deb -x chromium-common_*.deb chromium")
    libraries = NEWEST.path / "tmp/chromium/usr/lib/chromium"
    if (libraries / "libGLESv2.so").stat().st_size < 2**20:
        raise SystemExit("Debian 12's chromium-common no longer holds ANGLE as a library.")
    angle = NEWEST.path / ANGLE.lstrip("/")
    angle.mkdir()
    shutil.copy(libraries / "libEGL.so", angle / "libEGL.so.1")
    for name in ("libGLESv2.so", "libvulkan.so.1", "libvk_swiftshader.so",
                 "vk_swiftshader_icd.json"):
        shutil.copy(libraries / name, angle)
    (angle / "libGLESv2.so.2").symlink_to("libGLESv2.so")
    shutil.rmtree(NEWEST.path / "tmp/chromium")


def set_up(tree: Tree) -> None:
    """Keeps a tree that is complete, and makes anew one that was interrupted."""
    ready = tree.path / "ready"
    if ready.exists():
        return
    print(f"Setting up {tree.path}", flush=True)
    shutil.rmtree(tree.path, ignore_errors=True)
    FOLDER.mkdir(parents=True, exist_ok=True)
    {STABLE: make_stable, WINE: make_wine, NEWEST: make_newest}[tree]()
    ready.touch()
