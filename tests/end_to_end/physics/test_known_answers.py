"""Problems whose answers are known from outside the code: with -s, the table in docs/physics.md."""
import numpy as np
import pytest

import tearing_theory
from numerics import SCHEMES, error, line, orders


@pytest.mark.parametrize("method", [{}, {"scheme": "theta", "theta_b": 0.5}], ids=SCHEMES)
def test_hartmann_flow(simulate, method):
    runs = [simulate("hartmann", grid=n, **method).run for n in (24, 48)]
    for name in ("uy", "by"):
        errors = [error(run, name, "linf") / abs(run[-1][name]).max() for run in runs]
        print(f"\nHartmann {method}: {name} off by {errors[0]:.3%} on 24 cells, {errors[1]:.3%} on 48")
        assert errors[-1] < 0.005
        assert orders(errors) > 1.8


@pytest.mark.parametrize("scheme", SCHEMES)
def test_couette_flow_with_heating(simulate, scheme):
    last = simulate("couette", grid=16, scheme=scheme).run[-1]
    x = last.x
    velocity = abs(line(last, "uy") - 2 * x).max()
    temperature = abs(1.5 * line(last, "p") / line(last, "rho") - (1 + x / 2 + 2 * x * (1 - x))).max()
    print(f"\nCouette, {scheme}: u off by {velocity:.1e}, T by {temperature:.1e}")
    assert velocity < 1e-5
    assert temperature < 1e-5


def amplitude(snapshot, name):
    """Of the longest wave along x. Shorter ones may grow faster."""
    return np.linalg.norm(np.fft.rfft(snapshot[name][0])[:, 1])


def growth_rate(run, name):
    before, after = run[-2], run[-1]
    return np.log(amplitude(after, name) / amplitude(before, name)) / (after.time - before.time)


@pytest.mark.parametrize("field", [0, 0.5, 0.7])
def test_rayleigh_taylor_growth_rate(simulate, field):
    exact = np.sqrt(np.pi * (1 - field**2))
    run = simulate("rayleigh_taylor", grid=(16, 256), let_field=field, t_end=5 / exact,
                   output_dt=4 / exact).run
    rate = growth_rate(run, "uy")
    print(f"\nRayleigh-Taylor, field {field}: rate {rate:.3f}, theory {exact:.3f}")
    assert rate == pytest.approx(exact, rel=0.05)


def test_rayleigh_taylor_cut_off(simulate):
    below, above = (simulate("rayleigh_taylor", grid=(16, 128), let_field=field, t_end=10, output_dt=10)
                    .run.history["kinetic"] for field in (0.95, 1.05))
    print(f"\nKinetic energy grows {below[-1] / below[0]:.0f}-fold at 0.95 of the cut-off")
    assert below[-1] > 100 * below[0]
    assert above.max() < 1.02 * above[0]


def test_the_tearing_theory_has_converged_and_meets_the_asymptotic_rate():
    rate = tearing_theory.growth_rate
    assert rate(1, 0.5, 1e-3) == pytest.approx(rate(1, 0.5, 1e-3, modes=128), rel=1e-6)
    # Furth, Killeen and Rosenbluth's rate holds for a small jump in the outer solution and small resistivity.
    k, eta = 0.9, 1e-4
    kappa = np.sqrt(1 - k * k)
    jump = 2 * kappa * np.tan(kappa * np.pi / 2)
    assert rate(1, k, eta, modes=160) == pytest.approx(0.547 * jump**0.8 * k**0.4 * eta**0.6, rel=0.1)


def test_tearing_growth_rate(simulate):
    run = simulate("tearing", grid=(16, 192), output_dt="off", output_times=160).run
    assert run.summary["steps"] <= 300
    rate = growth_rate(run, "By")
    # The sheets keep their shape as they diffuse, so the theory takes their amplitude at that time.
    exact = tearing_theory.growth_rate(np.exp(-1e-3 * 180), 0.5, 1e-3)
    print(f"\nTearing: rate {rate:.5f}, theory {exact:.5f}")
    assert rate == pytest.approx(exact, rel=0.05)


@pytest.mark.parametrize("problem, column, grid, most", [
    ("gresho", "kinetic", (48, 48), 0.012), ("field_loop", "magnetic", (64, 32), 0.2)])
def test_the_loss_of_energy_does_not_depend_on_the_mach_number(simulate, problem, column, grid, most):
    energies = [simulate(problem, grid=grid, let_mach=mach).run.history[column]
                for mach in (0.1, 0.01, 0.001)]
    losses = [1 - energy[-1] / energy[0] for energy in energies]
    print(f"\n{problem} loses {np.round(losses, 5)} in {[energy.size - 1 for energy in energies]} steps")
    assert 0 < min(losses) and max(losses) < most
    assert max(losses) < 1.05 * min(losses)
