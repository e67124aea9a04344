"""Seeded random jumps over twelve decades: all finish, stay positive and conserve, with few retries."""
import numpy as np
import pytest

from numerics import assert_positive_and_conserved

GAMMA = 1.4


def riemann_problem(rng, magnetised):
    rho, p = 10**rng.uniform(-6, 6, (2, 2))
    # As fast as each side's own sound, or as the pressures could make the dense side.
    scale = rng.choice([0, 3]) * np.sqrt(p / rho) if rng.random() < 0.6 else 10 * np.sqrt(p.max() / rho.max())
    u = rng.uniform(-1, 1, (3, 2)) * scale
    B = magnetised * rng.uniform(-1, 1, (3, 2)) * np.sqrt(p) * 10**rng.uniform(-1, 2, 2)
    B[0] = rng.choice([0, *B[0]])
    fastest = (np.sqrt((GAMMA * p + (B**2).sum(axis=0)) / rho) + abs(u[0])).max()
    names = ("rho", "p", "ux", "uy", "uz", "bx", "by", "bz")
    options = {name: f"x < 0 ? {left:.17g} : {right:.17g}"
               for name, (left, right) in zip(names, (rho, p, *u, *B))}
    shift = rng.choice([0, 0.5 / 128])
    return {**options, "grid": 128, "domain": (shift - 0.5, shift + 0.5),
            "t_end": rng.choice([0.3, 3]) / fastest}


def blobs(rng, axes, magnetised):
    """Three balls of their own density, and perhaps their own pressure and velocity."""
    rho = p = "1"
    u = [f"{value:.3g}" for value in rng.uniform(-2, 2, 3) * rng.choice([0, 0.02, 1, 5])]
    for _ in range(3):
        distance = " + ".join(f"({axis} - {rng.uniform(0.25, 0.75):.3f})^2" for axis in "xyz"[:axes])
        inside = f"{distance} < {rng.uniform(0.08, 0.22):.3f}^2"
        rho = f"{inside} ? {10**rng.uniform(-6, 6):.3g} : ({rho})"
        if rng.random() < 0.6:
            p = f"{inside} ? {10**rng.uniform(-6, 4):.3g} : ({p})"
        if rng.random() < 0.4:
            u = [f"{inside} ? {rng.uniform(-5, 5):.3g} : ({outside})" for outside in u]
    B = magnetised * rng.uniform(-1, 1, 3) * 10**rng.uniform(-1, 1.5)
    return {"grid": (32, 32) if axes == 2 else (14, 14, 14), "rho": rho, "p": p, "t_end": 10,
            "max_steps": 120, **dict(zip(("ux", "uy", "uz", "bx", "by", "bz"), (*u, *B)))}


def check(simulate, problems):
    steps = retries = 0
    for problem in problems:
        run = simulate(gamma=GAMMA, **problem).run
        assert_positive_and_conserved(run.history)
        steps += run.summary["steps"]
        retries += run.summary["retries"]
    print(f"\n{retries} retries in {steps} steps of {len(problems)} problems")
    assert retries < 0.005 * steps


@pytest.mark.parametrize("count", [30, pytest.param(500, marks=pytest.mark.long)])
@pytest.mark.parametrize("magnetised", [False, True])
def test_riemann_problems(simulate, magnetised, count):
    rng = np.random.default_rng(10 + magnetised)
    check(simulate, [riemann_problem(rng, magnetised) for _ in range(count)])


@pytest.mark.parametrize("count", [4, pytest.param(40, marks=pytest.mark.long)])
@pytest.mark.parametrize("magnetised", [False, True])
@pytest.mark.parametrize("axes", [2, 3])
def test_blobs(simulate, axes, magnetised, count):
    rng = np.random.default_rng(10 * axes + magnetised)
    check(simulate, [{**blobs(rng, axes, magnetised), "ranks": 1 + n % 2} for n in range(count)])


@pytest.mark.parametrize("cfl", [0.65, 0.64], ids=["default", "refined"])
@pytest.mark.parametrize("seed", range(4))
def test_noise_dies_away_in_a_flow_about_as_fast_as_its_waves(simulate, seed, cfl):
    """There the explicit correction of the waves' lag is closest to its limit."""
    rng = np.random.default_rng(seed)
    B = rng.uniform(2, 4, 3)
    u = np.sqrt(5 / 3 + B @ B) * rng.uniform(0.6, 1.6, 3)
    noisy = {f"u{axis}": f"{u[n]} + 1e-6*random({n})" for n, axis in enumerate("xyz")}
    run = simulate("-grid 20,20\n-rho 1\n-p 1\n-t_end 100\n-max_steps 1000\n", cfl=cfl, **noisy,
                   **dict(zip(("bx", "by", "bz"), B))).run
    assert run.checkpoint["mx"].std() < 1e-6
