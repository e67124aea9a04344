"""The installed program, the Debian package and the library, each used from outside the checkout."""
import json
import math
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from fvfeec.program import command_line, execute, find_program
from fvfeec.run import Run

ROOT = Path(__file__).resolve().parents[2]
# Runs a command with empty folders mounted over the first two arguments.
HIDING = ["unshare", "--map-root-user", "--mount", "sh", "-c",
          'mount -t tmpfs none "$1" && mount -t tmpfs none "$2" && shift 2 && exec "$@"', "sh"]


def call(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout[-4000:]
    return done.stdout


@pytest.fixture(scope="module")
def build():
    folder = find_program().parent
    if not (folder / "CPackConfig.cmake").exists():
        pytest.skip("the program under test is not in a build tree")
    return folder


@pytest.fixture(scope="module")
def outside(build):
    """Words that start a command which sees neither build tree nor checkout, if the machine allows that."""
    words = [*HIDING, str(build), str(ROOT)]
    allowed = shutil.which("unshare") and not subprocess.run([*words, "true"], capture_output=True).returncode
    return words if allowed else []


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    call("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def assert_runs_a_shipped_input(prefix, outside, folder):
    shipped = prefix / "share" / "fvfeec"
    assert len(list(shipped.glob("inputs/**/*.opts"))) == len(list(ROOT.glob("inputs/**/*.opts")))
    assert (shipped / "jobscripts" / "chain.slurm").exists()
    words = ["-options_file", shipped / "inputs" / "orszag_tang.opts", "-grid", "16,16", "-t_end", 0.1]
    command = command_line(words, 2, prefix / "bin" / "fvfeec-mpi")
    status, _, stderr = execute([*outside, *command], 2, cwd=folder)
    assert status == 0, stderr
    assert Run(folder / "output" / "orszag_tang")[-1].time == 0.1


def configure_user_project(folder, *options, outside=()):
    shutil.copytree(Path(__file__).with_name("user_project"), folder / "source")
    call(*outside, "cmake", "-S", "source", "-B", "build", *options, cwd=folder)


def assert_user_project_works(folder, outside=()):
    call(*outside, "cmake", "--build", "build", "--target", "drift", cwd=folder)
    status, stdout, stderr = execute(command_line([], 2, folder / "build" / "drift"), 2, cwd=folder)
    assert status == 0, stderr
    # After a quarter of a period, the wave's trough is at x = 0.
    assert list(map(float, stdout.split())) == pytest.approx([0.5, 2, 1, 0.5, 0.25], rel=0.02)


def test_the_installed_program(prefix, outside, tmp_path):
    assert_runs_a_shipped_input(prefix, outside, tmp_path)


def test_find_package(prefix, outside, tmp_path):
    configure_user_project(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", outside=outside)
    assert_user_project_works(tmp_path, outside)


def test_a_program_of_release_1_gives_its_answers(prefix, outside, tmp_path):
    configure_user_project(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", outside=outside)
    call(*outside, "cmake", "--build", "build", "--target", "release_1", cwd=tmp_path)
    status, stdout, stderr = execute(command_line([], 2, tmp_path / "build" / "release_1"), 2, cwd=tmp_path)
    assert status == 0, stderr
    said = {name: float(value) for name, value in re.findall(r"^answer (\w+) (.*)", stdout, re.MULTILINE)}
    # The discrete Laplacian slows the shear's decay by (kh)^2/12.
    error = math.exp(-0.04 * math.pi**2) * 0.04 * math.pi**2 * (2 * math.pi / 32)**2 / 12
    assert said.pop("error") == said.pop("reopened") == pytest.approx(error, rel=0.02)
    assert said.pop("trough") == pytest.approx(1, rel=0.05)
    assert said == pytest.approx({"steps": 100, "energy": 3.5, "temperature": 0.7, "walls": 1, "formula": 3,
                                  "dye": 3, "divergence": 0, "refused": 1}, rel=1e-9)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's dpkg-dev")
def test_the_debian_package(build, outside, tmp_path):
    call("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    [package] = tmp_path.glob("fvfeec_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libpetsc-real", "libhdf5-openmpi", "libmuparser", "openmpi-bin"))
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    assert_runs_a_shipped_input(tmp_path / "root" / "usr", outside, tmp_path)


@pytest.fixture
def git_url(tmp_path):
    """A repository with the sources as they are now, committed or not."""
    origin = tmp_path / "origin"
    for name in ("src", "apps", "tools/cmake"):
        shutil.copytree(ROOT / name, origin / name)
    shutil.copy(ROOT / "CMakeLists.txt", origin)
    for words in (["init", "--initial-branch=main"], ["add", "."], ["commit", "-m", "Copy"]):
        call("git", "-c", "user.name=test", "-c", "user.email=test@example.org", *words, cwd=origin)
    return origin.as_uri()


def test_fetch_content_optimises_the_library_and_leaves_the_users_flags_alone(git_url, tmp_path):
    configure_user_project(tmp_path, f"-DFVFEEC_URL={git_url}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    entries = json.loads((tmp_path / "build" / "compile_commands.json").read_text())
    flags = {Path(entry["file"]).name: set(entry["command"].split()) for entry in entries}
    assert {"-O2", "-march=native"} <= flags["stepper.cpp"] and "-Werror" not in flags["stepper.cpp"]
    assert not {"-O2", "-march=native", "-Wall"} & flags["drift.cpp"]


@pytest.mark.long
def test_fetch_content(git_url, tmp_path):
    configure_user_project(tmp_path, f"-DFVFEEC_URL={git_url}", "-DFVFEEC_WERROR=ON")
    assert_user_project_works(tmp_path)
