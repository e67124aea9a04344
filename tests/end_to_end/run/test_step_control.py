"""What limits the step, what happens when it is too long, and what the program says of both."""
import re

import numpy as np
import pytest
from run_support import results, the_error

from numerics import drift, error, speed, tolerances

SHEET = "long_step/drifting_sheet"
STILL = "-grid 16\n-rho 1\n-p 100\n-t_end 100\n"


def warnings(outcome):
    return re.findall(r"warning: (.*)", outcome.stderr)


def test_the_progress_and_the_summary_name_the_limits(simulate):
    outcome = simulate(SHEET)
    summary = outcome.run.summary
    limits = summary["step_limits"]
    assert sum(limits.values()) == summary["steps"] and limits["flow"] > 80 and limits["ramp"] > 50
    assert (summary["retries"], summary["retry_causes"]) == (0, {})
    assert re.search(r"\d  flow$", outcome.stdout, re.MULTILINE)
    assert f"what limited them: flow {limits['flow']}, ramp" in outcome.stdout and not warnings(outcome)


@pytest.mark.parametrize("limit, problem, options", [
    ("shock", "tubes/brio_wu", {"grid": 100}), ("waves", SHEET, {"let_c": 10, "dt_speed": "mhd"}),
    ("diffusion", SHEET, {"let_c": 1, "viscosity": 0.1, "scheme": "theta"}), ("dt", SHEET, {"dt": 0.01}),
    ("buoyancy", "atmosphere", {"grid": (8, 16)}), ("dt_max", SHEET, {"dt_max": 0.002}),
    ("output", SHEET, {"let_c": 1, "output_dt": 0.004})])
def test_each_limit_has_its_name(simulate, limit, problem, options):
    limits = simulate(problem, **options).run.summary["step_limits"]
    assert max(limits, key=limits.get) == limit


def test_an_instability_that_grows_from_a_tiny_seed_is_followed(simulate):
    seed = {"grid": (16, 96), "az": "-cos(y) + 1e-12*cos(x/2)", "resistivity": 2e-3, "t_end": 600,
            "output_dt": "off", "cross_product": "compact"}
    long, short = (simulate("tearing", dt_max=most, **seed).run for most in (None, 2))
    assert long.summary["steps"] < 200 and long.summary["step_limits"]["growth"] > 10
    growth = [np.log(abs(run[-1]["By"]).max() / 1e-12) for run in (long, short)]
    assert growth[0] == pytest.approx(growth[1], rel=0.01) and growth[1] > 15


def test_a_field_that_decays_is_followed(simulate):
    run = simulate(STILL, grid=64, by="sin(2*pi*x)", resistivity=0.01, t_end=20).run
    assert run.summary["step_limits"]["change"] > 50
    assert abs(run[-1]["By"]).max() == pytest.approx(np.exp(-0.8 * np.pi**2), rel=0.015)


def test_a_weak_force_that_oscillates_is_followed(simulate):
    run = simulate(STILL, gy="1e-3*sin(2*pi*x)*sin(t)", exact_uy="1e-3*sin(2*pi*x)*(1 - cos(t))").run
    assert error(run, "uy", "linf") < 3e-5 and run.summary["steps"] < 500


@pytest.mark.parametrize("heating, heat", [("exp(-(t - 50)^2)", np.pi**0.5), ("t > 50", 50)])
def test_heating_that_comes_late_is_not_passed_over(simulate, heating, heat):
    run = simulate(STILL, heating=heating).run
    assert 1.5 * (run[-1]["p"].mean() - 100) == pytest.approx(heat, rel=1e-3) and run.summary["steps"] < 250


@pytest.mark.parametrize("problem, options", [
    (SHEET, {"t_end": 1000}), (SHEET, {"t_end": 100, "grid": (32, 8), "ranks": 2}),
    ("long_step/drifting_twist", {"t_end": 1e4}),
    (STILL, {"t_end": 1e4, "grid": (16, 16), "rho": "2 + sin(2*pi*x)", "by": 7, "uy": "1e-15*random(1)"})],
    ids=["sheet", "sheet_on_a_plane", "twist", "layers"])
def test_round_off_in_a_resting_gas_does_not_limit_the_step(simulate, problem, options):
    run = simulate(problem, ux=0, **options).run
    assert run.summary["steps"] < 170 and run.summary["retries"] == 0
    assert speed(run[-1]).max() < 1e-6


def test_a_step_that_is_too_long_is_taken_again_and_grows_back_slowly(simulate):
    outcome = simulate(SHEET, let_c=30000)
    run = outcome.run
    history, causes = run.history, run.summary["retry_causes"]
    assert 0 < sum(causes.values()) == run.summary["retries"] == history["retries"].sum() < 20
    assert set(causes) <= {"leftover", "curvature"} and "Retries by cause" in outcome.stdout
    assert history["leftover"].max() <= 1e-3 and not warnings(outcome)
    first = np.argmax(history["retries"])
    assert history["dt"][first + 1] == pytest.approx(1.02 * history["dt"][first])
    assert error(run, "by") < 0.005 * 30000


@pytest.mark.parametrize("options", [{"let_c": 1000, "outer_iterations": 0}, {"let_c": 30000, "dt": 0.01}],
                         ids=["rounds", "step"])
def test_a_user_who_fixed_the_rounds_or_the_step_hears_the_leftover(simulate, options):
    outcome = simulate(SHEET, **options)
    (said,) = [text for text in warnings(outcome) if "a leftover of" in text]
    leftovers = outcome.run.history["leftover"]
    assert f"a leftover of {leftovers[leftovers > 1e-3][0]:.2g}," in said


def test_numerical_heating_is_named_once(simulate):
    (said,) = warnings(simulate("long_step/drifting_twist", let_c=100))
    assert "numerical heating" in said and "-energy gas" in said


@pytest.mark.parametrize("problem, options", [
    ("long_step/drifting_twist", {"let_c": 10}), ("long_step/decaying_twist", {}),
    ("long_step/drifting_twist", {"let_c": 100, "energy": "gas"}),
    ("tubes/brio_wu", {}), ("blast", {"grid": (48, 48)}),
    ("orszag_tang", {"grid": (48, 48)})])
def test_the_heat_of_shocks_and_resistivity_is_not_numerical(simulate, problem, options):
    assert not warnings(simulate(problem, **options))


def test_gas_energy_warns_of_a_shock(simulate):
    (said,) = warnings(simulate("tubes/brio_wu", grid=100, energy="gas"))
    assert "-energy total" in said


def test_a_stiff_field_that_an_open_side_cannot_pass_is_named(simulate):
    (said,) = warnings(simulate(SHEET, bc_x="fixed,outflow", t_end=0.05))
    assert "outflow side" in said


@pytest.mark.parametrize("name, wrong", [
    *((f"long_step/{name}", True) for name in ("drifting_sheet", "heated_slab", "magnetic_braking",
                                               "slow_wave", "ohmic_sheet", "decaying_twist",
                                               "drifting_twist")),
    *((name, False) for name in ("drifting_vortex", "paper/brio_wu", "paper/table_rp4", "paper/table_rp5"))])
def test_theta_warns_once_where_the_papers_method_is_wrong(simulate, name, wrong):
    said = warnings(simulate(name, scheme="theta", max_steps=100))
    assert ["-scheme imex" in text for text in said] == [True] * wrong


@pytest.mark.parametrize("option, value", [("energy", "gas"), ("outer_iterations", "auto")])
def test_theta_refuses_what_it_lacks(simulate, option, value):
    assert f"-{option}" in the_error(simulate(SHEET, scheme="theta", expect=2, **{option: value}))


def test_totals_are_kept_in_stiff_flow_at_a_loose_tolerance(simulate):
    history = simulate("long_step/drifting_rope", grid=(24, 24), let_c=50, resistivity=1, t_end=2,
                       **tolerances(0.1)).run.history
    assert history["courant"].max() > 20 and history["max_div_b"].max() < 1e-12
    assert max(drift(history, total) for total in ("mass", "momentum_x", "momentum_y", "energy")) < 1e-13


@pytest.mark.parametrize("problem, steps, options", [
    (SHEET, 125, {"let_c": 30000, "t_end": 0.3}), (SHEET, 130, {"ux": 0, "t_end": 1000}),
    ("tearing", 85, {"grid": (8, 64), "output_dt": "off"}),
    ("long_step/heated_slab", 80, {"grid": (16, 16), "dt_max": "off"}),
    ("long_step/resting_islands", 20, {"grid": (24, 24), "energy": "gas"}),
    ("long_step/drifting_twist", 60, {})], ids=["retries", "rest", "growth", "sources", "gas", "heat"])
def test_a_restart_keeps_the_bits(simulate, problem, steps, options):
    unbroken = simulate(problem, ranks=2, **options)
    broken = simulate(problem, ranks=2, max_steps=steps, **options).run
    assert broken.summary["status"] == "stopped"
    simulate(problem, ranks=2, output=broken.directory, restart="auto", **options)
    assert results(broken.directory) == results(unbroken.directory)
