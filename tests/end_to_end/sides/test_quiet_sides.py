"""Open sides at the long step, under gravity, with gas that enters, and with a given pressure."""

import numpy as np
import pytest

from numerics import SCHEMES, TIGHT, difference, line

# The state, the speed of the slowest wave, and that of the fastest.
PULSES = {
    "sound": ({"p": "1 + 1e-3*g"}, 1.29, 1.29),
    "alfven": ({"bx": 100, "uy": "1e-2*g"}, 100, 100),
    "fast": ({"by": 100, "ux": "1e-2*g"}, 100, 100),
    "oblique": ({"bx": 1, "by": 1, "ux": "1e-3*g", "uy": "1e-3*g", "uz": "1e-3*g"}, 0.7, 1.8),
    "stiff gas": ({"p": 1e6, "bx": 1, "by": 2, "uy": "1e-3*g", "uz": "1e-3*g"}, 1, 1),
}
VORTEX = """
-grid 32,32
-domain -5,5,-5,5
-let_g exp((1 - x^2 - y^2)/2)/(2*pi)
-rho 1
-p p0 - (x^2 + y^2)*g^2/2
-ux 0.5 - y*g
-uy x*g
-az g
-t_end 22
"""
ATMOSPHERE = """
-domain 0,3,0,1
-bc_x wall,outflow
-gx -1
-rho exp(-x)
-p exp(-3)
-hydrostatic
"""
OPEN_BOX = """
-rho 1 + 0.3*sin(3*x + y + z)
-p 2 + 0.5*exp(-20*((x - 0.7)^2 + (y - 0.4)^2))
-ux 0.3*cos(2*y + z)
-uy 0.2*sin(3*x)
-uz 0.1*x*y
-az 0.1*sin(2*x + 3*y)
-bx 0.5
-bz 0.4
-scalar_dye x*y
-bc_x outflow
-bc_y outflow,noslip
-outflow_pressure_x_low 2 + 0.1*t*y
-t_end 1
"""


@pytest.mark.parametrize("scheme, courant", [("imex", 0.5), ("imex", 4), ("theta", 4)])
@pytest.mark.parametrize("wave", PULSES)
def test_a_pulse_leaves_at_any_step(simulate, wave, scheme, courant):
    state, slowest, fastest = PULSES[wave]
    history = simulate("-grid 200\n-bc_x outflow\n-let_g exp(-100*(x - 0.5)^2)\n-rho 1\n-p 1\n", **state,
                       dt=courant / 200 / fastest, t_end=1.1 / slowest, scheme=scheme).run.history
    left = np.sqrt(history["kinetic"][-1] / history["kinetic"].max())
    print(f"\n{wave} pulse, {scheme}, Courant {courant}: {left:.2%} stays")
    assert left < 0.005


@pytest.mark.parametrize("pressure, field, sides", [
    (1e4, 0, {"bc_x": "outflow", "bc_y": "outflow"}), (1e4, 100, {"bc_x": "fixed,outflow"}),
    (1, 100, {"bc_x": "outflow"})])
def test_a_stiff_vortex_leaves(simulate, pressure, field, sides):
    run = simulate(VORTEX, let_p0=pressure, bz=field, **sides).run
    left = np.linalg.norm(run[-1]["u"] - (0.5, 0, 0), axis=-1).max() / abs(run[0]["uy"]).max()
    print(f"\nStiff vortex, p = {pressure}, B = {field}: {left:.1%} of its swirl stays")
    assert left < 0.05
    assert run.history["courant"].max() > 100 and run.summary["steps"] < 150
    assert run[-1]["p"].mean() == pytest.approx(pressure, abs=0.005)


@pytest.mark.parametrize("field", [
    {"by": "300*cos(2*pi*x)", "bz": "300*sin(2*pi*x)", "p": 9e4},
    {"let_b": "300*(1 + 0.3*exp(-50*(x - 0.5)^2))", "by": "b", "p": "2e5 - b^2/2"}], ids=["twist", "sheet"])
def test_a_flow_carries_a_stiff_current_out(simulate, field):
    run = simulate("-grid 64\n-bc_x outflow\n-rho 1\n-ux 1\n-t_end 1\n-output_dt 0.25\n", **field).run
    assert max(abs(snapshot["ux"] - 1).max() for snapshot in run) < 0.02


@pytest.mark.xfail(strict=True, reason="the outside loses its balance where the field reverses")
def test_a_flow_carries_a_stiff_reversing_sheet_out(simulate):
    last = simulate("long_step/drifting_sheet", bc_x="outflow", t_end=0.125).run[-1]
    assert abs(last["ux"] - 1).max() < 0.02


def test_a_stream_keeps_its_speed_across_a_stiff_field(simulate):
    outcome = simulate("drifting_vortex", grid=(24, 24), by=30, bc_x="outflow", t_end=6)
    assert abs(outcome.run[-1]["ux"] - 1).max() < 0.02
    assert "outflow side" not in outcome.stderr


@pytest.mark.parametrize("field", [{}, {"bx": 1, "by": 0.3}])
def test_an_atmosphere_rests_under_an_open_top(simulate, field):
    run = simulate(ATMOSPHERE, grid=(32, 8), t_end=100, **field).run
    assert abs(run[-1]["u"]).max() < 1e-12
    assert abs(run[-1]["rho"] / run[0]["rho"] - 1).max() < 1e-11


@pytest.mark.parametrize("options", [{"t_end": 300}, {"t_end": 50, "dt_speed": "mhd"},
                                     {"t_end": 100, "scheme": "theta", "flux": "upwind"}])
def test_gravity_waves_do_not_grow_under_an_open_top(simulate, options):
    run = simulate(ATMOSPHERE, grid=(32, 16), ux="1e-6*sin(2*pi*y)*sin(x)", **options).run
    assert abs(run[-1]["u"]).max() < 2e-6


def test_a_cooling_atmosphere_draws_gas_in_at_the_entropy_of_its_top(simulate):
    run = simulate(ATMOSPHERE, grid=64, heating="-5e-3*exp(-4*x^2)*(t < 60)", t_end=100).run
    first, last = run[0], run[-1]
    assert run.history["mass"][-1] > 1.005 * run.history["mass"][0]
    entropy = [line(each, "p")[-1] / line(each, "rho")[-1]**(5 / 3) for each in (first, last)]
    assert entropy[1] == pytest.approx(entropy[0], rel=0.02)
    assert line(last, "p")[-1] == pytest.approx(line(first, "p")[-1], rel=0.01)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_two_given_pressures_drive_poiseuilles_flow(simulate, scheme):
    last = simulate("-grid 16,16\n-domain 0,2,0,1\n-rho 1\n-p 1000\n-viscosity 0.05\n-t_end 15\n",
                    bc_x="outflow", bc_y="noslip", outflow_pressure_x_low=1000.8,
                    outflow_pressure_x_high=1000, scheme=scheme).run[-1]
    assert last["p"][0, 8] == pytest.approx(1000.8 - 0.4 * last.x, abs=0.005)
    assert last["ux"][0, :, 8] == pytest.approx(4 * last.y * (1 - last.y), abs=0.01)


def test_a_given_pressure_sends_sound_in(simulate):
    last = simulate("-grid 200\n-bc_x outflow\n-rho 1\n-p 0.6\n-t_end 1.5\n",
                    outflow_pressure_x_high="0.6 + 1e-4*sin(2*pi*t)").run[-1]
    assert line(last, "p") == pytest.approx(0.6 + 1e-4 * np.sin(2 * np.pi * (0.5 + last.x)), abs=3e-6)


def test_a_given_pressure_leaves_a_supersonic_stream_alone(simulate):
    last = simulate("-grid 32\n-bc_x fixed,outflow\n-rho 1\n-p 1\n-ux 3\n-t_end 1\n",
                    outflow_pressure_x_high=2).run[-1]
    assert abs(last["p"] - 1).max() < 1e-12


def test_a_blast_leaves_a_square_box(simulate):
    blast = "-rho 1\n-p 1 + 10*exp(-10*(x^2 + y^2))\n-bc_x outflow\n-bc_y outflow\n-t_end 0.8\n"
    small = simulate(blast, grid=(40, 40), domain=(-1, 1, -1, 1)).run[-1]
    large = simulate(blast, grid=(80, 80), domain=(-2, 2, -2, 2)).run[-1]
    jump = 1.6  # of the pressure, as the shock meets the side
    error = np.sqrt(np.mean((small["p"] - large["p"][:, 20:61, 20:61])**2)) / jump
    print(f"\nBlast: {error:.1%} of its jump comes back")
    assert error < 0.05


STAYS_OFF = pytest.mark.xfail(strict=True, reason="only a long step brings the mean pressure back")


@pytest.mark.parametrize("height, options, within", [
    (0.1, {}, 0.002), (3, {}, 0.002), (0.1, {"dt_speed": "mhd"}, 0.01),
    pytest.param(0.1, {"dt_speed": "mhd"}, 0.002, marks=STAYS_OFF)])
def test_gas_returns_to_its_pressure_and_calms_down_after_a_pulse(simulate, height, options, within):
    """The pulse's tail lies on a side from the start."""
    run = simulate("-grid 24,24\n-domain -1,1,-1,1\n-rho 1\n-bc_x outflow\n-bc_y outflow\n-t_end 30\n",
                   p=f"1 + {height}*exp(-10*((x - 0.2)^2 + y^2))", **options).run
    assert abs(run[-1]["p"] - 1).max() < within * height
    assert run.history["kinetic"][-1] < 0.01 * run.history["kinetic"].max()


@pytest.mark.parametrize("state", [{"p": 100, "bx": 20, "by": 10, "bz": 15, "dt": 0.1},
                                   {"p": 1e4, "dt": 0.05}, {"p": 1, "bx": 1, "by": 0.5, "dt": 0.015}])
def test_noise_does_not_grow_in_an_open_box(simulate, state):
    """The sides keep the noise that they start with, and that feeds a steady flow of its own size."""
    noise = {f"u{axis}": f"1e-8*random({seed})" for seed, axis in enumerate("xyz")}
    run = simulate("-grid 12,10\n-rho 1 + 0.3*sin(3*x + y)\n-bc_x outflow\n-bc_y outflow\n", **noise, **state,
                   t_end=600 * state["dt"]).run
    assert abs(run[-1]["u"]).max() < 1e-7


@pytest.mark.parametrize("cells, ranks, options", [
    ((19, 14), 4, {}), ((19, 14), 3, {"scheme": "theta"}),
    ((10, 9, 8), 8, {"bc_z": "outflow", "dt": 0.1, "bx": 5, "resistivity": 0.01})])
def test_ranks_agree_in_an_open_box(simulate, cells, ranks, options):
    one, many = (simulate(OPEN_BOX, grid=cells, max_steps=5, ranks=n, **options, **TIGHT).run
                 for n in (1, ranks))
    assert difference(one, many) < 1e-8


def test_an_open_box_restarts_to_the_bit(simulate):
    options = {"grid": (16, 12), "ranks": 2, "p": "x < 0.8 ? 6 : 2"}
    whole = simulate(OPEN_BOX, max_steps=24, **options).run
    simulate(OPEN_BOX, max_steps=9, output="parts", **options)
    parts = simulate(OPEN_BOX, max_steps=24, output="parts", restart="auto", **options).run
    assert difference(whole, parts) == 0


# Each has stiff waves, a large contrast and a side that drives or opens.
SHAKEN_CORONA = """
-grid 16,48
-bc_y noslip,outflow
-wall_velocity_y_low 0,0,0.2*sin(2*pi*x)*sin(3*t)
-rho 0.001 + exp(-15*y)
-p 1
-by 30
-t_end 1
"""
EVAPORATING_WALL = """
-grid 48
-bc_x wall,outflow
-wall_heat_flux_x_low 1e3*sin(pi*t)^2
-conductivity 0.02
-rho 1 + 99*exp(-100*x^2)
-p 1e4
-bx 100
-by 20
-t_end 1
"""
INJECTED_PLUME = """
-grid 24,24
-bc_x fixed,outflow
-bc_y wall
-wall_field_y_low insulating
-resistivity 0.001
-let_j exp(-40*(y - 0.5)^2)*tanh(10*t)
-fixed_rho_x_low 1 + 50*j
-fixed_ux_x_low j
-rho 1
-p 1e3
-bx 100
-t_end 1.5
"""


@pytest.mark.parametrize("problem", [SHAKEN_CORONA, EVAPORATING_WALL, INJECTED_PLUME],
                         ids=["shaken_corona", "evaporating_wall", "injected_plume"])
def test_a_driven_side_and_a_large_contrast_agree_with_a_short_step(simulate, problem):
    long = simulate(problem).run
    assert long.history["courant"].max() > 20
    short = simulate(problem, dt_max=long.history["dt"].max() / 8).run
    print(f"\n{long.summary['steps']} steps against {short.summary['steps']}")
    for name in ("rho", "p", "u", "B"):
        scale = max(np.linalg.norm(snapshot[name]) for snapshot in short)
        assert np.linalg.norm(long[-1][name] - short[-1][name]) < 0.03 * scale, name
