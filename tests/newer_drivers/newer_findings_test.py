"""Exported programs show the findings of the newer drivers. Needs root, as the trees do."""

import shutil
import subprocess
from dataclasses import dataclass

import drivers
import pytest
from debian_trees import CHECKOUT, DXVK, FOLDER, ROOT, WINE, set_up
from exported_findings import check_findings, name_of
from newer_drivers import DRIVERS, program_in
from programs import Native, Outcome, UnderWine, build_all
from wine import RENDERERS

pytestmark = pytest.mark.newer_drivers


@dataclass(frozen=True)
class InTree:
    name: str

    @property
    def api(self):
        return DRIVERS[self.name].api

    @property
    def platform(self):
        return "windows" if DRIVERS[self.name].tree == WINE else "linux"

    def execute(self, folder, *words):
        driver = DRIVERS[self.name]
        set_up(driver.tree)
        inside = [str(word).replace(str(ROOT), CHECKOUT) for word in ("env", "-C", folder, *words)]
        # Debian 13's vkd3d needs it, as docs/running.md says.
        environment = {**driver.environment, "GLIBC_TUNABLES": "glibc.rtld.execstack=2"}
        return subprocess.run(driver.tree.command(inside, environment), text=True, errors="replace",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def cts(self, folder, *arguments):
        program = program_in(DRIVERS[self.name].tree)
        return self.execute(folder, *program, *arguments, "--api", self.api).stdout

    def run(self, sources):
        outcomes = []
        for program in build_all(sources):
            folder, launcher = program.parent, []
            if self.platform == "windows":
                launcher = program_in(WINE)[:-1]
                # Wine looks for a DLL beside the program first.
                shutil.copy(program, WINE.path / DXVK.lstrip("/"))
                program = f"{DXVK}/{program.name}"
            done = self.execute(folder, *launcher, program)
            outcomes.append(Outcome(done.returncode, done.stdout))
        return outcomes


NEWER = [InTree(name) for name, driver in DRIVERS.items() if driver.draws]
OTHERS = [*map(Native, drivers.DRIVERS), *(UnderWine(*each) for each in RENDERERS), *NEWER]


@pytest.mark.parametrize("device", NEWER, ids=name_of)
def test_every_finding_fails_as_a_program_and_only_where_the_bug_is(device):
    # A tree sees only the checkout.
    folder = FOLDER / "programs" / device.name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    baseline = drivers.baseline_named_in(device.cts(folder, "devices"))
    check_findings(device, baseline, OTHERS, folder)
