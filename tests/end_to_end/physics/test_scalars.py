"""Passive scalars."""
import numpy as np
import pytest

from numerics import SCHEMES, closed_integral, difference, error, orders, overshoot

MOST_OVERSHOOT = {"imex": 1e-12, "theta": 0.01}
STIRRED = {"grid": (32, 32), "t_end": 2.5, "output_dt": 0.5}


def amount(snapshot, name):
    return (snapshot["rho"] * snapshot[name]).sum()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_scalars_are_conserved_and_keep_their_range_through_shocks(simulate, scheme):
    run = simulate("orszag_tang", **STIRRED, scheme=scheme, scalar_one=1,
                   scalar_dye="(x - 2)^2 + (y - 3)^2 < 3 ? 1 : 0").run
    assert abs(run[-1]["dye"] - run[0]["dye"]).max() > 0.9
    for snapshot in run:
        assert amount(snapshot, "dye") == pytest.approx(amount(run[0], "dye"), rel=1e-13)
        assert overshoot(snapshot["dye"], 0, 1) < MOST_OVERSHOOT[scheme]
        assert abs(snapshot["one"] - 1).max() < 1e-12


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("cells", [(64,), (32, 32)])
def test_a_step_in_a_scalar_does_not_overshoot(simulate, scheme, cells):
    run = simulate("-rho 1\n-p 100\n-ux 1\n-uy 0.7\n-t_end 1\n-output_dt 0.1\n", grid=cells, scheme=scheme,
                   scalar_dye="abs(x - 0.5) < 0.2 && y < 0.6 ? 1 : 0").run
    assert all(overshoot(snapshot["dye"], 0, 1) < MOST_OVERSHOOT[scheme] for snapshot in run)


def test_a_scalar_stays_in_a_closed_box(simulate):
    run = simulate("orszag_tang", **STIRRED, bc_x="wall", bc_y="noslip", scalar_dye="x + y").run
    first, last = (closed_integral(run[n]["rho"] * run[n]["dye"]) for n in (0, -1))
    assert last == pytest.approx(first, rel=1e-13)


@pytest.mark.parametrize("norm", ["l1", "linf"])
def test_a_smooth_scalar_converges_at_second_order(simulate, norm):
    carried = """
    -rho 1 + 0.5*cos(2*pi*x)
    -p 1
    -ux 1
    -scalar_dye sin(2*pi*x)
    -exact_dye sin(2*pi*(x - t))
    -t_end 0.7
    """
    assert orders([error(simulate(carried, grid=n).run, "dye", norm) for n in (64, 128)]) > 1.8


def test_a_scalar_does_not_act_on_the_flow(simulate):
    plain, dyed = (simulate("orszag_tang", grid=(16, 16), t_end=1, scalar_dye=dye).run
                   for dye in (None, "sin(x)"))
    assert difference(plain, dyed) == 0


def test_a_scalar_comes_back_from_a_checkpoint(simulate):
    """With its first range, which lets a smooth extremum regain its height."""
    options = {"grid": (16, 16), "t_end": 1, "scalar_dye": "sin(x)*cos(y)"}
    whole = simulate("orszag_tang", **options).run
    simulate("orszag_tang", **options, max_steps=5, output="broken")
    continued = simulate("orszag_tang", **options, restart="auto", output="broken").run
    assert np.array_equal(whole[-1]["dye"], continued[-1]["dye"])
