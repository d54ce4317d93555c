"""What is installed works outside the checkout."""

import subprocess

from drivers import APIS, BUILD, environment_of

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
