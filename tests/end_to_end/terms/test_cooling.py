"""Heating that depends on the gas, and the isothermal gas."""
import numpy as np
import pytest

from numerics import drift, line

UNIFORM = "-grid 8\n-rho 1\n-t_end 1\n-history_min_least T\n"
ISOTHERMAL = "-eos isothermal\n"


def test_stiff_cooling_reaches_its_equilibrium_from_above(simulate):
    history = simulate("physics/stiff_cooling").run.history
    assert history["error"][-1] < 1e-9 and history["step"][-1] < 400 and history["min_p"].min() > 1 - 1e-9


def test_a_power_law_is_followed_over_three_decades(simulate):
    run = simulate(UNIFORM, p=1, heating="-1e3*p^2").run
    assert run[-1]["p"].mean() == pytest.approx(1 / (1 + 1e3 / 1.5), rel=1e-3)


@pytest.mark.parametrize("options", [{}, {"dt": 0.25}])
def test_cooling_ends_at_a_cut_off(simulate, options):
    least = simulate(UNIFORM, p=100, heating="-1e4*(T > 2)*sqrt(T)", **options).run.history["least"]
    assert least.min() == pytest.approx(2, rel=1e-4) and least[-1] == pytest.approx(2, rel=1e-4)


def test_cooling_that_leaves_no_pressure_is_named(simulate):
    assert "-heating" in simulate(UNIFORM, p=1, heating="-3*rho^2", expect=1).stderr


def test_slow_gas_takes_the_temperature_that_it_is_driven_to(simulate):
    run = simulate("-grid 64\n-rho 1\n-p 1e4\n-cv 1.5e4\n-let_wanted 1 + 0.9*sin(2*pi*x)*min(t, 1)\n"
                   "-heating -1e6*rho*(T - wanted)\n-t_end 2\n-history_max_error abs(T - wanted)\n").run
    assert run.history["error"][-1] < 1e-6 and run.summary["steps"] < 300
    assert np.ptp(run[-1]["p"]) < 1e-5 * run[-1]["p"].mean() and drift(run.history, "mass") < 1e-14


def test_a_condensation_grows_at_fields_rate(simulate):
    """At constant pressure, with Q = q (1 - rho^2/T), that is (3 q - kappa k^2)/(rho cp)."""
    history = simulate("-grid 32\n-cv 1.5e6\n-p 1e6\n-temperature 1 + 1e-5*sin(2*pi*x)\n"
                       "-heating 1e6*(1 - rho^2/T)\n-conductivity 1e6/(2*pi)^2\n-t_end 4\n"
                       "-history_growth_growth (T - 1)^2*sin(2*pi*x)^2\n").run.history
    assert history["growth"][-1] == pytest.approx(2 / 2.5, rel=0.01)


def test_an_isothermal_shock(simulate):
    history = simulate("physics/isothermal_shock", grid=100).run.history
    assert history["compression"][-1] == pytest.approx(25, rel=1e-3)
    assert history["shock_speed"][-1] == pytest.approx(0.2, rel=2e-3)


def test_a_radiative_shock_is_isothermal(simulate):
    run = simulate("-grid 100\n-bc_x wall,fixed\n-cv 1.5\n-rho 1\n-p 1\n-ux -4.8\n"
                   "-heating -1e5*rho^2*(T - 1)\n-t_end 1.5\n").run
    np.testing.assert_allclose(line(run[-1], "rho")[5:25], 25, rtol=0.01)


def test_isothermal_sound_has_its_speed(simulate):
    run = simulate(ISOTHERMAL + "-grid 64\n-sound_speed 2\n-rho 1 + 1e-4*sin(2*pi*x)\n-ux 2e-4*sin(2*pi*x)\n"
                   "-dt_speed mhd\n-t_end 0.5\n").run
    first, last = (np.fft.rfft(line(snapshot, "rho"))[1] for snapshot in (run[0], run[-1]))
    assert abs(last / first - 1) < 0.005
    np.testing.assert_allclose(run[0]["mach"], run[0]["speed"] / 2)


def test_isothermal_waves_leave_through_open_sides(simulate):
    tube = ISOTHERMAL + "-bc_x outflow\n-sound_speed 1\n-rho x < 0.5 ? 1 : 0.1\n-t_end 0.5\n"
    short, long = simulate(tube, grid=100).run[-1], simulate(tube, grid=300, domain=(-1, 2)).run[-1]
    assert abs(line(short, "rho") - line(long, "rho")[100:201]).max() < 0.005
    np.testing.assert_allclose(short["p"], short["rho"], rtol=1e-4)


def test_a_stiff_isothermal_sheet_drifts_at_the_long_step(simulate):
    run = simulate(ISOTHERMAL + "-grid 64\n-sound_speed 100\n-let_b 100*sin(2*pi*x)\n-rho 1 - b^2/2e4\n"
                   "-by b\n-ux 1\n-t_end 1\n").run
    assert abs(run[-1]["by"] - run[0]["by"]).max() < 1 and run.summary["steps"] < 160


def test_an_isothermal_atmosphere_rests(simulate):
    run = simulate(ISOTHERMAL + "-grid 8,32\n-bc_y wall\n-sound_speed 1 + y\n-gy -8\n-rho 1\n-hydrostatic\n"
                   "-t_end 5\n").run
    assert abs(run[-1]["u"]).max() < 1e-12


@pytest.mark.parametrize("courant", [0.5, 1, 2, 1000])
@pytest.mark.parametrize("options", [{"eos": "isothermal", "sound_speed": "c"},
                                     {"p": "c^2", "conductivity": "100*c"}], ids=["isothermal", "conducting"])
def test_noise_does_not_grow_at_any_courant_number_of_sound(simulate, courant, options):
    c = courant / 0.32
    run = simulate("-grid 16,16\n-rho 1\n-uy 1e-6*random(2)\n-dt 0.01\n-t_end 1\n", let_c=c,
                   ux=min(3, 0.9 * c), **options).run
    assert abs(run[-1]["uy"]).max() < 3e-7 and run.summary["retries"] == 0


SOUND_JUMP = ISOTHERMAL + """
-grid 32
-bc_x wall
-let_c x < 0.51 ? 10 : 1
-sound_speed c
-rho 100/c^2
-ux 1e-6*sin(pi*x)
-dt_speed mhd
-t_end 10
"""


def test_a_jump_in_the_sound_speed_draws_a_warning(simulate):
    assert "-sound_speed more than doubles" in simulate(SOUND_JUMP, max_steps=1).stderr


@pytest.mark.xfail(strict=True, reason="sound waves grow at a jump in the sound speed")
def test_waves_do_not_grow_at_a_jump_in_the_sound_speed(simulate):
    kinetic = simulate(SOUND_JUMP).run.history["kinetic"]
    assert kinetic.max() < 1.1 * kinetic[0]


def test_stiff_cooling_keeps_the_long_step_across_a_jump_in_temperature(simulate):
    run = simulate("-grid 64\n-bc_x wall\n-cv 1.5\n-p 1e6\n-let_T0 x < 0.51 ? 1e6 : 1e4\n-rho 1e6/T0\n"
                   "-heating -1e7*rho*(T - T0)\n-gx 1e-3*sin(3*t)*T0\n-t_end 0.5\n").run
    assert run.summary["retries"] == 0 and abs(run[-1]["ux"]).max() < 0.01


def test_a_blast_conducts_and_cools_in_cold_gas(simulate):
    run = simulate("-grid 200\n-bc_x wall\n-rho 1\n-p 1e-5 + 100*(x < 0.02)\n-conductivity 1e-4*T^2.5\n"
                   "-heating -10*rho^2*(T > 1e-3)/sqrt(T + 0.01)\n-t_end 0.3\n").run
    assert run.summary["steps"] < 600 and run.history["min_p"].min() > 5e-6 and run[-1]["rho"].max() > 10


def test_a_single_zone_cools(simulate):
    run = simulate("-grid 1\n-rho 1\n-p 2\n-heating 1 - p\n-t_end 3\n").run
    assert run[-1]["p"].mean() == pytest.approx(1 + np.exp(-2), rel=1e-3)
