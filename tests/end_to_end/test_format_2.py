"""Files of a stretched and curved grid that an earlier build wrote must still open and restart."""
import shutil
from pathlib import Path

import numpy as np
import pytest
from run_support import arrays, assert_consistent

from fvfeec.snapshot import Snapshot

STORED = Path(__file__).with_name("format_2")
PROBLEM = STORED / "problem.opts"


def test_the_run_continues_and_agrees_with_a_new_one(simulate, tmp_path):
    stored = shutil.copytree(STORED, tmp_path / "stored")
    run = simulate(PROBLEM, ranks=2, output=stored, restart="auto").run
    assert (run.summary["first_step"], run.summary["steps"]) == (3, 5)
    assert_consistent(run)
    assert np.isfinite(run.history["angular_momentum"]).all()
    # The scheme may have changed since, but not by more than its error.
    new = arrays(simulate(PROBLEM).directory / "checkpoint.h5")
    for name, values in arrays(stored / "checkpoint.h5").items():
        assert values == pytest.approx(new[name], abs=0.02), name


def test_the_snapshot_opens_and_starts_a_run(simulate):
    path = STORED / "snapshot_00000.h5"
    started = simulate(initial_file=path, coordinates="cylindrical", grid="9,12", domain="1,2,0,2*pi",
                       bc_x="wall", t_end=0).run
    for snapshot in (Snapshot(path), started[0]):
        radius = np.hypot(*snapshot.cartesian_mesh()[:2])
        assert snapshot.attributes["format_version"] == 2
        assert snapshot["rho"] == pytest.approx(2 + radius) and snapshot["dye"] == pytest.approx(radius / 4)
        assert snapshot["uy"] == pytest.approx(radius / 4) and snapshot["Bz"] == pytest.approx(0.75)
        assert snapshot.volumes.sum() == pytest.approx(3 * np.pi)
