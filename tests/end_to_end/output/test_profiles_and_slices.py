"""Profiles and slices: their values, their times, and what restarts and other runs do with their files."""
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from run_support import PROBLEM, fingerprints, the_error

import fvfeec
from fvfeec.plot_command import main

BOX = """
-grid 8,6,8
-domain -1,1,2,5,0,1
-bc_x wall
-bc_y outflow
-rho 20 + x + 2*y + sin(2*pi*z)
-p 30 + x*y
-uy 0.1*cos(2*pi*z)
-uz 0.1*x
-bx 0.4
-bz 0.2*x*y
-scalar_dye x - y
-t_end 0.02
-profile_x_Rho rho
-profile_y_Rho rho
-profile_z_wave rho - 27
-slice_Side x=1
-slice_seam Z = 31/32
-slice_between x: 0.1
-slice_cut y 3.75
-slice_DT off
"""

MEASURED = PROBLEM + "-profile_x_u ux\n-profile_dt 0.1\n-slice_line y=3.1\n-slice_dt 0.2\n-t_end 0.5\n"
MEASURED = MEASURED.replace("-t_end 1\n", "")


def measures(folder):
    return fingerprints(folder, "profile_*", "slice_*", "history.csv", "checkpoint.h5")


def listed(path):
    return [item.text.split(":")[0] for item in ElementTree.parse(path).findall(".//Attribute[1]/DataItem")]


@pytest.fixture(scope="module", params=[1, 4])
def box(request, simulate_once):
    return simulate_once(BOX, ranks=request.param).run


def test_profiles_are_the_means_over_planes(box):
    assert list(box.profiles) == ["x_Rho", "y_Rho", "z_wave"]
    x, y, z = box[0].coordinates
    for name, nodes, exact in [("x_Rho", x, 27 + x), ("y_Rho", y, 20 + 2 * y),
                               ("wave", z, np.sin(2 * np.pi * z))]:
        profile = box.profile(name)
        assert np.array_equal(profile.coordinates, nodes) and profile.times[-1] == 0.02
        assert profile.at(0) == pytest.approx(exact, abs=1e-13)
    with pytest.raises(fvfeec.FvfeecError, match="only x_Rho, y_Rho$"):
        box.profile("Rho")


def test_slices_are_the_snapshots_between_their_nodes(box):
    cuts = {"Side": ("x", 1, 8, 8, 0), "seam": ("z", 31 / 32, 7, 0, 0.75), "between": ("x", 0.1, 4, 5, 0.4),
            "cut": ("y", 3.75, 3, 4, 0.5)}
    assert set(box.slices) == set(cuts)
    for name, (axis, place, below, above, fraction) in cuts.items():
        series = box.slice(name)
        assert list(series.times) == [0, 0.02] and list(getattr(series[-1], axis)) == [place]
        assert listed(box.directory / f"slice_{name}.xmf") == [path.name for path in series.snapshot_paths]
        for field in ("rho", "p", "u", "B", "dye"):
            low, high = (box[-1][field].take([n], "zyx".index(axis)) for n in (below, above))
            assert series[-1][field] == pytest.approx(low + fraction * (high - low), abs=1e-13)
    cut = box.slice("Side")[-1]
    assert cut["vorticity_x"] == pytest.approx(box[-1]["vorticity_x"][..., -1:], abs=1e-13)
    with pytest.raises(fvfeec.FvfeecError, match="no derivative along x"):
        cut["vorticity_y"]


def test_they_come_at_the_first_step_past_each_time_and_change_no_step(simulate):
    run = simulate(MEASURED).run
    assert fingerprints(run.directory, "history.csv") == fingerprints(
        simulate(PROBLEM, t_end=0.5).directory, "history.csv")
    times = run.history["time"]
    for found, wanted in [(run.profile("u").times, [0, 0.1, 0.2, 0.3, 0.4, 0.5]),
                          (run.slice("line").times, [0, 0.2, 0.4, 0.5])]:
        assert list(found) == sorted({times[times >= time][0] for time in wanted})


def test_a_restart_drops_what_follows_its_checkpoint(simulate):
    whole = simulate(MEASURED, ranks=2).directory
    folder = simulate(MEASURED, ranks=2, max_steps=6).directory
    at_checkpoint, checkpoint = measures(folder), (folder / "checkpoint.h5").read_bytes()
    simulate(MEASURED, ranks=2, output=folder, restart="auto")
    assert measures(folder) == measures(whole) != at_checkpoint

    # As a kill leaves it: an old checkpoint, later files, and a profile that breaks off.
    (folder / "checkpoint.h5").write_bytes(checkpoint)
    (folder / "slice_line_00009.h5.part").write_text("half")
    profile = folder / "profile_x_u.csv"
    profile.write_bytes(profile.read_bytes()[:-150])
    assert np.array_equal(fvfeec.Profile(profile).values, fvfeec.Run(whole).profile("u").values[:-1])
    simulate(MEASURED, output=folder, restart="auto", max_steps=6)
    assert measures(folder) == at_checkpoint


@pytest.mark.long
def test_a_restart_may_add_and_remove_them_and_loses_nothing(simulate):
    run = simulate(MEASURED, checkpoint_dt=0.3).run
    before = measures(run.directory)
    simulate(MEASURED, output=run.directory, restart=run.directory / "checkpoint_previous.h5",
             profile_x_u="off", slice_line="off", profile_y_new="p", slice_new="x=0")
    start = run.profile("new").times[0]
    assert 0.3 <= start < 0.4 and list(run.slice("new").times[[0, -1]]) == [start, 0.5]
    assert run.profile("u").times[-1] == start and len(run.slice("line")) == 2
    assert listed(run.directory / "slice_line.xmf") == ["slice_line_00000.h5", "slice_line_00001.h5"]
    aside = measures(run.directory / "superseded_1")
    for name in ("profile_x_u.csv", "slice_line_00002.h5", "slice_line_00003.h5"):
        assert aside[name] == before[name]


def test_they_count_as_another_runs_output(simulate, tmp_path):
    folder = tmp_path / "used"
    folder.mkdir()
    mine = ["profile_notes.csv", "slice_.xmf", "slice_1.h5", "slice_a_1.h5"]
    for name in [*mine, "profile_y_a.csv", "slice_a.xmf", "slice_a_00003.h5"]:
        (folder / name).write_text("old")
    assert "another run's output" in the_error(simulate(PROBLEM, output=folder, t_end=0, expect=2))
    simulate(PROBLEM, output=folder, t_end=0, overwrite=True)
    assert sorted(fingerprints(folder, "profile*", "slice*")) == mine


@pytest.mark.parametrize("name", ["profile_x_u.csv",
                                  pytest.param("slice_line_00001.h5", marks=pytest.mark.long)])
def test_a_file_that_cannot_be_written_ends_all_ranks(simulate, tmp_path, name):
    (tmp_path / "out" / name).mkdir(parents=True)
    failed = simulate(MEASURED, ranks=2, output="out", expect=1)
    assert "cannot write" in the_error(failed) and name in the_error(failed)
    assert failed.run.summary["status"] == "failed"


def test_the_plot_command_draws_each_measure(simulate, tmp_path, monkeypatch, capsys):
    run = simulate(BOX, output="box", probe_a="0,3,0.5", history_max_hot="T").run
    monkeypatch.chdir(tmp_path)
    for words, picture in [("--history", "history"), ("--probe a uy", "probe_a"),
                           ("--profile wave", "profile_wave"), ("--slice cut dye", "cut_dye")]:
        assert main(["box", *words.split(), "--dpi", "20"]) == 0
        assert (tmp_path / f"box_{picture}.png").stat().st_size > 500
    (line,) = fvfeec.plot.profile_figure(run, ["x_Rho"], time=0).axes[0].lines
    assert line.get_ydata() == pytest.approx(27 + line.get_xdata())
    (line,) = fvfeec.plot.probe_figure(run, "a", ["uy"]).axes[0].lines
    assert np.array_equal(line.get_ydata(), run.history["a_uy"])
    for words in ("--probe b", "--profile b", "--slice b"):
        assert main(["box", *words.split()]) == 2
        assert f"has no {words[2:-2]} 'b', only" in capsys.readouterr().err
