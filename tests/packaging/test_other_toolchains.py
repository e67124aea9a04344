"""Builds with other people's libraries, compilers and flags are mended or refused."""
import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from fvfeec.program import find_program

ROOT = Path(__file__).resolve().parents[2]


def call(*command, **variables):
    return subprocess.run(command, env={**os.environ, **variables}, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)


def test_files_that_use_fmt_join_include_its_header():
    """From fmt 11 on, format.h no longer has it."""
    sources = {path: path.read_text() for folder in ("src", "apps", "tests")
               for path in (ROOT / folder).rglob("*.[ch]pp")}
    assert [str(path.relative_to(ROOT)) for path, text in sources.items()
            if "fmt::join" in text and "#include <fmt/ranges.h>" not in text] == []


@pytest.mark.parametrize("macro", ["PETSC_USE_COMPLEX", "PETSC_USE_REAL_SINGLE", "PETSC_USE_REAL___FLOAT128"])
def test_a_petsc_with_other_numbers_is_refused_when_configuring(tmp_path, macro):
    petsc = tmp_path / "petsc"
    for folder in ("include", "arch/include", "arch/lib/pkgconfig"):
        (petsc / folder).mkdir(parents=True)
    (petsc / "arch/include/petscconf.h").write_text(f"#define PETSC_HAVE_C99_COMPLEX 1\n#define {macro} 1\n")
    (petsc / "arch/lib/pkgconfig/PETSc.pc").write_text(
        f"Name: PETSc\nDescription:\nVersion: 3.25.0\nCflags: -I{petsc}/include -I{petsc}/arch/include\n")
    done = call("cmake", "-S", ROOT, "-B", tmp_path / "build", PETSC_DIR=str(petsc), PETSC_ARCH="arch")
    message = " ".join(done.stdout.split())
    assert done.returncode != 0 and "real, in double precision" in message and f"sets {macro}." in message


@pytest.mark.parametrize("flag", ["-O2", "-ffast-math", "-Ofast", "-ffinite-math-only"])
def test_flags_that_remove_the_checks_for_nan_are_refused(flag):
    commands = find_program().with_name("compile_commands.json")
    if not commands.exists():
        pytest.skip("the program under test is not in a build tree")
    [entry] = [entry for entry in json.loads(commands.read_text()) if "build_guards" in entry["file"]]
    words = shlex.split(entry["command"])
    done = call(*words[:words.index("-o")], flag, "-Wno-error", "-fsyntax-only", entry["file"])
    assert (done.returncode != 0) == ("by their NaNs" in done.stdout) == (flag != "-O2"), done.stdout


@pytest.mark.parametrize("compiler", ["IntelLLVM", "GNU"])
def test_only_icpx_is_asked_for_precise_arithmetic(tmp_path, compiler):
    (tmp_path / "empty.cpp").touch()
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.21)
        project(trial CXX)
        set(CMAKE_CXX_COMPILER_ID {compiler})
        include("{ROOT}/tools/cmake/CompileOptions.cmake")
        add_library(trial empty.cpp)
        fvfeec_compile_options(trial)""")
    done = call("cmake", "-S", tmp_path, "-B", tmp_path / "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    assert done.returncode == 0, done.stdout
    commands = (tmp_path / "build" / "compile_commands.json").read_text()
    assert bool(re.search("-fp-model=precise .*-fno-math-errno", commands)) == (compiler == "IntelLLVM")
