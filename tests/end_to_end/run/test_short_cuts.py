"""What makes a step cheaper must not change its answer: slight stages, the nested inverse, kept set-ups."""
import re

import numpy as np
import pytest

from numerics import (STAGES, UNKNOWNS, assert_positive_and_conserved, choices,
                      difference, drift, error, orders)

SOLVED = {"alfven_pc_type": "auto"}  # any option of the velocity's solver makes every stage solve
EXACT = {"alfven_pc_type": "diagonal", "alfven_ksp_rtol": 1e-12, "alfven_ksp_atol": 0}


def calls(outcome, event):
    found = re.search(rf"^{event} +(\d+)", outcome.stdout, re.MULTILINE)
    return int(found[1]) if found else 0


def velocity_error(run, oracle):
    """In the root mean square, and relative."""
    found, wanted = (np.stack([each[-1][f"u{axis}"] for axis in "xyz"]) for each in (run, oracle))
    return np.linalg.norm(found - wanted) / np.linalg.norm(wanted)


@pytest.mark.parametrize("problem, options", [
    ("orszag_tang", {"grid": (48, 48), "t_end": 2}),
    ("orszag_tang", {"grid": (48, 48), "t_end": 2, "resistivity": 0.01, "ranks": 2}),
    ("orszag_tang_3d", {"grid": (20, 20, 20), "t_end": 0.25})])
def test_a_slight_stage_has_no_velocity_solve_and_nearly_its_answer(simulate, problem, options):
    short, solved = (simulate(problem, log_view=True, **options, **more) for more in ({}, SOLVED))
    steps = short.run.summary["steps"]
    assert calls(solved, "AlfvenicResidual") >= STAGES * solved.run.summary["steps"]
    assert STAGES <= calls(short, "AlfvenicResidual") < 0.3 * STAGES * steps
    assert short.run.history["alfven_iterations"][1:].min() >= STAGES
    assert short.run.history["leftover"].max() <= 1e-3
    assert velocity_error(short.run, solved.run) < 2e-3
    assert_positive_and_conserved(short.run.history)


def test_slight_stages_keep_second_order(simulate):
    short, solved = ([simulate("alfven_wave", grid=(n, n), dt_speed="mhd", log_view=True, **more)
                      for n in (16, 32, 64)] for more in ({}, SOLVED))
    assert all(calls(outcome, "AlfvenicResidual") <= 2 * STAGES for outcome in short)
    errors = [[error(outcome.run, "by") for outcome in outcomes] for outcomes in (short, solved)]
    assert orders(errors[0]).min() > 1.9
    assert errors[0] == pytest.approx(errors[1], rel=0.05)


@pytest.mark.parametrize("problem, grid", [("arcade", (48, 48)), ("active_region", (16, 16, 16))])
def test_a_field_with_no_symmetry_takes_the_nested_inverse(simulate, problem, grid):
    options = {"grid": grid, "dt": 0.015, "max_steps": 4}
    one, three = (simulate(f"speed/{problem}", ranks=ranks, log_view=True, **options) for ranks in (1, 3))
    plain = simulate(f"speed/{problem}", **EXACT, **options).run
    assert choices(one, "alfven") == choices(three, "alfven") == ["nested"]
    assert calls(one, "AlfvenicOperator") <= 3 * calls(one, "AlfvenicResidual")
    assert velocity_error(one.run, plain) < 1e-3
    assert velocity_error(three.run, one.run) < 1e-6
    assert drift(one.run.history, "energy") < 1e-13


def test_the_nested_inverse_reaches_a_tolerance_far_below_single_precision(simulate):
    nested, plain = (simulate("speed/arcade", grid=(24, 24), dt=0.03, max_steps=2,
                              **{**EXACT, "alfven_pc_type": name}).run for name in ("nested", "diagonal"))
    assert nested.history["retries"].sum() == 0
    assert difference(nested, plain) < 1e-8


@pytest.mark.parametrize("problem, name", [("arcade", "nested"), ("layered_field", "profile")])
def test_a_restart_repeats_the_bits(simulate, problem, name):
    options = {"grid": (64, 64), "alfven_pc_type": name}
    whole = simulate(f"speed/{problem}", max_steps=5, **options)
    simulate(f"speed/{problem}", max_steps=3, output="broken", **options)
    broken = simulate(f"speed/{problem}", max_steps=5, output="broken", restart="auto", **options)
    for unknown in UNKNOWNS:
        np.testing.assert_array_equal(broken.run.checkpoint[unknown], whole.run.checkpoint[unknown])


def test_the_profile_inverse_is_set_up_once_for_the_rounds_of_a_stage(simulate):
    outcome = simulate("sheared_field", grid=(64, 64), max_steps=4, log_view=True)
    assert calls(outcome, "ProfileSetUp") == 4 * STAGES < calls(outcome, "AlfvenicResidual")


# Each has stiff waves, a large contrast and a side.
PROMINENCE = {"grid": (48, 48), "rho": "1 + 99*exp(-60*(x^2 + (y - 0.7)^2))", "gy": -3, "t_end": 0.1}
CAVITY = {"grid": (16, 16, 16), "bc_z": "noslip", "t_end": 0.05,
          "rho": "1 - 0.99*exp(-8*((x - 0.1)^2 + y^2 + (z - 0.9)^2))"}
CORONA = {"grid": (48, 48), "bc_x": "periodic", "bc_y": "noslip,fixed", "rho": "0.01 + exp(-8*y)",
          "az": "20*exp(-pi*y)*cos(pi*x) + 2*y", "t_end": 0.05}


@pytest.mark.parametrize("problem, options", [
    ("arcade", PROMINENCE), ("active_region", CAVITY), ("arcade", CORONA)])
def test_the_nested_inverse_serves_large_contrasts(simulate, problem, options):
    nested = simulate(f"speed/{problem}", **options)
    plain = simulate(f"speed/{problem}", alfven_pc_type="diagonal", **options).run
    assert "nested" in choices(nested, "alfven")
    assert nested.run.summary["retries"] == 0
    assert nested.run.history["alfven_iterations"].sum() < 0.25 * plain.history["alfven_iterations"].sum()
    exact = simulate(f"speed/{problem}", **EXACT, **options).run
    assert velocity_error(nested.run, exact) < max(1e-3, 1.5 * velocity_error(plain, exact))
