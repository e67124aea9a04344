"""The initial state on stretched and curved grids."""
import numpy as np
import pytest
from run_support import the_error

import fvfeec

GAS = "-rho 1\n-p 1\n-t_end 0\n"
ROD = GAS + "-coordinates cylindrical\n-grid 16,1,8\n-bc_x axis,wall\n-stretch_x s + s^2\n"
RING = GAS + "-coordinates cylindrical\n-grid 12,16\n-domain 1,2,0,2*pi\n-bc_x wall\n"
SHELL = GAS + "-coordinates spherical -grid 16,24 -domain 1,3,0,pi -bc_x wall -bc_y axis -stretch_x 3^s\n"


def test_a_potential_that_grows_across_a_stretched_period_gives_a_uniform_field(simulate):
    run = simulate(GAS, ranks=2, grid=(8, 12), stretch_y="s + 0.1*sin(2*pi*s)", az="2*y - 3*x").run
    state = run.checkpoint
    assert state["bx"] == pytest.approx(2, abs=1e-13) and state["by"] == pytest.approx(3, abs=1e-13)


@pytest.mark.parametrize("problem, field", [
    (RING, {"bx": "1/x"}), (RING, {"az": "y"}), (SHELL, {"bx": "1/x^2"}),
    (SHELL, {"az": "(1 - cos(y))/(x*sin(y))", "domain": "1,3,0,pi/2", "bc_y": "axis,wall"})])
def test_a_radial_field_has_no_divergence(simulate, problem, field):
    outcome = simulate(problem, **field)
    state = outcome.run.checkpoint
    power = 2 if problem is SHELL else 1
    assert state["bx"] == pytest.approx(state.mesh("bx")[0] ** -power, rel=1e-12)
    assert outcome.run.history["max_div_b"][0] < 1e-12 and "warning" not in outcome.stderr


def test_the_current_on_the_axis_is_that_of_the_field_around_it(simulate):
    run = simulate(ROD, ranks=2, by="3*x", ay="x/2", uy="2*x", profile_x_axial="jz",
                   profile_x_across="abs(jx) + abs(jy)").run
    assert run.checkpoint["bz"] == pytest.approx(1, abs=1e-13)
    assert run.profile("axial").values[0] == pytest.approx(6, abs=1e-12)
    assert run.profile("across").values[0] == pytest.approx(0, abs=1e-11)
    start = run[0]
    assert not start["B"][:, :, 0, :2].any() and not start["u"][:, :, 0, :2].any()
    assert start["vorticity"] == pytest.approx(np.broadcast_to([0, 0, 4], start["u"].shape), abs=1e-12)


def test_the_current_along_both_poles_points_one_way(simulate):
    run = simulate(SHELL, ranks=2, bz="x*sin(y)", profile_y_up="jx*cos(y) - jy*sin(y)").run
    assert run.profile("up").values[0] == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize("problem, options, message", [
    (ROD, {"ay": "1/x"}, "-ay: must vanish on the axis"),
    (ROD, {"ay": "sin(x)/x"}, "does not tend to 0 at x = 0"),
    (ROD, {"bx": 1}, "-bx: must vanish on the axis"),
    (ROD, {"ey": 2}, "-ey: must vanish on the axis, where this component has no direction, but is 2"),
    (SHELL, {"az": "y"}, "but is 3.14159 at x = 1, y = 3.14159"),
    (RING, {"bx": 1}, "-bx: the field has a divergence")])
def test_a_field_that_cannot_be_is_refused(simulate, problem, options, message):
    assert message in the_error(simulate(problem, ranks=1 + (problem is SHELL), expect=2, **options))


@pytest.mark.parametrize("gas", ["-rho 1/x^2\n-p 1\n", "-temperature 1 + 1/x\n-p 1\n"])
def test_a_hydrostatic_shell_stays_at_rest(simulate, gas):
    outcome = simulate(SHELL.replace(GAS, gas), ranks=2, grid=(16, 6), gx="-3/x^2", hydrostatic=True,
                       t_end=0.5, dt=0.1)
    last = outcome.run[-1]
    assert np.ptp(last["p"]) > 0.9 and abs(last["u"]).max() < 1e-12
    assert "-hydrostatic" not in outcome.stderr


def test_a_state_that_does_not_close_around_the_circle_warns(simulate):
    assert "does not fit the periodic box" in simulate(RING, az="x*cos(y/2)").stderr
    assert "warning" not in simulate(RING, az="x*sin(y)", ux="cos(y)*(x - 1)*(2 - x)").stderr


@pytest.mark.parametrize("problem, field, other_grid", [
    (SHELL, {"az": "sin(y)/x^2"}, {"grid": (20, 20), "stretch_x": "s + s^2"}),
    (ROD, {"ay": "x*(2 + cos(2*pi*z)*exp(-4*x^2))", "grid": (16, 1, 24), "stretch_z": "s + 0.05*sin(2*pi*s)"},
     {"grid": (20, 1, 20), "stretch_z": "s"})])
def test_a_snapshot_starts_a_run_on_another_grid(simulate, problem, field, other_grid):
    gas = {"rho": "1 + x^2"}
    source = simulate(problem, **gas, **field).run[0]
    wanted = simulate(problem, **gas, **(field | other_grid)).run.checkpoint
    run = simulate(problem, ranks=2, initial_file=source.path, **other_grid).run
    assert run.checkpoint["rho"] == pytest.approx(wanted["rho"], rel=1e-12)
    error = sum((wanted.volumes(b) * (run.checkpoint[b] - wanted[b]) ** 2).sum() for b in ("bx", "by", "bz"))
    assert np.sqrt(error / (2 * run.history["magnetic"][0])) < 0.02
    assert run.history["max_div_b"][0] < 1e-11


def test_a_stretched_period_must_match_the_box(simulate):
    source = simulate(GAS, grid=4, stretch_x="s^4", rho="1 + x").run[0]
    started = simulate(GAS, grid=4, stretch_x="s^4", initial_file=source.path).run[0]
    assert np.array_equal(started["rho"], source["rho"])
    refused = simulate(GAS, grid=4, domain="0,0.6", initial_file=source.path, expect=2)
    assert "does not match -domain" in the_error(refused)


def test_a_file_is_in_the_coordinates_of_the_run_unless_it_names_others(simulate, tmp_path):
    x, y, _ = nodes = fvfeec.nodes((12, 16), (1, 2, 0, 2 * np.pi), (False, True))
    fvfeec.write_initial_state(tmp_path / "own.h5", nodes, B=(1 / x + 0.3 * np.cos(y), 0, 0))
    outcome = simulate(RING, initial_file=tmp_path / "own.h5")
    assert "B had a divergence" in outcome.stderr and outcome.run.history["max_div_b"][0] < 1e-12
    refused = simulate(RING, coordinates="cartesian", initial_file=outcome.run[0].path, expect=2)
    assert "is cylindrical, and -coordinates is cartesian" in the_error(refused)
