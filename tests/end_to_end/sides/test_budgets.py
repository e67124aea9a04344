"""The history's fluxes and sources account for every change of the mass and the energy."""

import numpy as np
import pytest

from numerics import SCHEMES

STATE = """
-rho 1 + 0.2*sin(3*x + y + z)
-p 1 + 0.1*cos(2*x - 3*y)
-ux 0.3*cos(x + y)
-uy 0.2*sin(4*x + z)
-uz x*y
-bx 0.3
-by 0.2
-az 0.1*sin(2*x + 3*y)
-bz 0.3*cos(x - y)
-t_end 0.3
"""
SIDES = {
    "open": {"bc_x": "outflow", "bc_y": "outflow", "outflow_pressure_y_low": "1 + t"},
    "fixed": {"bc_x": "fixed", "bc_y": "fixed,outflow", "fixed_rho_x_low": "1 + t", "fixed_by_x_low": "t",
              "fixed_ux_x_high": "0.1*y*t"},
    "moving": {"bc_x": "wall", "bc_y": "noslip", "wall_velocity_y_high": "0.3 + 0.1*sin(t),0,0.1*x"},
    "insulating": {"bc_x": "wall,outflow", "bc_y": "noslip", "wall_field_x_low": "insulating",
                   "wall_field_y_low": "insulating", "wall_temperature_y_high": "2 + x*t",
                   "wall_heat_flux_y_low": 0.1},
}
PHYSICS = {
    "ideal": {"grid": (16, 12), "cross_product": "balanced"},
    "all": {"grid": (9, 8, 8), "bc_z": "outflow,wall", "viscosity": 0.01, "conductivity": 0.01,
            "resistivity": 0.01, "gy": -1, "heating": "x", "sponge": "y", "cross_product": "orthogonal",
            "ranks": 2},
}


def imbalance(run, quantity):
    history = run.history
    entered = sum(history[name] for name in history if name.startswith(f"{quantity}_")) * history["dt"]
    assert abs(entered).max() > 0 or quantity == "mass"
    return abs(np.diff(history[quantity]) - entered[1:]).max() / history[quantity].max()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("physics", PHYSICS)
@pytest.mark.parametrize("sides", SIDES)
def test_the_budgets_close(simulate, sides, physics, scheme):
    run = simulate(STATE, **SIDES[sides], **PHYSICS[physics], scheme=scheme).run
    assert imbalance(run, "mass") < 1e-14
    assert imbalance(run, "energy") < 1e-14


@pytest.mark.parametrize("problem, options", [
    ("sides/fast_jet", {"grid": (32, 16), "by": 3, "t_end": 0.002}),
    ("tubes/sod", {"grid": 64, "rho": "x < 0.4 ? 1 : 1e-6", "p": "x < 0.4 ? 1 : 1e-8", "by": 0.001}),
    ("tubes/brio_wu", {"grid": 64, "t_end": 0.5, "scheme": "theta", "theta_b": 0.7, "theta_p": 0.7,
                       "rusanov_speed": "mhd", "c_eta": 0.1, "c_h": 0.1})])
def test_they_close_through_mending_and_under_the_papers_options(simulate, problem, options):
    run = simulate(problem, **options).run
    assert imbalance(run, "mass") < 1e-14
    assert imbalance(run, "energy") < 1e-14


@pytest.mark.parametrize("scheme", SCHEMES)
def test_each_side_reports_its_own_flux(simulate, scheme):
    u, B = np.array([0.5, -0.3, 0.2]), np.array([0.4, -0.6, 0.7])
    stream = {**dict(zip(("ux", "uy", "uz"), u)), **dict(zip(("bx", "by", "bz"), B))}
    history = simulate("-grid 8,8\n-domain 0,2,0,3\n-rho 2\n-p 3\n-t_end 0.3\n", bc_x="fixed,outflow",
                       bc_y="outflow", scheme=scheme, **stream).run.history
    energy = (u @ u + 7.5 + B @ B) * u - (u @ B) * B
    for axis, area in enumerate((3, 2)):
        for end, sign in (("low", 1), ("high", -1)):
            side = f"{'xy'[axis]}_{end}"
            assert history[f"mass_flux_{side}"][1:] == pytest.approx(sign * area * 2 * u[axis], abs=1e-12)
            assert history[f"energy_flux_{side}"][1:] == pytest.approx(sign * area * energy[axis], abs=1e-12)


def test_a_source_is_not_a_flux(simulate):
    history = simulate("-grid 16\n-bc_x wall\n-rho 1\n-p 1\n-heating 2*x\n-conductivity 0.01\n-t_end 0.1\n",
                       wall_heat_flux_x_high=0.3).run.history
    assert history["energy_source"][1:] == pytest.approx(1, abs=1e-12)
    assert history["energy_flux_x_high"][1:] == pytest.approx(0.3, abs=1e-12)
    assert abs(history["energy_flux_x_low"]).max() < 1e-12
