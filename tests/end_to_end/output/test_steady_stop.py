"""-steady_tol stops a run that is steady, and no other."""
import numpy as np
import pytest
from run_support import assert_consistent, results

UNIFORM = "-grid 16\n-rho 1\n-p 1\n-t_end 15\n-dt_max 0.1\n-steady_tol 1e-6\n"
# Short steps, so that the stop comes as soon as the tolerance is met.
COUETTE = {"grid": 8, "dt_max": 0.01, "t_end": 100, "steady_tol": 1e-4, "profile_x_T": "T"}

SHEAR_LAYER = """
-grid 24,16
-domain 0,1,-0.5,0.5
-bc_y wall
-rho 1
-p 1e4
-ux 0.5*tanh(y/0.08)
-uy 1e-6*sin(8*pi*x) + 1e-9*random(1)
-t_end 24
-steady_tol 1e-3
"""


def ending(run):
    return run.summary["status"], run.summary["reason"]


def test_couette_flow_finishes_near_its_steady_state_also_through_restarts(simulate):
    outcome = simulate("couette", **COUETTE)
    run = outcome.run
    assert ending(run) == ("finished", "steady_tol") and "Finished in a steady state" in outcome.stdout
    assert_consistent(run)
    last = run[-1]
    assert last.time == run.summary["time"] == run.profile("T").times[-1]
    # What is left decays at a rate near 1, so it is about as large as its change per unit time.
    assert 1e-5 < abs(last["uy"] - 2 * last.x).max() / 2 < 1.5e-4
    assert last["temperature"][0, 0] == pytest.approx(1 + last.x / 2 + 2 * last.x * (1 - last.x), abs=3e-4)

    broken = simulate("couette", **COUETTE, max_steps=run.summary["steps"] - 3).run
    assert ending(broken) == ("stopped", "max_steps")
    for _ in range(2):
        simulate("couette", **COUETTE, output=broken.directory, restart="auto")
        assert ending(broken) == ending(run) and results(broken.directory) == results(run.directory)

    simulate("couette", **{**COUETTE, "steady_tol": 1e-6}, output=run.directory, restart="auto", ranks=2)
    assert ending(run) == ("finished", "steady_tol") and abs(run[-1]["uy"] - 2 * last.x).max() / 2 < 1.5e-6


def test_a_flow_that_comes_to_rest_does_not_block_the_stop(simulate):
    run = simulate("sides/heated_wall", steady_tol=1e-4).run
    assert ending(run) == ("finished", "steady_tol")
    assert run[-1]["temperature"][0, 0] == pytest.approx(1.5 - 0.5 * run[-1].x, abs=5e-4)


def test_uniform_variables_do_not_block_the_stop(simulate):
    run = simulate(UNIFORM, ux=1, bx=1, by=0.3, scalar_dye=1).run
    assert ending(run) == ("finished", "steady_tol")


def test_noise_at_a_low_mach_number_does_not_block_the_stop(simulate):
    run = simulate(UNIFORM, grid=(8, 8), p=1e6, ux="1 + 0.1*sin(2*pi*(x + y))", bx=1, viscosity=0.05,
                   resistivity=0.05, prandtl=1, t_end=60).run
    assert ending(run) == ("finished", "steady_tol") and np.ptp(run[-1]["ux"]) < 1e-6


@pytest.mark.parametrize("options, culprits", [({"p": 1e6, "heating": 1e-3}, ["p", "T"]),
                                               ({"gy": 1e-9}, ["uy"]),
                                               ({"p": 1e6, "gx": 1e-3, "dt": 1e-9, "t_end": 2e-7}, ["ux"]),
                                               ({"heating": "max(t - 14, 0)"}, ["p", "T"])], ids=str)
def test_a_drift_blocks_the_stop_however_slow_or_late(simulate, options, culprits):
    outcome = simulate(UNIFORM, **options)
    assert ending(outcome.run) == ("finished", "t_end") and "Not found steady" in outcome.stdout
    assert outcome.run.summary["unsteadiness"]["variable"] in culprits


def test_an_instability_grows_from_a_seed_far_below_the_tolerance(simulate):
    run = simulate(SHEAR_LAYER, history_max_v="uy").run
    assert ending(run) == ("finished", "t_end") and run.history["v"][-1] > 1e3 * run.history["v"][0]


@pytest.mark.long
def test_gas_that_friction_heats_is_steady_only_in_flow_and_field(simulate):
    options = {"grid": 12, "t_end": 30, "steady_tol": 1e-4}
    heated = simulate("hartmann", **options)
    assert ending(heated.run) == ("finished", "t_end") and heated.stderr.count("-steady_fields u,B") == 1
    run = simulate("hartmann", **options, steady_fields="u,B").run
    assert ending(run) == ("finished", "steady_tol")
    assert run[-1]["uy"] == pytest.approx(heated.run[-1]["uy"], abs=2e-4)
