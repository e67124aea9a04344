"""Coefficients and sources with each other, with sides, on several ranks and through a restart."""
import numpy as np
import pytest

from numerics import difference

EVERYTHING = """
-rho 1 + 0.3*sin(2*pi*x)*cos(2*pi*y)
-p 1e3
-cv 1e3
-uy 0.2*sin(2*pi*x)*sin(pi*y)^2
-bz 3
-az 0.3*sin(2*pi*x)*sin(2*pi*y)
-scalar_c sin(pi*x)^2
-viscosity 0.3*T^0.7
-conductivity 30*T
-parallel_conductivity 1e3*T^2.5
-resistivity 0.01*(1 + tanh(jz^2))
-heating -1e3*rho^2*(T - 1.5) + 10*c
-diffusivity_c 0.3*(1 + c)
-drag 10*ux^2 + 1e6*(hypot(x - 0.5, y - 0.5) < 0.15)
-ez 0.1*sin(t)
-rotation 1,2,3
-gy -c
-stir_power 0.01
-t_end 0.03
"""
WALLS = {"bc_x": "wall", "bc_y": "noslip", "wall_temperature_y_low": "1.5 + t", "wall_heat_flux_y_high": 10}
OPEN = {"bc_x": "fixed,outflow", "bc_y": "wall"}


@pytest.mark.parametrize("cells, sides, ranks", [
    ((12, 10), OPEN, 2), ((10, 10), WALLS, 2),
    pytest.param((12, 10, 8), {}, 8, marks=pytest.mark.long),
    pytest.param((12, 10, 8), WALLS, 4, marks=pytest.mark.long)])
def test_budgets_close_and_neither_ranks_nor_a_restart_change_the_answer(simulate, cells, sides, ranks):
    options = {"grid": cells, **sides}
    whole = simulate(EVERYTHING, **options).run
    history = whole.history
    for total in ("mass", "energy"):
        entered = sum(history[name] for name in history if name.startswith(total + "_")) * history["dt"]
        assert abs(np.diff(history[total]) - entered[1:]).max() < 1e-14 * history[total][0]
    assert history["max_div_b"].max() < 1e-12 and history["courant"].max() > 1

    assert difference(simulate(EVERYTHING, ranks=ranks, **options).run, whole) < 1e-8
    simulate(EVERYTHING, output="broken", max_steps=history["step"][-3], **options)
    assert difference(simulate(EVERYTHING, output="broken", restart="auto", **options).run, whole) == 0


PROBLEMS = {
    "evaporation": """
-grid 12,32
-domain 0,1,0,2
-bc_y wall,outflow
-wall_heat_flux_y_low 2e4*min(t, 0.2)*(1 + 0.5*sin(2*pi*x))
-cv 1.5e4
-p 1e4
-temperature 1 + 29*(1 + tanh((y - 0.5)/0.15))/2
-by 100
-bx 30
-parallel_conductivity 3*T^2.5
-conductivity 100
-t_end 0.6
""",
    "stirred_drop": """
-grid 16,24
-bc_y noslip
-wall_velocity_y_high min(t, 1),0,0
-rotation 0,10,0
-rho 1 + 10*(1 - tanh((hypot(x - 0.5, y - 0.5) - 0.2)/0.05))
-p 1e4
-bz 100
-viscosity 0.3*sqrt(rho)
-drag 1e4*(y < 0.2)*(abs(x - 0.5) < 0.2)
-t_end 1.5
""",
    "anomalous_sheet": """
-grid 48,12
-domain -1,1,0,2
-bc_x wall
-eos isothermal
-sound_speed 2
-rho 1 + 12.5/cosh(x/0.15)^2
-by 10*tanh(x/0.15)
-bz 30
-az 0.01*cos(pi*x/2)*cos(pi*y)
-viscosity 0.1
-resistivity 0.002 + 0.02*max(abs(jz)/40 - 1, 0)
-t_end 2
"""}


@pytest.mark.parametrize("name", PROBLEMS)
def test_stiff_waves_a_contrast_and_a_side_agree_with_a_short_step(simulate, name):
    long = simulate(PROBLEMS[name]).run
    short = simulate(PROBLEMS[name], dt_max=long.history["dt"].max() / 8).run
    assert long.history["courant"].max() > 30
    for variable in ("rho", "B"):
        change = abs(short[-1][variable] - short[0][variable]).max()
        assert abs(long[-1][variable] - short[-1][variable]).max() < 0.02 * change


@pytest.mark.parametrize("name, column, exact, tolerance, most_steps", [
    ("polytrope", "growth", 0, 0.002, 1000), ("benard", "critical_Ra", 1707.76, 17, 300),
    pytest.param("benard_field", "critical_Ra", 3757.2, 37, 300, marks=pytest.mark.long),
    pytest.param("benard_rotating", "critical_Ra", 4712, 47, 300, marks=pytest.mark.long),
    pytest.param("slab_tearing", "growth", 0.015506, 7.7e-4, 1000, marks=pytest.mark.long),
    pytest.param("ring", "error", 0, 0.008, 400, marks=pytest.mark.long),
    pytest.param("sovinec", "centre", 1, 0.03, 500, marks=pytest.mark.long),
    pytest.param("roberts_dynamo", "growth", 0.1005, 0.003, 1000, marks=pytest.mark.long)])
def test_published_numbers(simulate, name, column, exact, tolerance, most_steps):
    outcome = simulate(f"physics/{name}")
    assert outcome.run.history[column][-1] == pytest.approx(exact, abs=tolerance)
    assert outcome.run.summary["steps"] <= most_steps and not outcome.stderr


@pytest.mark.parametrize("index, warns", [(1.4999, True), (1, False)])
def test_a_layer_too_close_to_adiabatic_for_its_grid_draws_a_warning(simulate, index, warns):
    outcome = simulate("-grid 32\n-bc_x wall\n-cv 1.5\n-gx -4*(m + 1)\n-temperature 5 - 4*x\n-p 1\n"
                       "-hydrostatic\n-conductivity 1e-3\n-t_end 0.01\n", let_m=index)
    assert ("closer to adiabatic" in outcome.stderr) == warns
