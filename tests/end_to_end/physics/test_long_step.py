"""Stiff problems whose answers are known: with -s, the table in docs/validation.md.

Each also bounds the steps, since an explicit step would pass too.
"""
import numpy as np
import pytest

from numerics import drift, line, orders, speed


def solve(simulate, name, most_steps, **options):
    outcome = simulate(f"long_step/{name}", **options)
    run = outcome.run
    assert run.summary["steps"] <= most_steps
    assert run.history["leftover"].max() <= 1e-3 and "leftover" not in outcome.stderr
    assert drift(run.history, "mass") < 1e-13
    return run


def report(run, name, value):
    print(f"\n{name}: {value:.5g} in {run.summary['steps']} steps")
    return value


def change(run, name, less_mean=False):
    """Relative, in the L2 norm."""
    first = run[0][name]
    return np.linalg.norm(run[-1][name] - first) / np.linalg.norm(first - less_mean * first.mean((0, 1, 2)))


@pytest.mark.parametrize("c, ranks", [(3, 1), (30, 1), (300, 1), (300, 3), (3000, 1)])
def test_a_sheet_drifts(simulate, c, ranks):
    run = solve(simulate, "drifting_sheet", 250, let_c=c, ranks=ranks)
    assert report(run, f"Sheet, c = {c}", change(run, "B")) <= 0.005
    assert drift(run.history, "energy") < 1e-13
    assert drift(run.history, "momentum_x") < 1e-16 * (1000 + c**2)  # the round-off of the pressure


def test_one_round_is_of_second_order(simulate):
    runs = [simulate("long_step/drifting_sheet", grid=n, outer_iterations=0).run
            for n in (64, 128, 256)]
    assert min(orders([change(run, "B") for run in runs])) > 1.8


@pytest.mark.parametrize("c", [30, 300])
def test_an_oblique_sheet_drifts(simulate, c):
    run = solve(simulate, "drifting_sheet", 250, let_c=c, grid=(48, 48), by=0,
                p="c^2*(0.1 + cos(2*pi*(x + y))^2/2)", az="c*cos(2*pi*(x + y))/(2*pi*sqrt(2))")
    assert change(run, "B") < 0.006


def spread_of_flux_per_mass(run):
    ratio = run[-1]["Bz"] / run[-1]["rho"]
    assert np.ptp(run[-1]["rho"]) > 0.1
    return np.ptp(ratio) / ratio.mean()


@pytest.mark.parametrize("c", [3, 30, 300])
def test_heated_gas_takes_the_field_with_it(simulate, c):
    run = solve(simulate, "heated_slab", 150, let_c=c)
    assert report(run, f"Slab, c = {c}", spread_of_flux_per_mass(run)) <= 0.005


@pytest.mark.parametrize("c, cells, ranks", [(3, (48, 48), 1), (300, (48, 48), 1), (300, (40, 40, 4), 4)])
def test_so_does_a_heated_blob_between_walls(simulate, c, cells, ranks):
    """With either of the paper's products, the force is no gradient, and stirs it at c = 300."""
    run = solve(simulate, "heated_slab", 200, let_c=c, grid=cells, bc_y="wall", ranks=ranks,
                heating="c^2*sin(2*pi*x)*cos(2*pi*y)*sin(pi*t)^2")
    assert spread_of_flux_per_mass(run) <= 0.005
    assert speed(run[-1]).max() < 1e-3


@pytest.mark.parametrize("c", [3, 300])
def test_a_poor_conductor_is_braked(simulate, c):
    run = solve(simulate, "magnetic_braking", 150, let_c=c)
    left = np.ptp(run[-1]["uy"]) / np.ptp(run[0]["uy"])
    assert report(run, f"Braking, c = {c}", left) == pytest.approx(np.exp(-1), abs=0.001)


@pytest.mark.parametrize("sides, ranks", [("wall", 1), ("wall", 2), ("noslip,wall", 1)])
def test_between_walls_each_layer_is_braked_at_its_own_rate(simulate, sides, ranks):
    """The walls short-circuit the current, so the layer in a slip wall is braked as the others are."""
    run = solve(simulate, "magnetic_braking", 150, bc_x=sides, rho="1 + 99*x^4", uy="1e-3*x", ranks=ranks)
    last = run[-1]
    assert line(last, "uy") == pytest.approx(1e-3 * last.x * np.exp(-1 / (1 + 99 * last.x**4)), abs=2e-6)


def test_a_slow_wave_keeps_its_amplitude(simulate):
    run = solve(simulate, "slow_wave", 50)
    first, last = (run[n]["rho"] - 1 for n in (0, -1))
    amplitude = np.vdot(last, first) / np.vdot(first, first)
    assert report(run, "Slow wave", amplitude) == pytest.approx(-1, abs=0.02)


@pytest.mark.parametrize("c", [1, 10, 100])
def test_ohmic_heat_expands_the_gas_a_little(simulate, c):
    run = solve(simulate, "ohmic_sheet", 200, let_c=c)
    assert report(run, f"Ohmic sheet, c = {c}", run[-1]["rho"].max()) == pytest.approx(1.0046, abs=0.0005)
    assert drift(run.history, "energy") < 1e-13


def test_a_decaying_twist_moves_nothing(simulate):
    run = solve(simulate, "decaying_twist", 1000)
    assert report(run, "Decaying twist", max(abs(snapshot["rho"] - 1).max() for snapshot in run)) <= 1e-5


def test_a_drifting_twist_heats_the_gas_no_more_than_its_upwinding_must(simulate):
    run = solve(simulate, "drifting_twist", 200)
    assert 0.95 <= run[-1]["p"].min() and report(run, "Twist", run[-1]["p"].max()) <= 1.5


@pytest.mark.parametrize("ranks", [1, 2])
def test_under_gas_energy_it_does_not_heat_it(simulate, ranks):
    run = solve(simulate, "drifting_twist", 300, let_c=1000, energy="gas", ranks=ranks)
    assert report(run, "Twist, gas energy", abs(run[-1]["p"] - 1).max()) <= 0.02
    history = run.history
    assert history["energy"][-1] - history["magnetic"][-1] == pytest.approx(2, rel=0.01)


def test_under_gas_energy_resistivity_still_heats(simulate):
    run = solve(simulate, "decaying_twist", 1000, energy="gas")
    assert run[-1]["p"].mean() > 3 * 0.075
    assert drift(run.history, "energy") < 1e-4


def test_islands_at_low_beta_stay_at_rest(simulate):
    run = solve(simulate, "resting_islands", 100)
    assert report(run, "Islands", speed(run[-1]).max()) <= 0.02


@pytest.mark.parametrize("c", [3, 100])
def test_a_rope_drifts(simulate, c):
    run = solve(simulate, "drifting_rope", 450, let_c=c)
    assert report(run, f"Rope, c = {c}", change(run, "B", less_mean=True)) <= 0.1


def test_so_does_a_rope_at_low_beta_under_gas_energy(simulate):
    """It takes the orthogonal product, whose own centred flux the upwinding must replace."""
    run = solve(simulate, "drifting_rope", 450, let_c=30, p=1, energy="gas")
    assert change(run, "B", less_mean=True) <= 0.06


def test_a_guide_field_that_the_gas_holds_has_no_interchanges(simulate):
    """Under the compact product the noise grows by a factor e in every two crossings of sound."""
    layers = "-grid 32,32\n-rho 1\n-let_b 0.7 + 0.3*sin(2*pi*y)\n-bz b\n-p 2 - b^2/2\n-t_end 100\n"
    run = simulate(layers, ux="1e-9*random(1)", uy="1e-9*random(2)").run
    assert speed(run[-1]).max() < 1e-8


@pytest.mark.xfail(strict=True, reason="the grid tears a sheet that lies at a slant to it, at any step")
def test_an_oblique_sheet_on_a_coarse_grid_lasts_for_hundreds_of_crossings(simulate):
    sheet = """
    -grid 32,32
    -let_b 300*(0.25*sin(2*pi*(x + y + 0.814)) - 0.2)
    -rho 1
    -p 2e5 - b^2/2
    -ux 0.3
    -uy 0.4
    -bx b/sqrt(2)
    -by -b/sqrt(2)
    -bz 200
    -t_end 1.5
    """
    assert abs(simulate(sheet, uz="1e-3*random(1)").run[-1]["ux"] - 0.3).max() < 0.1


HEATED_ATMOSPHERE = """
-grid 24,24
-bc_y wall
-gy -2
-rho exp(-4*y)
-p 0.2*300^2
-hydrostatic
-bx 60
-by 30
-bz 90
-heating 0.5*300^2*exp(-40*((x - 0.5)^2 + (y - 0.4)^2))*sin(pi*t)^2
-t_end 0.6
"""
PUSHED_CONDUCTOR = """
-grid 16,32
-bc_y noslip,wall
-resistivity 300^2/20
-rho 1 + 66*exp(-50*(y - 0.5)^2)*(1 + 0.5*sin(2*pi*x))
-p 300^2
-by 300
-bz 150
-gx 1
-t_end 1
"""
SHEARED_ARCADE = """
-grid 20,20
-domain -1,1,0,2
-bc_y noslip
-wall_velocity_y_low 0.3,0,0.5
-rho 0.01 + exp(-10*y)
-p 0.02*300^2
-az 90/pi*exp(-pi*y)*cos(pi*x)
-by 120
-t_end 0.6
"""
LEAVING_BLOB = """
-grid 24,24
-domain -3,3,-3,3
-bc_x fixed,outflow
-let_g exp((1 - x^2 - y^2)/2)/(2*pi)
-rho 1 + 30*exp(-(x - 1)^2 - y^2)
-p 1e4
-ux 1 - y*g
-uy x*g
-bz 100
-t_end 2
"""


@pytest.mark.parametrize("problem", [HEATED_ATMOSPHERE, PUSHED_CONDUCTOR, SHEARED_ARCADE, LEAVING_BLOB],
                         ids=["heated_atmosphere", "pushed_conductor", "sheared_arcade", "leaving_blob"])
def test_with_a_side_and_a_large_contrast_it_agrees_with_a_short_step(simulate, problem):
    long = simulate(problem).run
    assert long.summary["steps"] < 150 and long.history["courant"].max() > 100
    short = simulate(problem, dt_max=long.history["dt"].max() / 10).run
    for name in ("rho", "p", "B"):
        assert np.linalg.norm(long[-1][name] - short[-1][name]) < 0.03 * np.linalg.norm(short[-1][name]), name
