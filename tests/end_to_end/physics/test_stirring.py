"""Random driving: its power, and that it repeats."""
import numpy as np
import pytest
from run_support import arrays, results

BOX = """
-grid 16,16
-rho 1
-p 0.6
-stir_power 0.1
-t_end 2
"""


@pytest.mark.parametrize("p", [0.6, 0.6e6], ids=["mach_1", "mach_0.001"])
def test_it_gives_its_power_to_the_flow_from_rest_on(simulate, p):
    run = simulate(BOX, p=p, stir_time=0.5).run
    history = run.history
    gained = 0.1 * history["time"]
    assert np.allclose(history["energy"] - history["energy"][0], gained, rtol=1e-12, atol=1e-13 * p)
    assert np.allclose(history["energy_source"][1:] * history["dt"][1:], np.diff(gained), atol=1e-14 * p)
    assert np.allclose(history["kinetic"][:8], gained[:8], rtol=2e-3, atol=0)
    assert history["kinetic"][-1] > 0.85 * gained[-1]
    assert np.abs([history["momentum_x"], history["momentum_y"]]).max() < 1e-14
    assert not run.checkpoint["mz"].any()
    assert history["dt"].max() < 0.5 / 6 and run.summary["steps"] < 250


def test_it_is_the_same_through_a_restart_and_on_more_ranks_but_not_with_another_seed(simulate):
    options = dict(grid=(8, 8, 8), rho="1 + 0.5*sin(2*pi*x)", stir_compressive=0.3, stir_helicity=0.5,
                   stir_time=0.1, t_end=0.3)
    whole = simulate(BOX, **options)
    simulate(BOX, **options, max_steps=9, output="broken")
    broken = simulate(BOX, **options, restart="auto", output="broken")
    assert results(broken.directory) == results(whole.directory) and "warning" not in broken.stderr

    def velocity(outcome):
        return arrays(outcome.run.snapshot_paths[-1])["u"]

    assert np.abs(velocity(simulate(BOX, **options, ranks=2)) - velocity(whole)).max() < 1e-7
    assert np.abs(velocity(simulate(BOX, **options, stir_seed=2)) - velocity(whole)).max() > 0.1


def test_it_stirs_a_closed_box(simulate):
    history = simulate(BOX, p=1e4, bc_x="wall", bc_y="wall", t_end=0.5).run.history
    assert history["kinetic"][-1] == pytest.approx(0.05, rel=0.01)


@pytest.mark.long
@pytest.mark.parametrize("p", [0.6, 0.6e6], ids=["mach_1", "mach_0.001"])
def test_turbulence_settles_where_dissipation_meets_the_power(simulate, p):
    history = simulate(BOX, grid=(24, 24, 24), p=p, stir_power=0.5, t_end=6, ranks=2, timeout=600).run.history
    speed = np.sqrt(2 * history["kinetic"][history["time"] > 3])
    # u^3 is of the order of the power times the size of the eddies.
    assert 0.7 < speed.min() and speed.max() < 1.4
    assert history["retries"].sum() == 0
