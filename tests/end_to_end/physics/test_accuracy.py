"""Errors in smooth flow, and against the reference planes."""
import numpy as np
import pytest

from fvfeec import reference
from numerics import SCHEMES, drift, error, line, orders


@pytest.mark.parametrize("p0, guide", [(1, 0), (1e4, 100)])
def test_the_drifting_vortex(simulate, p0, guide):
    coarse, fine = (reference.vortex_errors(simulate("drifting_vortex", grid=(n, n), let_p0=p0,
                                                     let_guide=guide).run)["u"] for n in (64, 128))
    assert coarse <= 0.065
    assert coarse / fine >= 3.5


@pytest.mark.parametrize("name, most", [("orszag_tang", 2), ("rotor", 1.2), ("orszag_tang_viscous", 1.5)])
def test_planes_against_athena(simulate, name, most):
    plane = reference.plane(name)
    assert plane.ratio(simulate(plane.input, **plane.options()).run[-1]) <= most


# The pressure is high, so that the heat released and the sound it makes move no gas.
DECAYS = {
    "uy": {"viscosity": 0.02, "rho": 2, "uy": "0.1*wave", "exact_uy": "0.1*wave*decay"},
    "by": {"resistivity": 0.01, "rho": 2, "by": "0.1*wave", "exact_by": "0.1*wave*decay"},
    # At constant pressure the diffusivity is kappa / (rho gamma cv).
    "rho": {"conductivity": "0.01*2*5/3*3", "cv": 3, "rho": "2 + 1e-4*wave",
            "exact_rho": "2 + 1e-4*wave*decay"}}
MODE = "-let_wave sin(2*pi*x)\n-let_decay exp(-0.04*pi^2*t)\n-p 1e7\n-t_end 1\n"


@pytest.mark.parametrize("name", DECAYS)
def test_decay_is_second_order(simulate, name):
    errors = [error(simulate(MODE, grid=n, dt_max=1 / n, **DECAYS[name]).run, name) for n in (8, 16, 32)]
    assert min(orders(errors)) > 1.9


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("gamma", [1.1, 5 / 3])
def test_conduction_is_stable_at_low_mach_number(simulate, scheme, gamma):
    """Heat then moves the density through the flow that it causes, which must not lag behind."""
    last = simulate(MODE, grid=64, rho="2 + 1e-4*wave", conductivity=0.1, gamma=gamma, scheme=scheme).run[-1]
    assert abs(last["rho"] - 2).max() == pytest.approx(1e-4 * np.exp(-0.2 * np.pi**2 / gamma), rel=0.02)


def test_resistive_decay_is_second_order_in_time(simulate):
    """Against the decay of the mode on this grid, which leaves the error of the step alone."""
    exact = "1e-3*wave*exp(-0.05*(32*sin(pi/16))^2*t)"
    runs = [simulate(MODE, grid=16, rho=1, by="1e-3*wave", exact_by=exact, resistivity=0.05, dt=dt).run
            for dt in (0.25, 0.125)]
    assert orders([error(run, "by") for run in runs]) > 1.9


def test_a_long_resistive_step_damps_the_shortest_mode(simulate):
    """By the factor of the integrator's implicit part, which falls as 1/z."""
    magnetic = simulate(MODE, grid=16, rho=1, by="1e-3*sin(16*pi*x)", resistivity=1, dt=1,
                        t_end=2).run.history["magnetic"]
    g, z = 1 - 0.5**0.5, -32**2
    assert magnetic[1] / magnetic[0] == pytest.approx(((1 + (1 - 2 * g) * z) / (1 - g * z)**2)**2, rel=1e-3)
    assert magnetic[2] < 1e-9 * magnetic[0]


@pytest.mark.parametrize("name, mass", [("uy", 2), ("by", 1)])
def test_the_heat_released_is_the_energy_lost(simulate, name, mass):
    run = simulate(MODE, grid=64, dt_max=0.02, p=10, **DECAYS[name]).run
    heat = 1.5 * (line(run[-1], "p") - line(run[0], "p")).mean()
    lost = sum(run.history[column][0] - run.history[column][-1] for column in ("kinetic", "magnetic"))
    assert heat == pytest.approx(lost, rel=1e-5)
    assert heat == pytest.approx(mass * 0.1**2 / 4 * (1 - np.exp(-0.08 * np.pi**2)), rel=2e-3)
    assert drift(run.history, "energy") < 1e-13


# The paper's L2 errors of vx and Bx on 20, 40, 80 and 160 cells. Its B is in Gaussian units.
PRINTED = {
    "default": {"ux": (7.710e-2, 1.967e-2, 4.790e-3, 1.216e-3),
                "bx": (2.787e-1, 6.803e-2, 1.682e-2, 4.192e-3)},
    "orthogonal": {"ux": (7.656e-2, 1.927e-2, 4.677e-3, 1.188e-3),
                   "bx": (2.767e-1, 6.664e-2, 1.643e-2, 4.090e-3)}}


@pytest.mark.parametrize("product", PRINTED)
@pytest.mark.parametrize("rows", [3, pytest.param(4, marks=pytest.mark.long)])
def test_the_papers_alfven_tables(simulate, product, rows):
    runs = [simulate("paper/alfven_wave", grid=(n, n), cross_product=product).run
            for n in (20, 40, 80, 160)[:rows]]
    for name, unit in (("ux", 1), ("bx", np.sqrt(4 * np.pi))):
        ratios = [unit * error(run, name) / printed for run, printed in zip(runs, PRINTED[product][name])]
        assert 0.80 <= min(ratios) and max(ratios) <= 1.02, (name, ratios)
    for name in ("ux", "uy", "bx", "by"):
        for norm in ("l1", "l2", "linf"):
            assert orders([error(run, name, norm) for run in runs]).mean() > 1.85, (name, norm)
