"""Output folders made of known functions, so that the package is tested without the solver."""
import h5py
import numpy as np
import pytest

import fvfeec


def write_snapshot(path, grid, time, periodic):
    x, y, z = nodes = fvfeec.nodes(grid, (0, 2 * np.pi) * len(grid), periodic)
    fvfeec.write_initial_state(path, nodes, rho=2 + time * np.sin(x), p=3 + np.cos(y) + z,
                               u=(-np.sin(y), np.sin(x), 0), B=(-np.sin(y), np.sin(2 * x), np.cos(x)),
                               scalars={"dye": x + 10 * y + 100 * z})
    with h5py.File(path, "r+") as file:
        file.attrs.update(time=time, step=int(10 * time), gamma=1.4, cv=2.0, periodic=[int(periodic)] * 3)


@pytest.fixture
def make_run(tmp_path):
    def make(grid=(24, 16), periodic=True):
        folder = tmp_path / "a run"
        folder.mkdir(exist_ok=True)
        for number, time in enumerate((0.0, 0.5, 1.0)):
            write_snapshot(folder / f"snapshot_{number:05}.h5", grid, time, periodic)
        (folder / "history.csv").write_text(
            "step,time,dt,kinetic,magnetic,courant\n0,0,0,4,1,0\n1,0.5,0.5,3,2,7\n")
        return fvfeec.open_run(folder)
    return make
