"""-initial_file: a state that Python wrote, or a snapshot on another grid."""
import h5py
import numpy as np
import pytest

from fvfeec.initial_state import nodes, write_initial_state

CUBE = """
-domain 0,2*pi,0,2*pi,0,2*pi
-let_density 2 + sin(x)*cos(y + z)
-let_flow sin(y) + cos(z - x)
-let_field 0.5 + sin(x)*cos(y)
-rho density
-p 1
-ux flow
-scalar_dye cos(z)
-bx 0.5
-az sin(x)*sin(y)
-ay cos(x + 2*z)
-t_end 0
"""
EXACT = """
-domain 0,2*pi,0,2*pi,0,2*pi
-exact_rho 2 + sin(x)*cos(y + z)
-exact_ux sin(y) + cos(z - x)
-exact_bx 0.5 + sin(x)*cos(y) + 2*sin(x + 2*z)
-exact_dye cos(z)
-t_end 0
"""


def test_values_from_python_arrive_on_their_nodes(simulate, tmp_path):
    x, y, z = nodes((12, 9), (0, 2, -1, 1), periodic=(True, False))
    rho = 1 + np.random.default_rng(1).random((1, 10, 12))
    write_initial_state(tmp_path / "état 1.h5", (x, y, z), rho=rho, u=(y, 0, np.sin(np.pi * x)),
                        B=(y, 0.25, 1), scalars={"dye": x * y})
    outcome = simulate("-grid 12,9\n-domain 0,2,-1,1\n-bc_y outflow\n-initial_file état 1.h5\n-p 3 + y\n",
                       t_end=0.01, ranks=3)
    start = outcome.run[0]
    assert outcome.stderr == "" and np.array_equal(start["rho"], rho)
    assert np.allclose(start["p"], 3 + y, rtol=1e-15) and np.allclose(start["dye"], x * y, rtol=1e-15)
    assert np.allclose(start["ux"], y, atol=1e-15) and np.allclose(start["By"], 0.25, rtol=1e-15)
    again = simulate(outcome.directory / "options.opts", ranks=3)
    assert np.array_equal(again.run.checkpoint["energy"], outcome.run.checkpoint["energy"])


def test_a_snapshot_moves_to_another_grid_at_second_order(simulate):
    errors = []
    for source, target, ranks in (((16, 16, 16), (23, 12, 20), 1), ((32, 32, 32), (46, 24, 40), 4)):
        snapshot = simulate(CUBE, grid=source, snapshot_precision="single").run.snapshot_paths[0]
        run = simulate(EXACT, grid=target, initial_file=snapshot, ranks=ranks).run
        assert run.history["max_div_b"][0] < 1e-13
        assert run.checkpoint["bx"].mean() == pytest.approx(0.5, abs=1e-3)
        errors.append(np.array([error["l2"] for error in run.summary["errors"].values()]))
    assert errors[0].size == 4 and np.all(errors[0] / errors[1] > 3.5)


@pytest.mark.parametrize("sides, ranks, words", [
    ("wall", 1, []), ("outflow", 4, []), ("wall,fixed", 2, ["-projection_pc_type", "multigrid"])])
def test_the_divergence_is_taken_out_between_boundaries(simulate, tmp_path, sides, ranks, words):
    x, y, z = nodes((20, 14), periodic=False)
    # A field along the sides, plus the gradient of cos(pi x) cos(pi y).
    along = np.sin(np.pi * x) * np.cos(2 * np.pi * y) * 2, -np.cos(np.pi * x) * np.sin(2 * np.pi * y)
    gradient = np.sin(np.pi * x) * np.cos(np.pi * y), np.cos(np.pi * x) * np.sin(np.pi * y)
    write_initial_state(tmp_path / "b.h5", (x, y, z), B=(along[0] + gradient[0], along[1] + gradient[1], 0))
    outcome = simulate("-grid 31,27\n-rho 1\n-p 1\n-initial_file b.h5\n-exact_bx 2*sin(pi*x)*cos(2*pi*y)\n",
                       *words, t_end=0, bc_x=sides, bc_y=sides, ranks=ranks)
    assert "B had a divergence" in outcome.stderr
    assert outcome.run.history["max_div_b"][0] < 1e-13
    assert outcome.run.summary["errors"]["bx"]["l2"] < 0.01
    assert abs(outcome.run.checkpoint["bx"][..., [0, -1]]).max() < 1e-15


def test_a_shock_does_not_ring_and_spreads_along_a_new_axis(simulate, tmp_path):
    x, y, z = nodes((10,), periodic=False)
    write_initial_state(tmp_path / "tube.h5", (x, y, z), rho=np.where(x < 0.45, 1, 1e-6), p=1)
    outcome = simulate("-grid 37,4\n-bc_x outflow\n-rho 5\n-initial_file tube.h5\n-t_end 0\n")
    rho = outcome.run[0]["rho"][0]
    assert "takes the place of -rho" in outcome.stderr
    assert np.all(rho == rho[0]) and np.all(np.diff(rho[0]) <= 0) and (rho.max(), rho.min()) == (1, 1e-6)


def test_the_same_options_restart_the_run(simulate, tmp_path):
    x, y, z = nodes((8, 8))
    write_initial_state(tmp_path / "b.h5", (x, y, z), B=(np.sin(2 * np.pi * y), 0, 0), scalars={"dye": x})
    problem = "-grid 8,8\n-rho 1\n-p 1\n-initial_file b.h5\n-projection_ksp_rtol 1e-9\n-t_end 1\n"
    for steps in (1, 2):
        run = simulate(problem, restart="auto", max_steps=steps, output="chain").run
    assert (run.summary["first_step"], run.summary["steps"]) == (1, 2)


def damage(name, change):
    def apply(file):
        values = change(file.pop(name)[()])
        if values is not None:
            file[name] = values
    return apply


@pytest.mark.parametrize("change, reason", [
    (damage("rho", lambda rho: rho.T), "has the shape (8, 6, 1), but /z, /y and /x call for (1, 6, 8)"),
    (damage("rho", lambda rho: np.where(rho > 1.8, np.nan, rho)), "is not finite at x = 0.875"),
    (damage("rho", lambda rho: rho - 1), "density must be positive"),
    (damage("x", lambda x: 2 * x), "does not match -domain"),
    (damage("y", lambda y: None), "no list of coordinates /y"),
])
def test_a_bad_file_is_refused(simulate, tmp_path, change, reason):
    x, y, z = nodes((8, 6))
    write_initial_state(tmp_path / "bad.h5", (x, y, z), rho=1 + x)
    with h5py.File(tmp_path / "bad.h5", "r+") as file:
        change(file)
    said = simulate("-initial_file bad.h5\n-grid 8,6\n-p 1\n-t_end 0\n", ranks=2, expect=2).stderr
    assert said.count("case_0.opts:1: -initial_file: ") == 1 and reason in said


def test_a_file_that_is_not_hdf5_is_refused(simulate):
    said = simulate("-initial_file case_0.opts\n-grid 8\n-t_end 0\n", expect=2).stderr
    assert "-initial_file: cannot read" in said and said.count("\n") == 1
