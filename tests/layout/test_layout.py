"""The rules of docs/contributing.md that the compiler does not see."""
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SRC = ROOT / "src"
CONTRIBUTING = (ROOT / "docs" / "contributing.md").read_text()
FOLDERS = re.findall(r"^\| `([\w/]+)/` \|", CONTRIBUTING, re.MULTILINE)
FORWARDING = "// The path of release 1.0."
SOURCES = {path.relative_to(SRC).as_posix(): path.read_text() for path in SRC.rglob("*.?pp")}
CODE = {name: re.sub(r'//.*|"(?:[^"\\\n]|\\.)*"', "", text) for name, text in SOURCES.items()}


def level(name):
    """The row of the manual's table. What lies at the top of src/ comes after all."""
    rows = [row for row, folder in enumerate(FOLDERS) if name.startswith(folder + "/")]
    assert rows or "/" not in name, f"the manual has no folder for {name}"
    return max(rows, key=lambda row: len(FOLDERS[row]), default=len(FOLDERS))


def files_with(pattern):
    return {name for name, code in CODE.items() if re.search(pattern, code)}


def test_a_folder_uses_only_those_above_it():
    for name, text in SOURCES.items():
        for header in [] if FORWARDING in text else re.findall(r'#include "(.*)"', text):
            assert FORWARDING not in SOURCES[header], f"{name} uses the old path {header}"
            assert level(header) <= level(name), f"{name} uses {header}"


@pytest.mark.parametrize("top", ["src", "tests"])
def test_no_folder_holds_more_than_sixteen_units(top):
    for folder in [ROOT / top, *(ROOT / top).rglob("*/")]:
        units = {path.stem for path in folder.glob("*") if path.suffix in (".cpp", ".hpp", ".py")}
        assert len(units) <= 16, folder


def test_the_unit_tests_mirror_the_sources():
    for test in (ROOT / "tests").rglob("*_test.cpp"):
        assert (SRC / test.parent.relative_to(ROOT / "tests")).is_dir(), test


def test_only_the_tables_and_the_files_know_a_sides_kind():
    assert files_with(r"BoundaryKind|is_wall") <= {
        "mesh/grid_spec.hpp", "options/options_box.cpp", "output/state_file.cpp"}


def test_only_the_law_computes_with_gamma():
    assert files_with(r"\bgamma_?\b") == {
        "physics/gas_law.hpp", "physics/gas.hpp", "options/options_problem.cpp", "output/state_file.cpp"}


def test_no_message_is_our_own_and_no_header_is_private():
    assert not files_with(r"MPI_(I?[sbr]?send|Send|I?[Rr]ecv)|petsc/private|CLI::detail")


@pytest.mark.parametrize("example", ["sides/belt.hpp", "terms/sources/drag.hpp"])
def test_the_manuals_examples_are_the_tested_ones(example):
    text = (ROOT / "tests" / example).read_text()
    assert text[text.index("/// "):text.rindex("};")] in CONTRIBUTING
