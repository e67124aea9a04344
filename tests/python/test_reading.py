import h5py
import numpy as np
import pytest

import fvfeec
from fvfeec import FvfeecError


def test_arrays_are_indexed_z_y_x_and_match_their_coordinates(make_run):
    snapshot = make_run((5, 4, 3))[-1]
    x, y, z = snapshot.mesh()
    assert snapshot["dye"].shape == snapshot.shape == (3, 4, 5)
    np.testing.assert_allclose(snapshot["dye"], x + 10 * y + 100 * z)
    np.testing.assert_allclose(snapshot["By"], np.sin(2 * x))
    np.testing.assert_array_equal(snapshot["ux"], snapshot["u"][..., 0])


def test_a_run_is_the_sequence_of_its_snapshots(make_run):
    run = make_run()
    (run.directory / "snapshot_00003.h5.part").write_text("being written")
    assert len(run) == 3
    assert list(run.times) == [0, 0.5, 1]
    assert run.at(0.6).step == 5
    with pytest.raises(FvfeecError, match="3 snapshots"):
        run[3]


def test_the_unfinished_row_of_a_live_history_is_left_out(make_run):
    run = make_run()
    with open(run.directory / "history.csv", "a") as file:
        file.write("2,1,0.5,2,3,1")
    assert list(run.history["kinetic"]) == [4, 3]


def test_options_keep_spaces_and_quoted_text(make_run):
    run = make_run()
    (run.directory / "options.opts").write_text(
        '# version\n-rho   1 + x  # note\n-helicity\n-output_dir "runs/#1 a"\n')
    assert run.options == {"rho": "1 + x", "helicity": "", "output_dir": "runs/#1 a"}


def test_faults_are_named(make_run, tmp_path):
    run = make_run()
    with pytest.raises(FvfeecError, match="no folder"):
        fvfeec.open_run(tmp_path / "elsewhere")
    with pytest.raises(FvfeecError, match="no summary.json"):
        run.summary
    with pytest.raises(FvfeecError, match="no 'density'.*rho"):
        run[0]["density"]
    with h5py.File(run.snapshot_paths[0], "r+") as file:
        file.attrs["format_version"] = 1000
    with pytest.raises(FvfeecError, match="newer format"):
        run[0]
    run.snapshot_paths[1].write_bytes(b"cut short")
    with pytest.raises(FvfeecError, match="snapshot_00001.h5.*damaged"):
        run[1]


def test_nodes_include_the_high_side_only_where_it_is_a_boundary():
    x, y, z = fvfeec.nodes((4, 2), (0, 1, -1, 1), periodic=(True, False))
    assert list(x.ravel()) == [0, 0.25, 0.5, 0.75]
    assert list(y.ravel()) == [-1, 0, 1]
    assert (x + y + z).shape == (1, 3, 4)


@pytest.mark.parametrize("fault, message", [({"rho": np.ones((4, 3))}, "rho has shape"),
                                            ({"p": 0}, "p must be positive"),
                                            ({"u": (0, np.nan, 0)}, "uy is not finite"),
                                            ({"B": (1, 2)}, "three components"),
                                            ({"scalars": {"p": 1}}, "name of a scalar")])
def test_a_bad_initial_state_is_refused_and_nothing_is_written(tmp_path, fault, message):
    with pytest.raises(FvfeecError, match=message):
        fvfeec.write_initial_state(tmp_path / "a.h5", fvfeec.nodes((4, 3)), **{"rho": 1, "p": 1, **fault})
    assert not (tmp_path / "a.h5").exists()
