"""Files that an earlier build wrote must still open and restart."""
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from run_support import arrays, assert_consistent, the_error

from fvfeec.snapshot import Snapshot

STORED = Path(__file__).with_name("format_1")
PROBLEM = STORED / "problem.opts"


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


def test_the_run_continues_and_agrees_with_a_new_one(simulate, stored):
    run = simulate(PROBLEM, ranks=2, output=stored, restart="auto").run
    assert (run.summary["first_step"], run.summary["steps"]) == (3, 5)
    assert_consistent(run)
    # The scheme may have changed since, but not by more than its error.
    new = arrays(simulate(PROBLEM).directory / "checkpoint.h5")
    for name, values in arrays(stored / "checkpoint.h5").items():
        assert values == pytest.approx(new[name], abs=0.02), name


@pytest.mark.parametrize("helicity", [False, True])
def test_its_history_gains_the_later_columns(simulate, stored, helicity):
    path = stored / "history.csv"
    header, *rows = path.read_text().splitlines()
    if helicity:  # as if the run had been periodic
        header, rows = header + ",helicity", [row + ",0.5" for row in rows]
        path.write_text("".join(line + "\n" for line in (header, *rows)))
    outcome = simulate(PROBLEM, output=stored, restart="auto", cross_product="default", outer_iterations=1)
    assert "has changed" not in outcome.stderr and "drop" not in outcome.stderr
    added = ["leftover", "mass_flux_x_low", "energy_flux_x_low", "mass_flux_x_high", "energy_flux_x_high",
             "mass_source", "energy_source"]
    assert path.read_text().splitlines()[:5] == [
        ",".join([header, *added]), *(row + ",nan" * len(added) for row in rows)]
    assert all(np.isfinite(outcome.run.history[name][4:]).all() for name in added)
    assert (outcome.run.history["leftover"][4:] > 0).all()


def test_the_snapshot_opens_and_starts_a_run(simulate):
    path = STORED / "snapshot_00000.h5"
    started = simulate(initial_file=path, grid="8,6", domain="0,2,1,4", bc_x="fixed,outflow", t_end=0).run
    for snapshot in (Snapshot(path), started[0]):
        x = snapshot.mesh()[0]
        assert snapshot["rho"] == pytest.approx(2 + x) and snapshot["dye"] == pytest.approx(x / 4)
        assert snapshot["uy"] == pytest.approx(0.5) and snapshot["Bz"] == pytest.approx(0.75)


def test_a_later_format_is_refused(simulate, stored):
    with h5py.File(stored / "checkpoint.h5", "r+") as file:
        file.attrs["format_version"] = 1000
    assert "later release" in the_error(simulate(PROBLEM, output=stored, restart="auto", expect=2))
