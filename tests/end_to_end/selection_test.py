"""No flag silently drops a part of what was asked for, and any printed name runs."""

import re
import subprocess

import pytest
from drivers import PROGRAM, cts

ONE = "ops.slot/zero/on_pass/front/d24s8"
OTHER = "ops.slot/invert/on_pass/front/d24s8"


@pytest.mark.parametrize("command", ["run", "fuzz"])
def test_every_flag_refuses_an_empty_value(command):
    flags = re.findall(r"^  (?:-j,)?(--[a-z-]+) \S", cts("help", command).stdout, re.M)
    assert "--expect-device" in flags
    for flag in flags:
        for arguments in ([flag, ""], [f"{flag}="]):
            done = cts(command, *arguments)
            assert done.returncode == 2 and f"{flag} needs a value" in done.stderr


def test_filters_and_case_lists_add_up(tmp_path):
    assert set(cts("list", "--filter", ONE, "--filter", OTHER).stdout.split()) == {ONE, OTHER}
    assert cts("list", "--filter", f"{ONE}:{OTHER}", "--filter=-*/zero/*").stdout.split() == [OTHER]
    (tmp_path / "failures.csv").write_text(f"{OTHER},Fail\n")
    command = [PROGRAM, "list", "--caselist", tmp_path / "failures.csv", "--caselist", "-"]
    listed = subprocess.run(command, input=ONE, capture_output=True, text=True, check=True)
    assert listed.stdout.split() == [OTHER, ONE]


@pytest.mark.parametrize(
    "arguments, status, says",
    [
        (["run", "--shard", "1/2", "--shard", "2/2"], 2, "give it once"),
        (["run", "--device", "0", "--device", "1"], 2, "give it once"),
        (["list", "--tier", "full", "--tier", "quick"], 2, "give it once"),
        (["list", "--tier", "quick", "--tier", "quick"], 0, ONE),
        (["fuzz", "--seed", "1", "--seed", "2"], 2, "give it once"),
        (["--gtest_filter=a", "--gtest_filter=b"], 2, "give it once"),
        (["run", "--api", "vulkan", "--expect-device", "NVIDIA", "--expect-device", "llvm"],
         3, "does not match"),
        (["list", "--filter", "ops.slot"], 2, 'write "ops.slot*"'),
        (["list", "--filter", "sweep.*"], 2, "--tier exhaustive"),
        (["list", "--filter", "fuzz.seed/1/92"], 0, "fuzz.seed/1/92\n"),
        (["list", "--filter", ONE, "--describe"], 0, "Parameters: op=zero, slot=on_pass"),
        (["scene", "--", ONE], 0, '"commands"'),
        (["--gtest_help"], 0, "--gtest_filter"),
    ],
)
def test_a_command_line_gets_its_answer(arguments, status, says, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cts(*arguments)
    assert done.returncode == status and says in done.stdout + done.stderr


def test_output_that_cannot_be_written_is_an_error():
    with open("/dev/full", "w", encoding="utf-8") as full:
        assert subprocess.run([PROGRAM, "scene", ONE], stdout=full, check=False).returncode == 3
