"""Sides that move, heat, insulate or feed the box by formulas of place and time, against exact answers."""
import re

import numpy as np
import pytest

from numerics import SCHEMES, TIGHT, difference, error, line, orders
from run_support import assert_consistent, results, the_error

SIDES = ("x_low", "x_high", "y_low", "y_high", "z_low", "z_high")
# Between them, tests that take turns with these two reach every side.
SOME_SIDES = pytest.mark.parametrize("side, scheme", [
    ("x_low", "imex"), ("y_high", "imex"), ("z_low", "theta")])
OTHER_SIDES = pytest.mark.parametrize("side, scheme", [
    ("y_low", "imex"), ("z_high", "imex"), ("x_high", "theta")])
HALF_A_CELL_AHEAD = pytest.mark.xfail(
    strict=True, reason="the gas's state from a fixed side runs half a cell ahead, which is first order")


def axes(side):
    """The axis across a side, and the two along it."""
    return ("xyz" * 2)["xyz".index(side[0]):][:3]


def slab(text, side, cells, kinds, across=1):
    """Turns a problem in the unit box so that it is driven from `side`.

    In the text, {near} and {far} are that side and the opposite one, whose kinds are `kinds`. {n} is the
    axis between them, and {a} and {b} lie along them, with `across` cells along {a}. {s} is the distance
    from the near side, {inward} the sign of its direction, and {v} a vector of length v along {a}.
    """
    n, a, b = axes(side)
    low = side.endswith("low")
    grid = ",".join(str({n: cells, a: across, b: 1}[axis]) for axis in "xyz")
    return f"-grid {grid}\n-bc_{n} {','.join(kinds if low else kinds[::-1])}\n" + text.format(
        n=n, a=a, b=b, near=side, far=f"{n}_{'high' if low else 'low'}", s=n if low else f"(1 - {n})",
        inward="(1)" if low else "(-1)", v=",".join("v" if axis == a else "0" for axis in "xyz"))


def assert_converges(runs, name, bound, order=1.8, norm="l2"):
    errors = [error(run, name, norm) for run in runs]
    assert errors[-1] < bound, (name, errors)
    assert orders(errors).min() > order, (name, errors)


# The shipped problems

@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_heat_flux_sets_the_exact_gradient(simulate, scheme):
    run = simulate("sides/heated_wall", scheme=scheme).run
    last = run[-1]
    assert np.diff(line(last, "temperature")) / np.diff(last.x) == pytest.approx(-0.5, rel=0.003)
    assert line(last, "temperature")[-1] == pytest.approx(1, rel=0.003)
    assert run.history["energy_flux_x_low"][-1] == pytest.approx(0.05, rel=1e-9)
    assert run.history["energy_flux_x_high"][-1] == pytest.approx(-0.05, rel=0.003)


def test_slowly_sheared_footpoints_leave_the_field_force_free(simulate):
    run = simulate("sides/sheared_footpoints", cross_product="orthogonal").run
    assert run.summary["steps"] <= 150
    assert error(run, "bz", "linf") < 0.02 * 30
    assert error(run, "uz", "linf") < 0.02 * 0.1


def test_a_wave_from_a_shaken_wall_leaves_through_an_open_side(simulate):
    run = simulate("sides/driven_alfven_wave").run
    assert error(run, "uy", "linf") < 0.05 * 0.01
    assert error(run, "by", "linf") < 0.05 * 0.01


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_heated_cavity_has_one_pressure_up_to_its_corners(simulate, scheme):
    p = simulate("sides/heated_cavity", grid=(24, 24), t_end=2, scheme=scheme).run[-1]["p"]
    assert np.ptp(p) < 1e-3 * p.mean()


def flow_rate_error(simulate, **options):
    return abs(simulate("sides/shercliff_duct", **options).run.history["momentum_z"][-1] / 0.260785 - 1)


def test_shercliffs_duct_on_a_coarse_grid(simulate):
    """Cells of twice the size may have four times the error."""
    assert flow_rate_error(simulate, grid=(48, 16)) < 4 * 0.015


@pytest.mark.long
def test_shercliffs_duct_carries_the_exact_flow_rate(simulate):
    assert flow_rate_error(simulate, timeout=900) < 0.015


@pytest.mark.long
def test_the_lid_driven_cavity_returns_its_flow_as_botella_and_peyrets(simulate):
    last = simulate("sides/lid_cavity", timeout=900).run[-1]
    assert last["ux"][0, :, 32].min() == pytest.approx(-0.3885698, rel=0.04)


def test_the_braided_loop_takes_the_long_step(simulate):
    outcome = simulate("sides/braided_loop", grid=(16, 16, 8), t_end=0.7)
    history = outcome.run.history
    assert not outcome.stderr and not history["retries"].any()
    assert history["courant"].max() > 50
    assert history["max_div_b"].max() < 1e-10
    assert history["magnetic"][-1] > history["magnetic"][0]


# Walls that move and heat

STOKES = """
-let_k sqrt(2*pi/(2*0.1))
-let_v 0.01*exp(-k*{s})*cos(2*pi*t - k*{s})
-viscosity 0.2
-rho 2
-p 1e4
-u{a} v
-exact_u{a} v
-wall_velocity_{near} {v}
-wall_velocity_{far} {v}
-t_end 0.6
"""


@OTHER_SIDES
def test_stokes_oscillating_wall_is_second_order_in_space(simulate, side, scheme):
    runs = [simulate(slab(STOKES, side, n, ("noslip", "noslip")), scheme=scheme).run for n in (16, 32)]
    assert_converges(runs, f"u{axes(side)[1]}", 3e-5)


def test_stokes_oscillating_wall_is_second_order_in_time(simulate):
    """On one grid the error in space drops out of the differences."""
    runs = [simulate(slab(STOKES, "x_low", 8, ("noslip", "noslip")), dt=dt, **TIGHT).run
            for dt in (0.02, 0.01, 0.005)]
    assert orders([abs(first[-1]["u"] - second[-1]["u"]).max()
                   for first, second in zip(runs, runs[1:])]) > 1.8


# At one pressure, a small change of T diffuses at kappa/(rho gamma cv) = 0.1. It has no mean in the problems
# below, so the pressure stays as it is.
SLOW_GAS = """
-let_kappa 0.1*2.5e6
-conductivity kappa
-cv 1.5e6
-p 1e6
-rho 1/(1 + warmth)
-exact_rho 1/(1 + warmth)
-t_end 0.6
"""


@OTHER_SIDES
def test_a_wave_of_wall_temperature_diffuses_in(simulate, side, scheme):
    wave = SLOW_GAS + """
    -let_warmth 1e-3*exp(-decay*{s})*cos(2*pi*t - lag*{s} + 2*pi*{a})
    -wall_temperature_{near} 1 + warmth
    -wall_temperature_{far} 1 + warmth
    """
    k = np.sqrt((2 * np.pi)**2 + 2j * np.pi / 0.1)
    runs = [simulate(slab(wave, side, n, ("wall", "wall"), across=n), let_decay=k.real, let_lag=k.imag,
                     scheme=scheme).run for n in (12, 24)]
    assert_converges(runs, "rho", 5e-6)


@SOME_SIDES
def test_an_oscillating_heat_flux_diffuses_in(simulate, side, scheme):
    layers = SLOW_GAS + """
    -let_k sqrt(2*pi/(2*0.1))
    -let_s {s}
    -let_warmth 1e-3*(exp(-k*s)*cos(2*pi*t - k*s) - exp(-k*(1 - s))*cos(2*pi*t - k*(1 - s)))
    -let_heat 1e-3*kappa*sqrt(2)*k*(cos(2*pi*t + pi/4) + exp(-k)*cos(2*pi*t - k + pi/4))
    -wall_heat_flux_{near} heat
    -wall_heat_flux_{far} -heat
    """
    runs = [simulate(slab(layers, side, n, ("noslip", "wall")), scheme=scheme).run for n in (16, 32)]
    assert_converges(runs, "rho", 1e-5)


# Insulating walls

INSULATED = "-wall_field_{near} insulating\n-wall_field_{far} insulating\n"


@OTHER_SIDES
def test_a_field_decays_to_its_value_on_insulating_walls(simulate, side, scheme):
    decay = INSULATED + """
    -let_mode 0.01*sin(pi*{s})*exp(-0.05*pi^2*t)
    -resistivity 0.05
    -rho 1
    -p 1e4
    -b{a} mode
    -b{b} 0.02 - mode
    -exact_b{a} mode
    -exact_b{b} 0.02 - mode
    -t_end 1
    """
    runs = [simulate(slab(decay, side, n, ("wall", "noslip")), dt_max=4 / n**2, scheme=scheme).run
            for n in (16, 32)]
    for axis in axes(side)[1:]:
        assert_converges(runs, f"b{axis}", 1e-5)


def test_hartmann_flow_between_insulating_walls(simulate):
    """Not under theta, whose steady state has an error of order dt that hides the walls'."""
    channel = INSULATED + """
    -let_Ha 4
    -let_c 2*{n} - 1
    -resistivity 0.5
    -viscosity 0.5/Ha^2
    -rho 1
    -p 1e6
    -b{n} 1
    -g{a} 2
    -exact_u{a} Ha*(cosh(Ha) - cosh(Ha*c))/sinh(Ha)
    -exact_b{a} sinh(Ha*c)/sinh(Ha) - c
    -t_end 25
    """
    runs = [simulate(slab(channel, "z_low", n, ("noslip", "noslip"))).run for n in (16, 32)]
    for name, peak in (("ux", 3.86), ("bx", 0.4)):
        assert_converges(runs, name, 0.02 * peak)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("kind, cells", [("wall", (9, 8)), ("noslip", (6, 5, 4))])
def test_a_uniform_field_stays_between_insulating_walls(simulate, kind, cells, scheme):
    walls = {f"bc_{axis}": kind for axis in "xyz"[:len(cells)]}
    walls.update({f"wall_field_{side}": "insulating" for side in SIDES[:2 * len(cells)]})
    last = simulate("-rho 1\n-p 1\n-bx 0.7\n-by -2\n-bz 1.3\n-resistivity 0.1\n-viscosity 0.01\n-t_end 1\n",
                    grid=cells, dt_max=0.05, scheme=scheme, **walls).run[-1]
    assert abs(last["B"] - (0.7, -2, 1.3)).max() < 1e-12
    assert abs(last["u"]).max() < 1e-12 and abs(last["p"] - 1).max() < 1e-12


@pytest.mark.parametrize("side", ["x_high", "y_low", "z_high"])
def test_an_insulating_slip_wall_is_a_free_end_for_an_alfven_wave(simulate, side):
    """The far wall conducts and ties the lines, so a quarter of a wave stands between the two."""
    wave = """
    -wall_field_{near} insulating
    -let_v 1e-3*cos(pi*{s}/2)*cos(pi*t/2)
    -rho 1
    -p 100
    -b{n} {inward}
    -u{a} v
    -exact_u{a} v
    -exact_b{a} -1e-3*sin(pi*{s}/2)*sin(pi*t/2)
    -dt_speed alfven
    -t_end 2.5
    """
    runs = [simulate(slab(wave, side, n, ("wall", "wall"))).run for n in (16, 32)]
    for name in "ub":
        assert_converges(runs, name + axes(side)[1], 1e-5)


# Fixed sides

# The field turns and keeps its strength, so nothing pushes the gas.
STREAM = """
-let_phase 2*pi*min({s} - 4*t, 0)
-let_density 1 + 0.2*sin(phase/2)^2
-let_colour sin(phase/2)^2
-let_first 0.1*cos(colour)
-let_second 0.1*sin(colour)
-rho 1
-p 1
-u{n} 4*{inward}
-b{a} 0.1
-scalar_dye 0
-fixed_rho_{near} density
-fixed_dye_{near} colour
-fixed_b{a}_{near} first
-fixed_b{b}_{near} second
-exact_rho density
-exact_dye colour
-exact_b{a} first
-exact_b{b} second
-t_end 0.4
"""


@OTHER_SIDES
def test_a_supersonic_stream_carries_in_what_the_side_gives(simulate, side, scheme):
    runs = [simulate(slab(STREAM, side, n, ("fixed", "outflow")), scheme=scheme).run for n in (64, 128)]
    _, a, b = axes(side)
    for name, size in (("rho", 0.2), ("dye", 1)):
        assert_converges(runs, name, 0.05 * size, 0.8, "l1")
    # theta is of first order in time.
    part, order = (0.005, 1.8) if scheme == "imex" else (0.05, 0.8)
    for name, size in ((f"b{a}", 0.046), (f"b{b}", 0.084)):
        assert_converges(runs, name, part * size, order, "l1")


@HALF_A_CELL_AHEAD
def test_density_and_scalars_enter_at_second_order(simulate):
    runs = [simulate(slab(STREAM, "x_low", n, ("fixed", "outflow"))).run for n in (64, 128)]
    for name, size in (("rho", 0.2), ("dye", 1)):
        assert_converges(runs, name, 0.005 * size, 1.5, "l1")


# A smooth train of waves of speed 1, which has not reached the far side at the end.
TRAIN = "-let_wave 1e-4*sin(2*pi*max(t - {s}, 0))^3\n-rho 1\n-t_end 0.8\n-dt_speed mhd\n"


@pytest.mark.parametrize("side", ["x_low", "y_high", "z_low"])
def test_a_fixed_side_drives_an_alfven_wave_in(simulate, side):
    wave = TRAIN + """
    -p 0.3
    -b{n} {inward}
    -fixed_u{a}_{near} wave
    -fixed_b{a}_{near} -wave
    -exact_u{a} wave
    -exact_b{a} -wave
    """
    runs = [simulate(slab(wave, side, n, ("fixed", "wall"))).run for n in (64, 128)]
    for name in "ub":
        assert_converges(runs, name + axes(side)[1], 2e-6)


SOUND = TRAIN + """
-p 0.6
-fixed_rho_{near} 1 + wave
-fixed_p_{near} 0.6 + wave
-fixed_u{n}_{near} {inward}*wave
-exact_rho 1 + wave
-exact_p 0.6 + wave
-exact_u{n} {inward}*wave
"""


@pytest.mark.parametrize("side", ["x_high", "y_low", "z_high"])
def test_a_fixed_side_drives_a_sound_wave_in(simulate, side):
    run = simulate(slab(SOUND, side, 128, ("fixed", "wall"))).run
    for name in ("p", f"u{side[0]}", "rho"):
        assert error(run, name) < 2e-6, name


@HALF_A_CELL_AHEAD
def test_sound_enters_at_second_order(simulate):
    runs = [simulate(slab(SOUND, "x_low", n, ("fixed", "wall"))).run for n in (64, 128)]
    for name in ("p", "ux", "rho"):
        assert_converges(runs, name, 2e-6)


@SOME_SIDES
def test_a_field_diffuses_in_from_a_fixed_side(simulate, side, scheme):
    skin = """
    -let_k sqrt(2*pi/(2*0.1))
    -let_field 0.01*exp(-k*{s})*cos(2*pi*t - k*{s})
    -resistivity 0.1
    -rho 1
    -p 1e4
    -b{b} field
    -fixed_b{b}_{near} field
    -fixed_b{b}_{far} field
    -exact_b{b} field
    -t_end 0.6
    """
    runs = [simulate(slab(skin, side, n, ("fixed", "fixed")), dt_max=2 / n**2, scheme=scheme).run
            for n in (16, 32)]
    assert_converges(runs, f"b{axes(side)[2]}", 3e-5)


# All at once

BOX = """
-let_w sin(9*t + 2*x + 3*y + 4*z) - sin(2*x + 3*y + 4*z)
-rho 1 + 0.2*sin(3*x + 2*y + z)
-p 2 + 0.2*cos(2*x - 3*y + 2*z)
-ux 0.4*(1 - x)
-bx 0.7
-by 0.2 + 0.3*x
-bz 0.5
-scalar_dye x*y
-viscosity 0.01
-resistivity 0.02
-conductivity 0.01
-bc_x fixed,noslip
-fixed_rho_x_low 1 + 0.2*sin(2*y + z) + 0.1*w
-fixed_p_x_low 2 + 0.2*cos(2*z - 3*y) + 0.1*w
-fixed_ux_x_low 0.4 + 0.1*w
-fixed_uy_x_low 0.1*w
-fixed_by_x_low 0.2 + 0.1*w
-fixed_bz_x_low 0.5 - 0.1*w
-fixed_dye_x_low w
-wall_velocity_x_high 0, 0.2*w, -0.1*w
-wall_heat_flux_x_high 0.05*w
-bc_y noslip,wall
-wall_velocity_y_low 0.1*w, 0, 0.2*w
-wall_field_y_low insulating
-wall_temperature_y_high 3 + 0.2*w
-t_end 0.4
"""
FLAT = {"grid": (19, 14)}
SOLID = {"grid": (10, 9, 8), "bc_z": "wall,fixed", "wall_field_z_low": "insulating",
         "wall_heat_flux_z_low": "-0.03*w", "fixed_bx_z_high": "0.7 + 0.1*w", "fixed_ux_z_high": "0.1*w"}
BOXES = pytest.mark.parametrize("box", [FLAT, SOLID], ids=["2d", "3d"])


@BOXES
@pytest.mark.parametrize("scheme", SCHEMES)
def test_driven_sides_leave_the_field_without_divergence(simulate, box, scheme):
    run = simulate(BOX, **box, scheme=scheme).run
    assert abs(run[-1]["Bz"] - run[0]["Bz"])[:, :, 0].max() > 0.05
    assert run.history["max_div_b"].max() < 1e-12
    assert not run.history["retries"].any()


@pytest.mark.parametrize("box, ranks, scheme", [(FLAT, 4, "imex"), (FLAT, 4, "theta"), (SOLID, 8, "imex")],
                         ids=["2d-imex", "2d-theta", "3d-imex"])
def test_ranks_agree_with_driven_sides(simulate, box, ranks, scheme):
    one, many = (simulate(BOX, **box, scheme=scheme, dt=0.01, max_steps=4, ranks=n, **TIGHT).run
                 for n in (1, ranks))
    assert difference(one, many) < 1e-9
    assert abs(one[-1]["dye"] - many[-1]["dye"]).max() < 1e-9
    for name in one.history:
        if "_flux_" in name:
            assert many.history[name] == pytest.approx(one.history[name], abs=1e-9), name


@pytest.mark.parametrize("box, ranks, scheme", [(FLAT, 2, "imex"), (FLAT, 1, "theta"), (SOLID, 1, "imex")],
                         ids=["2d-imex", "2d-theta", "3d-imex"])
def test_a_restart_with_driven_sides_has_the_same_bits(simulate, box, ranks, scheme):
    options = {**box, "scheme": scheme, "ranks": ranks}
    whole = simulate(BOX, **options).run
    broken = simulate(BOX, **options, max_steps=whole.summary["steps"] // 2).directory
    resumed = simulate(BOX, **options, output=broken, restart="auto").run
    assert resumed.summary["first_step"] == whole.summary["steps"] // 2 > 0
    assert results(broken) == results(whole.directory)


# Each goes wrong after t = 0.1, on a part of its side that only one of two ranks holds.
@pytest.mark.parametrize("option, formula, place", [
    ("fixed_rho_x_low", "1 - 2*(t > 0.1)*(y > 0.8)", {"x": (0, 0), "y": (0.8, 1)}),
    ("fixed_by_x_low", "0.2*sqrt(1 - 2*(t > 0.1)*(y > 0.8))", {"x": (0, 0), "y": (0.8, 1)}),
    ("wall_velocity_x_high", "0, 0, 0.1*sqrt(1 - 2*(t > 0.1)*(y < 0.2))", {"x": (1, 1), "y": (0, 0.2)}),
    ("wall_heat_flux_x_high", "log(1 - 2*(t > 0.1)*(y > 0.8))", {"x": (1, 1), "y": (0.8, 1)}),
    ("wall_temperature_y_high", "3 - 4*(t > 0.1)*(x > 0.8)", {"x": (0.8, 1), "y": (1, 1)})])
def test_a_formula_that_goes_wrong_later_stops_the_run(simulate, option, formula, place):
    outcome = simulate(BOX, **FLAT, **{option: formula}, dt=0.008, ranks=2, expect=1)
    message = the_error(outcome)
    assert f"-{option}" in message and "last good state" in message, message
    for name, (low, high) in {**place, "t": (0.1, 0.108)}.items():
        assert low <= float(re.search(rf"\b{name} = ([-+.\de]*\d)", message)[1]) <= high, message
    run = outcome.run
    assert run.summary["status"] == "failed"
    assert_consistent(run)
    assert 0.09 < run[-1].time == run.checkpoint.time < 0.1 + 1e-9
    assert run[-1]["rho"].min() > 0 and run[-1]["p"].min() > 0
    assert np.isfinite(run[-1]["u"]).all() and np.isfinite(run[-1]["B"]).all()
