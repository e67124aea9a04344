import h5py
import numpy as np
import pytest

import fvfeec
from fvfeec import reference


def as_snapshot(path, time, coordinates, **fields):
    fvfeec.write_initial_state(path, coordinates, **fields)
    with h5py.File(path, "r+") as file:
        file.attrs["time"] = time
    return fvfeec.Snapshot(path)


@pytest.mark.parametrize("name", reference.TUBES)
def test_a_tube_ends_in_its_two_states(name):
    tube = reference.tube(name)
    ends = np.array([values[[0, -1]] for values in tube.values.values()]).T
    np.testing.assert_allclose(ends, [tube.facts["left"], tube.facts["right"]], rtol=1e-5, atol=1e-9)


def test_a_tube_error_is_relative_to_the_range(tmp_path):
    tube = reference.tube("brio_wu")
    v = tube.values
    snapshot = as_snapshot(tmp_path / "a.h5", tube.time, [tube.x], rho=v["rho"] + 0.01 * np.ptp(v["rho"]),
                           p=v["p"], u=(v["ux"], 0, 0), B=(0, v["By"], 0))
    assert tube.errors(snapshot) == pytest.approx({"rho": 0.01, "p": 0, "ux": 0, "By": 0})
    assert tube.ratio(snapshot) == pytest.approx(0.01 / (0.001444 + 0.001114 + 0.002415 + 0.0007368))


def test_a_plane_error_is_relative_to_the_mean_and_needs_the_right_nodes_and_time(tmp_path):
    plane = reference.plane("rotor")
    nodes = fvfeec.nodes(plane.options()["grid"], plane.options()["domain"])
    fields = {"rho": plane.values["rho"], "p": 1.02 * plane.values["p"]}
    assert plane.errors(as_snapshot(tmp_path / "a.h5", plane.time, nodes, **fields)) == pytest.approx(
        {"rho": 0, "p": 0.02})
    with pytest.raises(fvfeec.FvfeecError, match="is at t = 0.2,"):
        plane.errors(as_snapshot(tmp_path / "a.h5", 0.2, nodes, **fields))
    with pytest.raises(fvfeec.FvfeecError, match="not those of the reference"):
        plane.errors(as_snapshot(tmp_path / "a.h5", plane.time, fvfeec.nodes((128, 128)), **fields))
