"""What is installed works outside the checkout."""

import subprocess
import zipfile

import pytest
from drivers import APIS, BUILD, cts, environment_of, records_in
from wine import run_under_wine

CONSUMER_CMAKE = """
cmake_minimum_required(VERSION 3.25)
project(consumer CXX)
find_package(stencil-cts 0.1 REQUIRED)
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE stencil-cts::model)
"""
CONSUMER_SOURCE = """
#include <reference/model.hpp>
int main() {
    using namespace stencil;
    const State state{.stencilTest = true, .front = {.pass = StencilOp::IncrWrap}};
    const Scene scene{{{}}, {ClearImage{.stencil = 41}, BeginPass{}, SetState{state},
                             Draw{.quads = {{}}}, EndPass{}}};
    return *evaluate(scene).surfaces[0].at(0, 0).stencil;
}
"""


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, env=environment_of(), check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def test_both_packages_hold_a_program_that_runs_anywhere(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    run("dpkg-deb", "--extract", next(tmp_path.glob("*.deb")), "deb", cwd=tmp_path)
    run("tar", "xf", next(tmp_path.glob("*.tar.gz")), cwd=tmp_path)
    for program in [tmp_path / "deb/usr/bin/stencil-cts", *tmp_path.glob("stencil*/bin/*")]:
        assert run(program, "--version", cwd=tmp_path).startswith("stencil-cts 0.")
        output = run(program, "run", "--filter", "calibration.*", cwd=tmp_path)
        assert output.count("Testing") == len(APIS)
        libraries = run("ldd", program, cwd=tmp_path)
        assert not any(name in libraries for name in ("libvulkan", "GL", "libfmt", "libre2"))
    assert "Verdicts" in (tmp_path / "results/previous/1/report.html").read_text()


def test_another_project_finds_the_model(tmp_path):
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "prefix", cwd=tmp_path)
    (tmp_path / "CMakeLists.txt").write_text(CONSUMER_CMAKE)
    (tmp_path / "main.cpp").write_text(CONSUMER_SOURCE)
    run("cmake", "-B", "out", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix", cwd=tmp_path)
    run("cmake", "--build", "out", cwd=tmp_path)
    assert subprocess.run(tmp_path / "out/consumer").returncode == 42


def test_the_installed_program_has_its_baselines_and_its_documents(tmp_path):
    prefix = tmp_path / "prefix"
    run("cmake", "--install", BUILD, "--prefix", prefix, cwd=tmp_path)
    known = ["--api", "vulkan", "--filter", "findings.clipped_multiview", "--baseline", "baselines"]
    assert "1 ExpectedFail" in run(prefix / "bin/stencil-cts", "run", *known, cwd=tmp_path)

    page = subprocess.run(["man", "--warnings", "-l", prefix / "share/man/man1/stencil-cts.1"],
                          capture_output=True, text=True)
    assert not page.stderr and "--shrink-seconds SECONDS" in page.stdout
    notices = prefix / "share/doc/stencil-cts/notices"
    for library in ("cli11", "fmt", "glad", "gtest", "nlohmann-json", "re2", "stb"):
        assert "Copyright" in (notices / f"{library}.txt").read_text()


@pytest.mark.parametrize(
    "typed, offered",
    [("co", "compare completion coverage"), ("run --ti", "--tier --timeout --title"),
     ("run --tier f", "full"), ("devices --api gl", "gles"), ("report --ti", "--title")],
)
def test_bash_completes_commands_flags_and_values(typed, offered, tmp_path):
    script = cts("completion").stdout + f"""
        COMP_WORDS=(stencil-cts {typed}) COMP_CWORD={len(typed.split())}
        _stencil_cts; echo "${{COMPREPLY[@]}}" """
    assert sorted(run("bash", "-c", script, cwd=tmp_path).split()) == offered.split()


def test_the_zip_runs_wherever_it_is_unpacked(tmp_path):
    run("cpack", "--config", BUILD / "mingw/CPackConfig.cmake", "-B", "made", cwd=tmp_path)
    zipfile.ZipFile(next(tmp_path.glob("made/*.zip"))).extractall(tmp_path / "my tools")
    program = next(tmp_path.glob("my tools/*/bin/stencil-cts.exe"))
    assert not list(program.parent.glob("*.dll"))
    assert (program.parents[1] / "share/doc/stencil-cts/notices/re2.txt").exists()
    cases = ["--filter", "calibration.facing:findings.clipped_multiview", "--baseline", "baselines"]
    run_under_wine('wine "$0" run "$@"', tmp_path, *cases, "--shrink-seconds", 0, program=program)
    assert {case["api"] for case in records_in(tmp_path / "results")} == set(APIS)
