"""Walls: closed boxes, line tying, and walls that move or hold a temperature."""
import numpy as np
import pytest

from numerics import SCHEMES, TIGHT, difference, drift, error, line, orders

KINDS = ("wall", "noslip")
DISSIPATION = {"viscosity": 0.01, "resistivity": 0.02, "conductivity": 0.01}

# No symmetry. The potential gives no normal field, so that -let_through alone decides about it.
BOX = """
-let_through 0
-rho 1 + 0.3*sin(3*x + 2*y + z)
-p 2 + 0.3*cos(2*x - 3*y + 2*z)
-ux 0.5*sin(pi*x)*cos(2*y + z)
-uy 0.4*sin(pi*y)*cos(3*x + 0.5)
-uz 0.3*sin(pi*(z + flat/2))*cos(x + 2*y)
-az 0.2*sin(pi*x)*sin(pi*y)*(1 + x + z/2)
-bx through*0.7
-by through*(0.2 + 0.3*x)
-bz through*0.5 + flat*0.3*cos(2*x + y)
-t_end 0.5
"""


def box(kind, cells):
    sides = {f"bc_{axis}": kind for axis in "xyz"[:len(cells)]}
    return {"grid": cells, "let_flat": int(len(cells) == 2), **sides}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("cells, through, dissipation", [
    ((19, 14), 0, {}), ((19, 14), 1, DISSIPATION), ((10, 9, 8), 1, {}), ((10, 9, 8), 0, DISSIPATION)],
    ids=["2d-along-ideal", "2d-through-dissipative", "3d-through-ideal", "3d-along-dissipative"])
def test_a_closed_box_conserves(simulate, kind, scheme, cells, through, dissipation):
    run = simulate(BOX, **box(kind, cells), scheme=scheme, let_through=through, **dissipation).run
    history = run.history
    assert drift(history, "kinetic") > 0.1
    assert drift(history, "mass") < 1e-12
    assert drift(history, "energy") < 1e-12
    assert history["max_div_b"].max() < 1e-12
    assert not history["retries"].any()
    for axis, name in enumerate("xyz"[:len(cells)]):
        first, last = (np.take(run[n][f"B{name}"], (0, -1), axis=2 - axis) for n in (0, -1))
        assert abs(last - first).max() < 1e-13
        assert abs(np.take(run[-1][f"u{name}"], (0, -1), axis=2 - axis)).max() < 1e-13


@pytest.mark.parametrize("kind, cells, ranks, physics", [
    ("wall", (19, 14), 4, {}),
    ("noslip,wall", (19, 14), 3, {"scheme": "theta", **DISSIPATION}),
    ("wall,noslip", (10, 9, 8), 8, {**DISSIPATION, "wall_velocity_y_high": (0.2, 0, 0.1),
                                    "wall_temperature_x_low": 3, "gy": "-1 - x", "scalar_dye": "x*y"}),
    ("fixed,outflow", (19, 14), 4, {"resistivity": 0.02})])
def test_ranks_agree_in_a_box_with_sides(simulate, kind, cells, ranks, physics):
    one, many = (simulate(BOX, **box(kind, cells), let_through=1, max_steps=4, ranks=n, **physics,
                          **TIGHT).run
                 for n in (1, ranks))
    assert difference(one, many) < 1e-9


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_slip_wall_is_a_mirror(simulate, scheme):
    symmetric = """
    -rho 1 + 0.3*cos(pi*x)*cos(2*pi*y)
    -p 2 + 0.5*cos(2*pi*x)*cos(pi*y)
    -ux 0.6*sin(pi*x)*cos(pi*y)
    -uy 0.4*sin(2*pi*y)*(1.5 + cos(pi*x))
    -az 0.3*sin(pi*x)*sin(pi*y) + 0.1*sin(2*pi*x)*sin(pi*y)
    -bz 0.5 + 0.2*cos(pi*x)
    -t_end 0.3
    """
    options = {"scheme": scheme, "dt": 0.01, **DISSIPATION, **TIGHT}
    walled = simulate(symmetric, grid=(16, 12), bc_x="wall", bc_y="wall", **options).run[-1]
    doubled = simulate(symmetric, grid=(32, 24), domain=(0, 2, 0, 2), **options).run[-1]
    for name in ("rho", "p", "u", "B"):
        assert abs(walled[name] - doubled[name][:, :13, :17]).max() < 1e-9


@pytest.mark.parametrize("kind", KINDS)
def test_an_alfven_wave_stands_between_the_walls_that_tie_it(simulate, kind):
    wave = """
    -rho 1
    -p 100
    -bx 1
    -uy 1e-3*sin(pi*x)
    -exact_uy 1e-3*sin(pi*x)*cos(pi*t)
    -exact_by 1e-3*cos(pi*x)*sin(pi*t)
    -dt_speed alfven
    -t_end 1.25
    """
    runs = [simulate(wave, grid=n, bc_x=kind).run for n in (16, 32)]
    for name in ("uy", "by"):
        errors = [error(run, name) for run in runs]
        assert errors[-1] < 1e-5
        assert orders(errors) > 1.8


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_tied_lines_reverse_a_flow_along_the_walls(simulate, kind, scheme):
    history = simulate("-grid 64\n-rho 1\n-p 100\n-bx 1\n-uy 0.01\n-dt_speed alfven\n-t_end 1\n",
                       bc_x=kind, scheme=scheme).run.history
    # Fronts from both walls stop the gas, meet at t = 1/2, and send it back.
    assert np.interp((0.25, 0.75), history["time"], history["momentum_y"]) == pytest.approx(
        (0.005, -0.005), abs=3e-4)


def test_a_slip_wall_without_a_field_through_it_lets_the_gas_slide(simulate):
    last = simulate("-grid 16\n-bc_x wall\n-rho 1\n-p 1\n-by 1\n-uy 0.3\n-uz 0.2\n-t_end 1\n",
                    **DISSIPATION).run[-1]
    assert abs(last["u"] - (0, 0.3, 0.2)).max() < 1e-13


SLIDING = "-grid 128\n-bc_x noslip\n-rho 4\n-p 1000\n-bx 2\n-dt_speed alfven\n-t_end 0.5\n"
RINGS = pytest.mark.xfail(strict=True, reason="a sharp Alfven front leaves ripples of 1%, with no wall too")


@pytest.mark.parametrize("scheme, within", [("theta", 0.005), ("imex", 0.015),
                                            pytest.param("imex", 0.005, marks=RINGS)])
def test_the_wave_of_a_sliding_wall_is_right_at_every_point(simulate, scheme, within):
    last = simulate(SLIDING, wall_velocity_x_low=(0, 0.1, 0), scheme=scheme).run[-1]
    assert line(last, "uy")[last.x < 0.25] == pytest.approx(0.1, rel=within)
    assert line(last, "By")[last.x < 0.25] == pytest.approx(-0.2, rel=within)


@pytest.mark.parametrize("field, top", [(10, "wall"), (100, "wall"), (10, "outflow")])
def test_a_sheared_arcade_rests_on_its_wall(simulate, field, top):
    """Its sampling is off balance by the grid's error. What that stirs up must die down."""
    run = simulate("sides/sheared_arcade", grid=(32, 32), let_b=f"{field}*exp(-l*y)", bc_y=f"wall,{top}",
                   t_end=16).run
    kinetic = run.history["kinetic"]
    assert kinetic[-1] < 0.1 * kinetic.max()
    assert abs(run[-1]["u"]).max() < 3e-4 * field
    assert abs(run[-1]["rho"] - 1).max() < 0.03


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_sliding_wall_launches_an_alfven_wave_and_pays_for_it(simulate, scheme):
    run = simulate(SLIDING, wall_velocity_x_low=(0, 0.1, 0), scheme=scheme).run
    last, energy = run[-1], run.history["energy"]
    behind, ahead = last.x < 0.25, last.x > 0.8
    assert line(last, "uy")[behind].mean() == pytest.approx(0.1, rel=0.005)
    assert line(last, "By")[behind].mean() == pytest.approx(-0.2, rel=0.005)
    assert abs(line(last, "uy")[ahead]).max() < 1e-3
    assert energy[-1] - energy[0] == pytest.approx(2 * 0.2 * 0.1 * 0.5, rel=0.02)  # Bx By U t


@pytest.mark.parametrize("kind, name, shape, physics", [
    ("noslip", "uy", "sin", "viscosity"), ("wall", "uy", "cos", "viscosity"),
    ("wall", "by", "cos", "resistivity"), ("noslip", "bz", "cos", "resistivity")])
def test_modes_decay_between_walls_at_second_order(simulate, kind, name, shape, physics):
    mode = f"0.01*{shape}(pi*x)"
    options = {name: mode, f"exact_{name}": f"{mode}*exp(-0.05*pi^2*t)", physics: 0.05}
    runs = [simulate("-rho 1\n-p 1e4\n", t_end=1, grid=n, bc_x=kind, dt_max=1 / n, **options).run
            for n in (16, 32)]
    errors = [error(run, name) for run in runs]
    assert errors[-1] < 1e-5
    assert orders(errors) > 1.8


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_stream_that_hits_a_wall_sends_back_the_exact_shock(simulate, scheme):
    gamma, inflow = 1.4, 3
    last = simulate("-grid 200\n-bc_x wall,outflow\n-rho 1\n-p 1\n-t_end 0.5\n",
                    gamma=gamma, ux=-inflow, scheme=scheme).run[-1]
    piston = (gamma + 1) / 4 * inflow
    shock = piston + np.sqrt(piston**2 + gamma)  # relative to the stream
    behind = (last.x > 0.1) & (last.x < 0.5 * (shock - inflow) - 0.1)
    assert line(last, "rho")[behind] == pytest.approx(shock / (shock - inflow), rel=0.02)
    assert line(last, "p")[behind] == pytest.approx(1 + shock * inflow, rel=0.02)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_walls_keep_the_long_step(simulate, kind, scheme):
    vortex = """
    -grid 32,32
    -domain -5,5,-5,5
    -let_g exp((1 - x^2 - y^2)/2)/(2*pi)
    -rho 1
    -p 1e4 - (x^2 + y^2)*g^2/2
    -ux -y*g
    -uy x*g
    -az g
    -bz 100
    -t_end 20
    """
    walled = simulate(vortex, bc_x=kind, bc_y=kind, scheme=scheme).run.history
    periodic = simulate(vortex, scheme=scheme).run.history
    assert walled["courant"].max() > 300
    assert walled["step"][-1] <= periodic["step"][-1] + 1
    assert walled["kinetic"][-1] == pytest.approx(periodic["kinetic"][-1], rel=0.01)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("kind, resistivity", [("wall", 0), ("wall", 1e-3), ("noslip", 1e-3)])
def test_noise_dies_out_in_a_strong_field_through_all_walls(simulate, scheme, kind, resistivity):
    noise = {f"u{axis}": f"1e-8*random({seed})" for seed, axis in enumerate("xyz")}
    history = simulate("-grid 12,10\n-rho 1 + 0.3*sin(3*x + y)\n-p 100\n-bx 20\n-by 10\n-bz 15\n-t_end 8\n",
                       bc_x=kind, bc_y=kind, dt=0.1, resistivity=resistivity, scheme=scheme,
                       **noise).run.history
    assert history["courant"].max() > 50
    assert history["kinetic"][-1] < 1e-3 * history["kinetic"][0]


def test_a_resistive_slip_wall_brakes_as_the_inside_does(simulate):
    """With no stress on the walls, Hartmann's force drives the whole channel at g eta / B^2."""
    last = simulate("hartmann", grid=12, bc_x="wall", dt_max=0.004, t_end=8).run[-1]
    assert line(last, "uy") == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_lid_drives_a_cavity(simulate, scheme):
    """The lid meets still walls in two corners. At Re = 100 the return flow peaks at 0.21 of its speed."""
    run = simulate("-grid 24,24\n-rho 1\n-p 300\n-viscosity 0.01\n-t_end 12\n", bc_x="noslip", bc_y="noslip",
                   wall_velocity_y_high=(1, 0, 0), scheme=scheme).run
    assert run[-1]["ux"][0, :, 12].min() == pytest.approx(-0.21, rel=0.1)
    assert drift(run.history, "mass") < 1e-12
    assert not run.history["retries"].any()
