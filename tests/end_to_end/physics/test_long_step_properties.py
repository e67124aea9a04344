"""Random equilibria that drift, are heated, pushed or diffuse slowly. The long step must agree with a much
shorter one, at any wave speed."""
import numpy as np
import pytest

from numerics import drift

SPEEDS = (3, 30, 300)


def random_problem(seed):
    """Layers in pressure balance across s, in a field that turns and may cross them. Returns its options."""
    rng = np.random.default_rng(seed)

    def number(low, high):
        return f"{rng.uniform(low, high):.3f}"

    def wave(of):
        return f"sin(2*pi*({of} + {number(0, 1)}))"

    walls = [None, "wall", None, "noslip"][seed % 4]
    oblique = seed % 4 == 2
    ramp = "sin(pi*t)^2"
    # On the walls the profiles are level, as a perfect conductor needs.
    profile = (lambda: f"cos({rng.integers(1, 3)}*pi*s)") if walls else (lambda: wave("s"))
    # A field that reverses in the plane may tear, and at a slant to so coarse a grid it does.
    mean = rng.choice((-1, 1)) * rng.uniform(0.8 if oblique else 0, 1)
    options = {
        "grid": (48, 48) if oblique else (12, 32),
        "let_s": "x + y" if oblique else "y",
        "let_along": f"{number(0.3, 1)}*({mean:.3f} + 0.5*{profile()})",
        "let_guide": f"{number(0.5, 1)} + 0.3*{profile()}",
        "rho": f"exp({number(0, 1.5)}*{profile()})",
        "p": f"c^2*({number(1.6, 4)} - (along^2 + guide^2)/2)",
        "bx": "c*along/sqrt(2)" if oblique else "c*along",
        "by": "-c*along/sqrt(2)" if oblique else None,
        "bz": "c*guide",
        "t_end": 0.6,
    }
    if walls:
        options |= {"bc_y": walls, "gy": number(-3, 0), "ux": number(0.5, 1) if walls == "wall" else None}
    else:
        options |= {"ux": number(-1, 1), "uy": number(0.3, 1)}
    drives = [{"heating": f"c^2*{number(0.3, 1)}*{wave('s')}*{ramp}"},
              {"resistivity": f"{10 ** rng.uniform(-3, -1.7):.4f}"},
              {"gz": f"{wave('s')}*{ramp}", "heating": f"c^2*0.3*{wave('x')}*{wave('y')}*{ramp}"}]
    return options | drives[seed % 3]


def disagreement(simulate, options, speed):
    """In density, and in pressure and field over their own sizes. Also the number of long steps."""
    long = simulate(let_c=speed, **options).run
    history = long.history
    short = simulate(let_c=speed, dt_max=np.median(history["dt"][history["time"] > 0.3]) / 8, **options).run
    assert drift(history, "mass") < 1e-12 and history["max_div_b"].max() < 1e-11 * speed
    errors = [np.linalg.norm(long[-1][name] - short[-1][name]) / np.linalg.norm(short[-1][name])
              for name in ("rho", "p", "B")]
    return max(errors), long.summary["steps"]


@pytest.mark.parametrize("seed", [pytest.param(n, marks=[pytest.mark.long] * (n >= 12)) for n in range(48)])
def test_the_error_of_the_long_step_does_not_grow_with_the_wave_speed(simulate, seed):
    options = random_problem(seed)
    errors, steps = zip(*(disagreement(simulate, options, speed) for speed in SPEEDS))
    print(f"\nSeed {seed}: errors {np.round(errors, 4)} in {steps} steps")
    assert max(errors) < 0.02
    assert errors[-1] < 2 * errors[0] + 0.001
    assert steps[-1] < 250
