"""How to export a program, build it as its first comment says, and run it on a driver."""

import json
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar, Optional, Protocol

from drivers import DRIVERS, PROGRAM, Argument, environment_of
from firefox_pages import open_in_firefox
from wine import run_under_wine

WARNINGS = "-Wall -Wextra -Werror"
VALIDATION = {
    "VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation",
    "VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT",
}
# The suite ignores these too. backends/vulkan/vk_instance.cpp says why.
MISTAKEN = re.compile("OutputNotConsumed|render[Pp]ass-06(053|054|061|631)|commandBuffer-06192")


@dataclass(frozen=True)
class Outcome:
    status: int
    output: str
    # From validation, or from the browser's console.
    messages: list[str] = field(default_factory=list)


class Device(Protocol):
    # Two devices with the same API and the same one of these can run each other's programs.
    platform: ClassVar[str]

    @property
    def api(self) -> str: ...

    def cts(self, folder: Path, *arguments: Argument) -> str: ...

    def run(self, sources: list[Path]) -> list[Outcome]: ...


def build(source: Path) -> Path:
    """Returns the program, which gets the source's name."""
    command = re.findall(r"^// Build: (.*)", source.read_text(encoding="utf-8"), re.M)[0]
    folder = source.with_name(f"{source.name}.build")
    folder.mkdir(exist_ok=True)
    (folder / source.name).write_bytes(source.read_bytes())
    done = subprocess.run(f"{command} {WARNINGS}", shell=True, cwd=folder, capture_output=True,
                          text=True, check=False)
    assert done.returncode == 0, f"{source}\n{done.stderr[:3000]}"
    return next(path for path in (folder / "repro", folder / "repro.exe") if path.exists())


def build_all(sources: list[Path]) -> list[Path]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(build, sources))


@dataclass(frozen=True)
class Native:
    platform: ClassVar[str] = "linux"
    driver: str
    fault: Optional[str] = None

    @property
    def api(self) -> str:
        return DRIVERS[self.driver].api

    def cts(self, folder: Path, *arguments: Argument) -> str:
        done = subprocess.run(
            [str(PROGRAM), *map(str, arguments), "--api", self.api], cwd=folder,
            env=environment_of(self.driver, self.fault), capture_output=True, text=True,
            check=False)
        return done.stdout + done.stderr

    def run(self, sources: list[Path]) -> list[Outcome]:
        environment = environment_of(self.driver, self.fault)
        if self.api == "vulkan" and self.fault is None:
            environment.update(VALIDATION)
        outcomes = []
        for program in build_all(sources):
            done = subprocess.run([program], env=environment, capture_output=True, text=True,
                                  timeout=120, check=False)
            output = done.stdout + done.stderr
            messages = [each for each in re.findall(r"Validation (?:Error|Warning).*", output)
                        if not MISTAKEN.search(each)]
            outcomes.append(Outcome(done.returncode, output, messages))
        return outcomes


@dataclass(frozen=True)
class UnderWine:
    platform: ClassVar[str] = "windows"
    api: str
    renderer: str

    def cts(self, folder: Path, *arguments: Argument) -> str:
        return run_under_wine('wine "$0" "$@" 2>&1 || true', folder, *arguments, "--api", self.api,
                              renderer=self.renderer)

    def run(self, sources: list[Path]) -> list[Outcome]:
        programs = build_all(sources)
        script = 'for each; do wine "$each" >"$each.out" 2>&1; echo $?; done'
        statuses = run_under_wine(script, sources[0].parent, *programs, renderer=self.renderer)
        return [Outcome(int(status), Path(f"{program}.out").read_text(errors="replace"))
                for status, program in zip(statuses.split(), programs)]


@dataclass(frozen=True)
class InChromium:
    platform: ClassVar[str] = "web"
    api: str
    flags: tuple[str, ...] = ()

    @staticmethod
    def environment() -> dict[str, str]:
        return {name: value for name, value in environment_of("llvmpipe").items()
                if name != "DISPLAY"}

    def cts(self, folder: Path, *arguments: Argument) -> str:
        command = [PROGRAM, *arguments, "--api", self.api, "--browser", "chromium"]
        command += [f"--browser-flag={flag}" for flag in self.flags]
        done = subprocess.run(list(map(str, command)), cwd=folder, env=self.environment(),
                              capture_output=True, text=True, check=False)
        return done.stdout + done.stderr

    def run(self, sources: list[Path]) -> list[Outcome]:
        opener = Path(__file__).with_name("open_pages.js")
        done = subprocess.run(["node", opener, *self.flags, *sources], env=self.environment(),
                              capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        # Hints about speed are no faults.
        return [Outcome(page["status"], page["output"],
                        [each for each in page["messages"] if "Performance" not in each])
                for page in json.loads(done.stdout)]


@dataclass(frozen=True)
class InFirefox:
    platform: ClassVar[str] = "web"
    api: str
    browser: str = "firefox"

    def cts(self, folder: Path, *arguments: Argument) -> str:
        command = ["xvfb-run", "-a", PROGRAM, *arguments, "--api", self.api]
        done = subprocess.run([*map(str, command), "--browser", self.browser], cwd=folder,
                              env=environment_of("llvmpipe"), capture_output=True, text=True,
                              check=False)
        return done.stdout + done.stderr

    def run(self, sources: list[Path]) -> list[Outcome]:
        return [Outcome(status, output) for status, output in open_in_firefox(sources)]


def export(device: Device, scene: Argument, out: Path, *flags: Argument) -> Path:
    """Under Wine, the paths are relative to the folder of `out`."""
    output = device.cts(out.parent, "export", scene, f"--out={out.name}", *flags)
    assert out.exists(), output
    return out


def extension_of(device: Device) -> str:
    return ".html" if device.platform == "web" else ".cpp"
