"""What a periodic run keeps, and what its answer must not depend on."""
import numpy as np
import pytest

from numerics import SCHEMES, TIGHT, UNKNOWNS, difference, drift, line, tolerances

LOPSIDED = """
-grid 23,17,14
-domain 0,2*pi,0,2*pi,0,2*pi
-viscosity 0.02
-resistivity 0.03
-conductivity 0.02
-rho 1 + 0.3*sin(x + 2*y + 0.3)*cos(z)
-p 3 + 0.5*cos(2*x - y + z)
-ux 0.3 + 0.6*sin(y + 0.5) + 0.2*cos(x + 2*z)
-uy -0.2 + 0.5*sin(z + 1.1) + 0.2*cos(x + y)
-uz 0.4 + 0.5*sin(x + 2.3)
-bx 0.4
-by -0.3
-bz 0.5
-ax 0.5*sin(z) + 0.3*cos(y + 0.4)
-ay 0.4*sin(x + 0.9) + 0.1*sin(x + 2*z)
-az 0.3*sin(y + 0.4) + 0.1*cos(2*x - y)
-t_end 2
"""


@pytest.mark.parametrize("scheme", SCHEMES)
def test_totals_are_kept_at_a_loose_tolerance(simulate, scheme):
    history = simulate(LOPSIDED, scheme=scheme, **tolerances(1e-2)).run.history
    assert drift(history, "kinetic") > 0.1
    for total in ("mass", "energy", *(name + axis for name in ("momentum_", "mean_b") for axis in "xyz")):
        assert drift(history, total) < 1e-13, total
    assert history["max_div_b"].max() < 1e-12


def test_the_answer_does_not_depend_on_the_ranks(simulate):
    one, *others = (simulate(LOPSIDED, max_steps=4, ranks=n, **TIGHT).run for n in (1, 2, 3, 8))
    for other in others:
        assert difference(one, other) < 1e-9


@pytest.mark.parametrize("ranks", [1, 3])
def test_the_same_run_twice_gives_the_same_bits(simulate, ranks):
    first, second = (simulate(LOPSIDED, max_steps=4, ranks=ranks).run for _ in range(2))
    assert difference(first, second) == 0
    assert (first.directory / "history.csv").read_bytes() == (second.directory / "history.csv").read_bytes()


def turned(simulate, turns, cells, sides, **options):
    """The final unknowns of a problem whose axes a, b, c are x, y, z turned cyclically, turned back."""
    a, b, c = np.roll(list("xyz"), -turns)
    problem = f"""
    -bc_{a} {sides}
    -viscosity 0.002
    -resistivity 0.003
    -conductivity 0.002
    -let_s abs({a} - 0.45) < 0.2 ? 1 : 0
    -let_w sin(2*pi*{b})
    -rho 0.3 + s
    -p 0.4 + s + 0.1*w
    -u{a} 0.3*sin(2*pi*{a})
    -u{b} 0.2*s
    -u{c} -0.1 + 0.2*w
    -b{a} 0.75
    -b{b} 2*s - 1
    -b{c} 0.3*s + 0.1*w
    -t_end 0.1
    """
    state = simulate(problem, grid=tuple(np.roll(cells, turns)), **options, **TIGHT).run.checkpoint
    order = [2 - "xyz".index(axis) for axis in (c, b, a)]
    names = ("rho", "energy", *(f"{vector}{axis}" for vector in "mb" for axis in (a, b, c)))
    return [state[name].transpose(order) for name in names]


@pytest.mark.parametrize("cells, sides, scheme", [
    ((48, 1, 1), "periodic", "imex"), ((48, 1, 1), "outflow", "theta"), ((24, 10, 1), "periodic", "theta"),
    ((24, 10, 1), "noslip,outflow", "imex"), ((16, 8, 6), "fixed,wall", "imex")])
def test_a_turned_problem_gives_the_same_answer(simulate, cells, sides, scheme):
    along_x, *others = (turned(simulate, turns, cells, sides, scheme=scheme) for turns in range(3))
    for other in others:
        for name, ours, theirs in zip(UNKNOWNS, along_x, other):
            assert abs(ours - theirs).max() < 1e-10, name


def test_helicity_is_kept_by_the_orthogonal_product_only(simulate):
    orthogonal, default = (simulate("helicity_3d", grid=(12, 10, 8), t_end=1,
                                    cross_product=product).run.history
                           for product in ("orthogonal", "default"))
    assert drift(orthogonal, "magnetic") > 0.01
    assert drift(orthogonal, "helicity") < 1e-11
    assert drift(default, "helicity") > 1e-6


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("dt", [None, 1000])
def test_a_contact_at_rest_never_changes(simulate, scheme, dt):
    run = simulate("tubes/contact", scheme=scheme, dt=dt, max_steps=300).run
    assert run[-1].time == 1000
    assert dt is None or run.summary["steps"] == 1
    for name in ("rho", "p", "u", "B"):
        assert abs(run[-1][name] - run[0][name]).max() < 1e-12


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_mirrored_problem_gives_the_mirrored_answer(simulate, scheme):
    """The gas starts from rest, where no side is upwind."""
    last = simulate("-grid 64\n-domain -1,1\n-bc_x outflow\n-rho 1\n-p abs(x) < 0.3 ? 10 : 1\n-by 1\n",
                    t_end=0.1, scheme=scheme, **TIGHT).run[-1]
    assert line(last, "p") == pytest.approx(line(last, "p")[::-1], abs=1e-9)
