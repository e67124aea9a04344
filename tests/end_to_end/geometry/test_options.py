"""What the options of stretched and curved grids give, refuse and record."""
import numpy as np
import pytest
from run_support import the_error

BOX = "-grid 8\n-rho 1\n-p 1\n-t_end 0\n"
ROD = "-coordinates cylindrical -bc_x axis,wall "
RING = "-coordinates cylindrical -bc_x wall -domain 1,2 "
SHELL = "-coordinates spherical -grid 8,8 -bc_x wall -domain 1,2,0,pi -bc_y axis "

REFUSED = [
    ("-stretch_x s*(1.5-s)", "increase with s, but goes from 0.5625 at s = 0.75 to 0.546875 at s = 0.875"),
    ("-stretch_x log(s)", "is not finite at s = 0"),
    ("-let_a t -stretch_x s+a", "must be a formula of s"),
    ("-domain 1,2 -stretch_x s^20", "cannot resolve the cell of width 0 at x = 1"),
    ("-stretch_x s^2 -scheme theta", "-stretch_x: is for -scheme imex only"),
    (RING + "-scheme theta", "cylindrical is for -scheme imex only"),
    (RING + "-domain -1,1", "the radius, which cannot be negative"),
    (RING + "-grid 8,8 -domain 1,2,0,360", "phi, which can span at most 2 pi"),
    (RING + "-bc_x periodic", "the radius, which cannot be periodic"),
    (RING + "-grid 1,8 -bc_x periodic", "the radius, which needs more than one cell"),
    (RING + "-rotation 1,0,0", "OX and OY must be 0, since they vary with phi, which has one cell"),
    (RING + "-grid 8,8 -domain 1,2,0,pi -rotation 0,1,0", "repeats after less than 2 pi"),
    (RING + "-history_mean_angular_momentum rho", "is a built-in column"),
    ("-bc_x axis,wall", "an axis needs -coordinates cylindrical or spherical"),
    (ROD + "-domain 1,2", "an axis lies where the radius is zero, but x_low is at x = 1"),
    (ROD + "-bc_x axis", "so write -bc_x axis,wall"),
    (ROD + "-bc_x outflow", "x_low lies at radius 0, and has no area; write -bc_x axis,outflow"),
    (ROD + "-grid 8,1,8 -bc_z axis", "only x, the radius, can end on an axis"),
    (ROD + "-grid 8,8,8", "includes the axis, R = 0, which works only where nothing varies around it"),
    (ROD + "-wall_temperature_x_low 1", "only a wall or noslip side has a temperature, and x_low is axis"),
    (SHELL + "-domain 1,2,0,4", "theta, which must lie from 0 to pi"),
    (SHELL + "-domain 1,2,0,3", "an axis lies where theta is 0 or pi, but y_high is at y = 3"),
    (SHELL + "-bc_y axis,wall", "y_high lies at a pole"),
    (SHELL + "-domain 1,2,1,2 -bc_y periodic", "theta, which cannot be periodic"),
    (SHELL + "-grid 8,8,8", "includes a pole"),
    (SHELL + "-domain 0,1,0,pi -bc_x axis,wall", "includes the centre, r = 0"),
]


@pytest.mark.parametrize("words, message", REFUSED)
def test_refusals_name_their_cause(simulate, words, message):
    assert message in the_error(simulate(BOX, *words.split(), expect=2))


def test_the_nodes_follow_the_stretching_and_the_resolved_options_repeat_it(simulate):
    first = simulate(BOX, grid=(8, 6), domain="0.1,0.7,-1,2", bc_x="wall", let_s=5, let_k="s - 3",
                     stretch_x="exp(k*s)", stretch_y="s + 0.1*sin(2*pi*s)", rho="s + x*y")
    start = first.run[0]
    s = np.arange(9) / 8
    assert start.x == pytest.approx(0.1 + 0.6 * np.expm1(2 * s) / np.expm1(2), abs=1e-15)
    assert (start.x[0], start.x[-1]) == (0.1, 0.7)
    s = np.arange(6) / 6
    assert start.y == pytest.approx(-1 + 3 * (s + 0.1 * np.sin(2 * np.pi * s)), abs=1e-15)
    x, y, _ = start.mesh()
    assert start["rho"] == pytest.approx(5 + x * y, abs=1e-15)
    again = simulate(first.directory / "options.opts").run[0]
    assert again.path.read_bytes() == start.path.read_bytes()


def test_an_even_stretching_leaves_a_uniform_grid_and_an_idle_one_warns(simulate):
    outcome = simulate(BOX, stretch_x="3*s - 1", stretch_z="s^2", scheme="theta")
    assert outcome.run[0].attributes["format_version"] == 1
    assert "-stretch_z: has no effect, since -grid has one cell along z" in outcome.stderr


def test_angles_with_one_cell_stand_for_the_whole_sphere(simulate):
    run = simulate(BOX, coordinates="spherical", bc_x="axis,wall", domain="0,2,0,0,7,7", rho="y + z").run
    assert run[0]["rho"] == pytest.approx(np.pi / 2)
    assert run.history["mass"][0] == pytest.approx(np.pi / 2 * 4 / 3 * np.pi * 8, rel=1e-14)


@pytest.mark.parametrize("words, end", [(SHELL + "-domain 1,2,0,3.14159", np.pi),
                                        (RING + "-grid 8,8 -domain 1,2,0,6.28319", 2 * np.pi)])
def test_six_digits_stand_for_pi(simulate, words, end):
    assert simulate(BOX, *words.split()).run[0].attributes["domain"][3] == end


def test_a_cartesian_run_may_name_a_column_angular_momentum(simulate):
    assert simulate(BOX, history_mean_angular_momentum="3*rho").run.history["angular_momentum"][0] == 3
