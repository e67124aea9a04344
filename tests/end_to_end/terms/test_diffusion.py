"""Implicit viscosity, conduction and diffusion of scalars, with constants and with functions of the state."""
import numpy as np
import pytest

from numerics import drift, line, orders

RING = {"grid": (48, 48)}
HOT = "ring*(abs(atan2(y, -x)) < pi/12)"


@pytest.mark.parametrize("options", [{}, {"p": 1e4}, {"bz": 1e3}])
def test_waves_diffuse_in_ten_long_steps(simulate, options):
    """A field across the wave holds the density, so only the shear has the same answer in one."""
    history = simulate("physics/diffusing_waves", **options).run.history
    assert history["step"][-1] == 10
    assert history["shear_wave"][-1] == pytest.approx(np.exp(-1), rel=0.002)
    if "bz" not in options:
        assert history["density_wave"][-1] == pytest.approx(np.exp(-1), rel=0.01)
    assert drift(history, "mass") < 1e-14 and drift(history, "energy") < 1e-14


def test_no_diffusion_limits_the_step(simulate):
    steps = [simulate("long_step/drifting_sheet", viscosity=mu, prandtl=1, let_c=10).run.summary
             for mu in (0, 1, 1e4)]
    assert all("diffusion" not in summary["step_limits"] and summary["retries"] == 0 for summary in steps)
    assert steps[2]["steps"] < steps[0]["steps"] + 80  # the first step is shorter


def test_spitzers_profile(simulate):
    run = simulate("physics/spitzer").run
    assert run.history["error"][-1] < 2e-4 and run.summary["steps"] < 150


def test_a_thermal_front_enters_cold_gas(simulate):
    """Zel'dovich's solution for kappa = T^n: the front of a pulse E goes as (E^n t)^(1/(n + 2))."""
    n = 2.5
    run = simulate("-grid 200\n-domain -1,1\n-rho 1\n-drag 1e20\n-temperature 1e-6 + 10*(abs(x) < 0.02)\n"
                   "-conductivity T^2.5\n-t_end 1\n-history_min_least T\n").run
    T, x = 1.5 * line(run[-1], "p"), run[-1].x
    shape = np.linspace(-1, 1, 10001)
    area = 2 * np.mean((1 - shape**2) ** (1 / n))
    front = ((0.4 / area) ** n * 2 * (n + 2) / n) ** (1 / (n + 2))
    exact = 0.4 / (area * front) * np.maximum(1 - (x / front) ** 2, 0) ** (1 / n)
    assert abs(T - exact)[abs(x) < 0.95 * front].max() < 0.01 * exact.max()
    assert T[abs(x) > front + 0.02].max() < 1e-4 and run.history["least"].min() > 0.9999e-6
    assert run.summary["steps"] < 300


def test_no_heat_leaks_across_the_field(simulate):
    assert simulate("physics/sovinec", grid=(16, 16)).run.history["centre"][-1] == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("options, slack", [
    ({}, 1e-6), ({"temperature": f"1e-2 + 1e4*{HOT}"}, 1e-3),
    ({"temperature": f"1 + 99*{HOT}", "parallel_conductivity": "1e-3*T^2.5", "t_end": 20}, 1e-6)])
def test_heat_along_the_field_leaves_nothing_colder_than_the_coldest(simulate, options, slack):
    history = simulate("physics/ring", **RING, **options).run.history
    assert history["least_T"].min() > (1 - slack) * history["least_T"][0]
    assert drift(history, "energy") < 1e-14 and history["step"][-1] < 200
    assert options or history["error"][-1] < 0.02


def test_heat_follows_a_slanted_field_in_three_dimensions(simulate):
    """A wave of T decays at kappa_par (b . k)^2, and one across the field stays."""
    history = simulate("-grid 16,16,16\n-rho 1\n-drag 1e20\n-bx 1\n-by 1\n-bz 1\n-dt 0.1\n-t_end 0.5\n"
                       "-let_a sin(2*pi*(x + z))\n-let_b sin(2*pi*(x - y))\n-temperature 3 + a + b\n"
                       "-parallel_conductivity 0.03\n"
                       "-history_mean_along 2*T*a\n-history_mean_across 2*T*b\n").run.history
    assert history["along"][-1] == pytest.approx(np.exp(-0.015 * (4 * np.pi) ** 2 / 3), rel=0.05)
    assert history["across"][-1] == pytest.approx(1, abs=1e-6)


def test_a_scalar_diffuses_at_its_rate_and_within_its_range(simulate):
    run = simulate("-grid 64\n-rho 2\n-p 1\n-ux 1\n-scalar_a sin(2*pi*x)\n-scalar_b abs(x - 0.5) < 0.1\n"
                   "-scalar_c sin(2*pi*x)\n-diffusivity_a 1/(2*pi)^2\n-diffusivity_b 100\n"
                   "-dt 0.01\n-t_end 1\n"
                   "-history_min_least b\n-history_max_most b\n-history_integral_amount rho*b\n").run
    assert line(run[-1], "a").max() == pytest.approx(np.exp(-1), rel=0.005)
    assert line(run[-1], "c").max() > 0.99
    assert run.history["least"].min() > -1e-8 and run.history["most"].max() < 1 + 1e-8
    assert drift(run.history, "amount") < 1e-13 and np.ptp(run[-1]["b"]) < 1e-8


def test_a_fixed_side_feeds_a_scalar_that_diffuses(simulate):
    run = simulate("-grid 16\n-bc_x fixed\n-rho 1\n-p 1\n-scalar_c 0\n-fixed_c_x_high 1\n"
                   "-diffusivity_c 1 + c\n-t_end 5\n").run
    np.testing.assert_allclose(line(run[-1], "c"), np.sqrt(1 + 3 * run[-1].x) - 1, atol=1e-3)


def test_a_creeping_flow_passes_an_open_side(simulate):
    run = simulate("sides/channel", let_mu=1, p="1e5 + 8*mu*(4 - x)", t_end=2).run
    assert abs(run[-1]["u"] - run[0]["u"]).max() < 0.005 and run.summary["retries"] == 0


def test_the_creeping_cavity(simulate):
    """In Stokes's limit the least ux on the centre line is -0.2078."""
    run = simulate("sides/lid_cavity", grid=(32, 32), viscosity=1, t_end=0.5).run
    assert run[-1]["ux"][0, :, 16].min() == pytest.approx(-0.2078, rel=0.02)
    assert run.summary["steps"] < 150 and run.summary["retries"] == 0


SMOOTH = """
-grid 32
-rho 1
-p 1e3
-cv 1.5e3
-uy 0.3*cos(2*pi*x)
-scalar_c sin(2*pi*x)
-let_s sin(2*pi*x)*sin(pi*t/0.8)^2
-t_end 0.4
"""


@pytest.mark.parametrize("variable, options", [
    ("rho", {"conductivity": "300*T^2.5", "heating": "1e4*s"}),
    ("rho", {"heating": "-1e4*(T^2 - 1 - s)*rho^2"}),
    ("uy", {"viscosity": "0.1*(1 + 9*uy^2)*(1 + t)"}),
    ("uy", {"gy": "-30*uy^3"}),
    ("by", {"resistivity": "0.03*(1 + jz^2)", "by": "0.3*sin(2*pi*x)"}),
    ("by", {"ez": "s", "resistivity": 0.1}),
    ("c", {"diffusivity_c": "0.1*(1 + c^2)"})], ids=lambda value: next(iter(value)))
def test_functions_of_the_state_are_of_second_order(simulate, variable, options):
    ends = [simulate(SMOOTH, dt=dt, **options).run[-1][variable] for dt in (0.04, 0.02, 0.01)]
    assert orders([abs(first - second).max() for first, second in zip(ends, ends[1:])]) > 1.85


@pytest.mark.parametrize("option, ranks", [("conductivity", 1), ("conductivity", 2), ("viscosity", 1),
                                           ("resistivity", 1), ("drag", 1)])
def test_a_coefficient_that_turns_negative_stops_the_run(simulate, option, ranks):
    outcome = simulate("-grid 16\n-rho 1\n-p 1\n-heating 1\n-t_end 3\n", expect=1, ranks=ranks,
                       **{option: "0.01*(2 - p - 0.1*sin(pi*x)^2)"})
    assert f"-{option}" in outcome.stderr and "x = 0." in outcome.stderr and "t = 1.3" in outcome.stderr
    assert outcome.run[-1]["p"].max() == pytest.approx(1.9, abs=0.03)
