"""What a run writes and prints."""
import os
import pty
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import h5py
import numpy as np
import pytest
from run_support import PROBLEM, arrays, assert_consistent, fingerprints, results, series, the_error

from fvfeec.program import command_line, local_environment
from fvfeec.run import Run

COLUMNS = ("step,time,dt,mass,momentum_x,momentum_y,momentum_z,energy,kinetic,magnetic,max_div_b,min_rho,"
           "min_p,courant,alfven_iterations,acoustic_iterations,resistive_iterations,"
           "retries,floor_mass,floor_energy,mean_bx,mean_by,mean_bz,leftover,mass_source,energy_source")

BOX = """
-grid 13,12,9
-domain -1,1,2,5,0,0.5
-bc_x outflow
-bc_z fixed,outflow
-rho 2 + x + 0.1*sin(2*pi*y/3) + z
-p 3 + z - x
-ux 0.1
-uy 0.2
-uz 0.3
-bx 0.4 + z
-by 0.5
-bz 0.6
-scalar_dye x*z
-t_end 1
-max_steps 0
"""


def series_axes(folder):
    """The x, y and z of each entry of snapshots.xmf."""
    found = []
    for grid in ElementTree.parse(folder / "snapshots.xmf").findall("Domain/Grid/Grid"):
        topology, geometry = grid.find("Topology"), grid.find("Geometry")
        assert (topology.get("TopologyType"), geometry.get("GeometryType")) == ("3DRectMesh", "VXVYVZ")
        axes = [arrays(folder / file)[name] for file, name in (item.text.split(":/") for item in geometry)]
        counts = [str(len(axis)) for axis in axes]
        assert [item.get("Dimensions") for item in geometry] == counts
        assert topology.get("Dimensions").split() == counts[::-1]
        found.append(axes)
    return found


@pytest.fixture(scope="module")
def plain(simulate_once):
    return simulate_once(PROBLEM, ranks=2)


def test_the_folder_holds_what_the_manual_says(plain):
    run = plain.run
    assert sorted(fingerprints(run.directory)) == [
        "checkpoint.h5", "history.csv", "options.opts", *(f"snapshot_0000{n}.h5" for n in range(5)),
        "snapshots.xmf", "summary.json"]
    assert_consistent(run)
    assert list(run.times) == [0, 0.25, 0.5, 0.75, 1]
    assert (run.directory / "history.csv").read_text().split("\n")[0] == COLUMNS
    assert run.history["mass"] == pytest.approx(6, rel=1e-13)
    assert run.history["mean_bx"] == pytest.approx(0.3, rel=1e-13)
    summary = run.summary
    assert (summary["status"], summary["ranks"], summary["errors"]) == ("finished", 2, {})
    speed = 120 * summary["steps"] / summary["stepping_seconds"]
    assert summary["zone_steps_per_second"] == pytest.approx(speed)
    assert summary["peak_memory_bytes"] > 2e7


def test_the_resolved_options_repeat_the_run_bit_for_bit(plain, simulate):
    assert results(simulate(plain.directory / "options.opts", ranks=2).directory) == results(plain.directory)


def test_values_lie_at_their_coordinates_on_any_ranks(simulate):
    one = simulate(BOX).run
    start = one[0]
    x, y, z = start.mesh()
    assert start.shape == (10, 12, 14)
    assert start.x == pytest.approx(np.linspace(-1, 1, 14))
    assert start["rho"] == pytest.approx(2 + x + 0.1 * np.sin(2 * np.pi * y / 3) + z)
    assert start["dye"] == pytest.approx(x * z)
    assert start["u"] == pytest.approx(np.broadcast_to([0.1, 0.2, 0.3], (10, 12, 14, 3)))
    assert start["Bx"][1:-1] == pytest.approx(0.4 + z[1:-1])
    shapes = {name: one.checkpoint[name].shape for name in ("energy", "mx", "mz", "bx", "by")}
    assert shapes == {"energy": (10, 12, 14), "mx": (10, 12, 13), "mz": (9, 12, 14), "bx": (9, 12, 14),
                      "by": (9, 12, 13)}

    many = simulate(BOX, ranks=8, da_processors_x=2, da_processors_y=2, da_processors_z=2).run
    for name in ("snapshot_00000.h5", "checkpoint.h5"):
        expected = arrays(one.directory / name)
        for key, values in arrays(many.directory / name).items():
            assert values == pytest.approx(expected[key], rel=1e-14, abs=1e-15)


def test_the_series_gives_coordinates_per_axis(simulate):
    """ParaView and VisIt read an origin and a spacing in opposite orders."""
    folder = simulate(BOX).directory
    x, y, z = series_axes(folder)[0]
    assert x == pytest.approx(np.linspace(-1, 1, 14))
    assert y == pytest.approx(np.linspace(2, 5, 12, endpoint=False))
    assert z == pytest.approx(np.linspace(0, 0.5, 10))


def test_the_series_of_a_run_of_release_1_0_is_written_anew(simulate, tmp_path):
    folder = shutil.copytree(Path(__file__).parents[1] / "format_1", tmp_path / "stored")
    (folder / "snapshots.xmf").write_text('<Xdmf><Geometry GeometryType="ORIGIN_DXDYDZ"/></Xdmf>')
    run = simulate(folder / "problem.opts", output=folder, restart="auto").run
    grids = series_axes(folder)
    assert len(grids) == len(run) > 1
    for x, y, _ in grids:
        assert (x, y) == (pytest.approx(np.linspace(0, 2, 9)), pytest.approx(np.arange(1, 4, 0.5)))


def test_snapshots_land_on_listed_and_regular_times(simulate):
    run = simulate(PROBLEM, output_dt=0.1, output_times="0.05,0.3,0.33", t_end=0.4).run
    assert list(run.times) == [0, 0.05, 0.1, 0.2, 0.3, 0.33, 0.4]


def test_single_precision_and_chosen_fields(plain, simulate):
    run = simulate(PROBLEM, ranks=2, snapshot_precision="single", snapshot_fields="B,dye").run
    with h5py.File(run[-1].path) as file:
        assert {name: file[name].dtype.itemsize for name in file} == dict(B=4, dye=4, x=8, y=8, z=8)
        assert np.array_equal(file["B"], plain.run[-1]["B"].astype(np.float32))
    items = ElementTree.parse(run.directory / "snapshots.xmf").findall(".//Attribute/DataItem")
    assert {(item.get("Precision"), item.get("Dimensions")) for item in items} == {("4", "1 10 12 3"),
                                                                                   ("4", "1 10 12")}
    assert fingerprints(run.directory, "checkpoint.h5") == fingerprints(plain.directory, "checkpoint.h5")


@pytest.mark.parametrize("io", ["ompio", "^ompio"])
def test_an_awkward_path_works_and_the_folder_can_move(plain, simulate, io):
    name = "é & <ü>: 'a\"b/" + "long " * 45 + "/nfs:%s {}"
    environment = {"OMPI_MCA_io": io}
    first = simulate(PROBLEM, ranks=2, output=name, max_steps=4, env=environment).directory
    first.rename(first.with_name("moved:on"))
    moved = simulate(PROBLEM, ranks=2, output=first.with_name("moved:on"), restart="auto", env=environment)
    assert results(moved.directory) == results(plain.directory)
    assert series(moved.directory)[1] == (0.25, "snapshot_00001.h5")


def test_check_prints_the_options_and_writes_nothing(plain, simulate):
    checked = simulate(PROBLEM, check=True, ranks=2)
    assert not checked.directory.exists()
    assert checked.stdout.count("Memory needed") == 1 and "-resistivity" in checked.stdout
    assert "-p" in the_error(simulate(PROBLEM, check=True, p="x", expect=2))

    before = fingerprints(plain.directory)
    assert "would be refused" in simulate(PROBLEM, check=True, output=plain.directory).stderr
    assert simulate(PROBLEM, check=True, overwrite=True, output=plain.directory).stderr == ""
    assert fingerprints(plain.directory) == before


def test_a_batch_log_is_a_sparse_table(simulate):
    outcome = simulate(PROBLEM, ranks=2, dt=0.005)
    lines = outcome.stdout.split("\n")
    assert "\033" not in outcome.stdout and outcome.stderr == ""
    assert sum("time left" in line for line in lines) == 1
    steps = [int(line.split()[0]) for line in lines if line.startswith("   ") and "time" not in line]
    assert 10 < len(steps) < 25 and steps[-1] == 200 and steps == sorted(set(steps))


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_gets_one_redrawn_line(tmp_path, ranks):
    (tmp_path / "case.opts").write_text(PROBLEM)
    ours, theirs = pty.openpty()
    subprocess.run(command_line(["-options_file", "case.opts"], ranks), stdin=subprocess.DEVNULL,
                   stdout=theirs, cwd=tmp_path, env={**local_environment(ranks), "TERM": "xterm"}, timeout=60,
                   check=True)
    shown = os.read(ours, 1 << 16).decode()
    os.close(ours)
    os.close(theirs)
    redrawn = [line for line in shown.split("\n") if "\033[K" in line]
    assert len(redrawn) == 1 and redrawn[0].count("\033[K") >= 2
    assert Run(tmp_path / "output" / "case").summary["status"] == "finished"
