"""The files of stretched and curved grids, and what the Python package makes of them."""
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np
import pytest
from run_support import arrays, assert_consistent, results, the_error

import fvfeec
from fvfeec import derived, plot
from fvfeec.section import Section

COMMON = "-p 2\n-scalar_dye x\n-dt 0.01\n-t_end 0.04\n-history_integral_own rho*x\n-history_mean_one 1\n"
# In each, rho is 3 + X + Z/2 where phi has cells, and otherwise 3 + Z/2. B is uniform along Z.
PROBLEMS = {
    "disc": """
        -coordinates cylindrical  -grid 8,12,4  -domain 0.5,1.5,-pi,pi,0,1  -bc_x wall  -bc_z fixed
        -stretch_x 3^s  -stretch_y s + 0.05*sin(2*pi*s)
        -rho 3 + x*cos(y) + z/2  -uy x/2  -bz 1
        -slice_flat z=0.3  -slice_half y=3  -slice_drum x=1.2
        """,
    "shell": """
        -coordinates spherical  -grid 12,16  -domain 0.5,1.5,0,pi  -bc_x fixed  -bc_y axis  -stretch_x 3^s
        -rho 3 + x*cos(y)/2  -uz x*sin(y)/2  -az x*sin(y)/2
        """,
    "rod": """
        -coordinates cylindrical  -grid 8,1,6  -bc_x axis,wall  -bc_z fixed  -stretch_z s + s^2
        -rho 3 + z/2  -uy x/2  -bz 1
        """,
}


@pytest.fixture(scope="module")
def runs(simulate_once):
    ranks = {"disc": {"ranks": 2, "da_processors_y": 2}}
    return {name: simulate_once(COMMON + problem, **ranks.get(name, {})).run
            for name, problem in PROBLEMS.items()}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_packages_integrals_are_the_historys(runs, name):
    run = runs[name]
    last, state, row = run[-1], run.checkpoint, {key: column[-1] for key, column in run.history.items()}
    assert last.integral("rho") == pytest.approx(row["mass"], rel=1e-13)
    assert last.integral(last["rho"] * last.mesh()[0]) == pytest.approx(row["own"], rel=1e-13)
    assert row["one"] == pytest.approx(1, rel=1e-14)
    magnetic = sum((state.volumes(b) * state[b] ** 2).sum() / 2 for b in ("bx", "by", "bz"))
    assert magnetic == pytest.approx(row["magnetic"], rel=1e-13)
    start = run[0]
    x, y, _ = start.cartesian_mesh()
    spin = start.integral(start["rho"] * (x**2 + y**2) / 2)
    assert run.history["angular_momentum"][0] == pytest.approx(spin, rel=0.01)


def drawn(series):
    """The first entry of an XDMF series, by the names that a viewer shows."""
    grid = ElementTree.parse(series).find("Domain/Grid/Grid")
    found = {}
    for part in [grid.find("Geometry"), *grid.findall("Attribute")]:
        item = part.find("DataItem")
        name, dataset = item.text.split(":")
        with h5py.File(series.with_name(name)) as file:
            values = found[part.get("Name", "points")] = file[dataset][()]
        assert item.get("Dimensions").split() == list(map(str, values.shape))
        assert grid.find("Topology").get("Dimensions").split() == list(map(str, values.shape[:3]))
    return found


@pytest.mark.parametrize("name, series, is_closed", [
    ("disc", "snapshots", True), ("disc", "slice_flat", True), ("shell", "snapshots", False),
    ("rod", "snapshots", False)])
def test_a_viewer_is_given_true_places_and_directions(runs, name, series, is_closed):
    view = drawn(runs[name].directory / f"{series}.xmf")
    assert sorted(view) == ["B", "dye", "p", "points", "rho", "u"]
    x, y, z = np.moveaxis(view["points"], -1, 0)
    assert view["rho"] == pytest.approx(3 + is_closed * x + z / 2)
    assert view["u"] == pytest.approx(np.stack([-y / 2, x / 2, 0 * z], axis=-1), abs=1e-13)
    assert view["B"] == pytest.approx(np.broadcast_to([0, 0, 1], view["B"].shape), abs=0.05)
    if is_closed:
        assert all(np.array_equal(values[:, 0], values[:, -1]) for values in view.values())
    else:
        assert not y.any()


def test_slices_and_probes_lie_at_their_places(simulate, runs):
    disc = runs["disc"]
    half, drum = disc.slice("half")[0], disc.slice("drum")[0]
    assert (list(half.y), list(drum.x)) == ([3], [1.2])
    assert drum["dye"] == pytest.approx(1.2) and drum["rho"] == pytest.approx(3 + np.dot(
        np.stack(drum.cartesian_mesh(), axis=-1), [1, 0, 0.5]))
    view = drawn(disc.directory / "slice_half.xmf")
    assert view["points"] == pytest.approx(np.stack(half.cartesian_mesh(), axis=-1))
    assert view["u"] == pytest.approx(half.cartesian("u"))
    with pytest.raises(fvfeec.FvfeecError, match="has no volume"):
        half.integral("rho")
    run = simulate(COMMON + PROBLEMS["rod"], t_end=0, probe_at="0.3,0.45", profile_z_radius="x^2").run
    assert (run.probe("at")["rho"][0], run.probe("at")["uy"][0]) == pytest.approx((3.225, 0.15))
    profile = run.profile("radius")
    assert np.array_equal(profile.coordinates, run[0].z) and profile.values == pytest.approx(0.5, rel=0.01)


def test_the_files_do_not_depend_on_the_ranks(simulate, runs):
    alone = simulate(COMMON + PROBLEMS["disc"], t_end=0).directory
    for path in alone.glob("s*_00000.h5"):
        shared = arrays(runs["disc"].directory / path.name)
        assert all(np.array_equal(values, shared[name]) for name, values in arrays(path).items()), path.name


def test_a_restart_has_the_same_bits_and_refuses_another_grid(simulate, runs):
    problem = COMMON + PROBLEMS["shell"]
    simulate(problem, output="broken", max_steps=2)
    for options, cause in [({"stretch_x": "s"}, "its node 1 lies at x = 0.54"),
                           ({"coordinates": "cylindrical", "bc_y": "wall"}, "it is spherical, and")]:
        assert cause in the_error(simulate(problem, output="broken", restart="auto", expect=2, **options))
    outcome = simulate(problem, output="broken", restart="auto")
    assert results(outcome.directory) == results(runs["shell"].directory)
    assert "checkpoint" not in outcome.stderr
    assert_consistent(outcome.run)


def test_the_curl_has_second_order_up_to_the_poles(simulate):
    errors = []
    for cells in (16, 32):
        start = simulate(COMMON + PROBLEMS["shell"], t_end=0, grid=(cells, cells)).run[0]
        r, theta, _ = start.mesh()
        # In space this is (-Y Z, X Z, X^2 + Y^2).
        up, around = (r * np.sin(theta)) ** 2, r**2 * np.sin(theta) * np.cos(theta)
        curl = derived.curl(start, np.stack([up * np.cos(theta), -up * np.sin(theta), around], axis=-1))
        x, _, z = start.cartesian_mesh()
        exact = np.stack([-x, -2 * x, 2 * z], axis=-1)
        errors.append(abs(start.geometry.cartesian_vector(curl) - exact).max())
    assert errors[1] < errors[0] / 3.5


def test_a_spectrum_is_taken_along_even_straight_axes_only(simulate, runs):
    options = {"t_end": 0, "bc_z": "periodic", "rho": 2, "uy": "x*sin(2*pi*z)"}
    start = simulate(COMMON + PROBLEMS["rod"], stretch_z="s", **options).run[0]
    mean = start.integral(start["uy"] ** 2) / start.volumes.sum()
    assert fvfeec.spectrum(start)["kinetic"] == pytest.approx([0, mean, 0, 0], abs=1e-14)
    with pytest.raises(fvfeec.FvfeecError, match="is stretched along z"):
        fvfeec.spectrum(simulate(COMMON + PROBLEMS["rod"], **options).run[0])
    with pytest.raises(fvfeec.FvfeecError, match="an angle has no one wave number"):
        fvfeec.spectrum(runs["disc"][0])


def test_plots_have_the_true_shape_and_field_lines(runs):
    shell = runs["shell"][0]
    flux = plot.flux_function(Section(shell))
    assert flux - flux[0, 0] == pytest.approx(shell.cartesian_mesh()[0][0] ** 2 / 2, abs=0.03)
    for snapshot, labels, view in [(shell, ("R", "z"), (0, 1.5, -1.5, 1.5)),
                                   (runs["disc"][0], ("X", "Y"), (-1.5, 1.5, -1.5, 1.5)),
                                   (runs["rod"][0], ("R", "z"), (0, 1, 0, 1))]:
        axes = plot.snapshot_figure(snapshot).axes[0]
        assert (axes.get_xlabel(), axes.get_ylabel()) == labels and axes.get_aspect() == 1
        assert axes.axis() == pytest.approx(view, abs=1e-3)
