"""Alfven fronts stay sharp and do not ring, and what damps them spares smooth waves and equilibria."""
import pytest

from numerics import TIGHT, difference, error, line, overshoot

BAND = "-grid 96,96\n-let_f mod(x + y + 1e-3, 1) < 0.5 ? 0.1 : 0\n-rho 1\n-t_end 0.2\n"
# The front is diagonal. The velocity points out of the plane or lies in it, and the field may follow x.
OBLIQUE = {"across": {"uz": "f", "bz": "-f", "bx": 1, "by": 1},
           "aslant": {"uz": "f", "bz": "-f", "bx": 1},
           "within": {"ux": "f", "uy": "-f", "bx": 1, "by": 1,
                      "az": "-0.1*min(mod(x + y, 1), 0.5) + 0.05*mod(x + y, 1)"}}


@pytest.mark.parametrize("amplitude, options", [
    (0.1, {}), (0.02, {}), (0.1, {"p": 100}), (0.1, {"p": 0.05}), (0.1, {"ux": 0.4, "ranks": 3}),
    (1e-5, {"dt_speed": "mhd"}), (1e-5, {"dt_speed": "alfven", "p": 100}),
    pytest.param(1e-3, {}, marks=pytest.mark.xfail(strict=True, reason="26%: too weak to limit the step"))])
def test_an_alfven_front_is_sharp_and_does_not_overshoot(simulate, amplitude, options):
    outcome = simulate("tubes/alfven_front", let_a=amplitude, **options)
    last = outcome.run[-1]
    uy = line(last, "uy") / amplitude
    assert overshoot(uy, 0, 1) < 0.05
    assert last.x[uy > 0.5].max() == pytest.approx(0.7 + 0.5 * options.get("ux", 0), abs=0.01)
    assert ((uy > 0.1) & (uy < 0.9)).sum() <= 16
    assert "warning" not in outcome.stderr


@pytest.mark.parametrize("options, warns", [
    ({}, True), ({"uy": 0}, True), ({"by": 0, "ranks": 3}, True), ({"bx": 0, "bz": 1}, False),
    ({"resistivity": 0.1}, False), ({"uy": "a*sin(20*x)", "by": 0}, False)])
def test_a_front_too_weak_to_follow_draws_a_warning(simulate, options, warns):
    said = simulate("tubes/alfven_front", let_a=1e-3, max_steps=3, **options).stderr
    assert said.count("use -dt_speed alfven") == warns


@pytest.mark.parametrize("polarisation", OBLIQUE)
@pytest.mark.parametrize("options", [{"p": p} for p in (0.05, 1, 3, 100)] + [{"p": 10, "dt_speed": "mhd"}])
def test_an_oblique_alfven_front_does_not_overshoot(simulate, polarisation, options):
    last = simulate(BAND, **options, **OBLIQUE[polarisation]).run[-1]
    assert overshoot(last["ux" if polarisation == "within" else "uz"], 0, 0.1) < 0.05


@pytest.mark.xfail(strict=True, reason="8%: the flow leaves too little room for an explicit viscosity")
def test_nor_does_one_in_a_fast_flow_at_high_beta(simulate):
    last = simulate(BAND, p=100, ux=0.7, uy=-0.3, **OBLIQUE["across"]).run[-1]
    assert overshoot(last["uz"], 0, 0.1) < 0.05


def test_a_front_between_walls_is_the_same_on_any_ranks(simulate):
    options = {"grid": (24, 24), "p": 100, "bc_y": "wall", **OBLIQUE["aslant"], **TIGHT}
    assert difference(simulate(BAND, **options).run, simulate(BAND, ranks=4, **options).run) < 1e-8


@pytest.mark.parametrize("dt_speed, most", [("alfven", 0.01), ("mhd", 5e-4)])
def test_a_smooth_alfven_wave_is_not_taken_for_a_front(simulate, dt_speed, most):
    wave = "-grid 32\n-rho 1\n-p 10\n-bx 1\n-let_w 1e-4*sin(2*pi*(x - t))\n-uy w\n-by -w\n-exact_uy w\n"
    assert error(simulate(wave, t_end=1, dt_speed=dt_speed).run, "uy", "l2") < most * 1e-4


@pytest.mark.parametrize("cells, p", [((32,), 0.01), ((16, 16), 1), ((16, 16), 14), ((8, 8, 8), 1)])
@pytest.mark.parametrize("courant", [0.84, 1, 1.25, 1.5, 1.75, 2])
def test_noise_fades_at_steps_that_half_follow_the_waves(simulate, cells, p, courant):
    """The explicit stresses are at their strongest there."""
    noise = {f"u{axis}": f"1e-6*random({n})" for n, axis in enumerate("xyz")}
    history = simulate(grid=cells, rho=1, p=p, bx=1, **noise, dt_speed="mhd", cfl=courant, t_end=1e3,
                       max_steps=200).run.history
    assert history["courant"].max() == pytest.approx(courant, rel=1e-3)
    assert history["kinetic"][-1] < 0.5 * history["kinetic"][0]


def test_a_sharp_field_in_equilibrium_is_left_alone(simulate):
    """The field turns through a right angle between two cells, in dense gas on one side."""
    run = simulate("-grid 32,8\n-let_in abs(x - 0.5) < 0.25\n-rho in ? 1e6 : 1\n-p 1\n-by 3*in\n"
                   "-bz 3*(1 - in)\n-dt_speed mhd\n-t_end 1\n", cross_product="balanced").run
    for name in ("rho", "p", "B"):
        assert run[-1][name] == pytest.approx(run[0][name], rel=1e-12, abs=1e-12)
