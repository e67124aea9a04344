"""The user's columns of the history and the probes, against exact values."""
import numpy as np
import pytest
from run_support import PROBLEM, results, the_error

# Linear fields, which the nodes, the trapezoidal rule and the interpolation all give exactly.
LINEAR = """
-grid 8,8,4
-domain -1,1,2,5,0,0.5
-bc_x outflow
-bc_y outflow
-bc_z outflow
-rho 20 + x + 2*y + 3*z
-p 2*(20 + x + 2*y + 3*z)
-ux 0.1*y
-uy 0.2*z
-uz 0.3*x
-bx 0.4
-by 0.5*x
-bz 0.6*y
-scalar_dye x - y
-t_end 0
"""

# A shear wave whose amplitude decays at the rate nu k^2, which on the grid is RATE.
SHEAR = """
-grid 32
-domain 0,2*pi
-rho 1
-p 1
-uy 1e-3*sin(x)
-viscosity 0.1
-dt 0.02
-t_end 0.2
-history_integral_E uy^2/2
-history_growth_sigma uy^2
-history_rate_loss uy^2/2
"""
RATE = 0.1 * np.sinc(1 / 32) ** 2

MEASURED = PROBLEM + """
-history_mean_T T
-history_growth_sigma bx^2 + by^2
-history_rate_loss rho*ux^2
-history_derived_ratio sigma/loss + a_dye
-probe_a 0.9,4.9
"""


@pytest.mark.parametrize("ranks", [1, 4])
def test_columns_and_probes_of_linear_fields_are_exact(simulate, ranks):
    points = {"Mid": (0.1, 3.4, 0.2), "seam": (0.1, 3.75, 0.3), "low": (-1, 2, 0), "high": (1, 5, 0.5)}
    outcome = simulate(LINEAR, ranks=ranks, history_integral_M="rho", history_mean_Dye="dye",
                       history_max_top="rho", history_min_bottom="-rho", history_mean_current="jz",
                       history_derived_excess="M - mass", **{f"probe_{name}": at for name, at in points.items()})
    row = {name: values[0] for name, values in outcome.run.history.items()}
    names = list(row)
    assert names[names.index("energy_source") + 1:][:5] == ["M", "Dye", "current", "top", "bottom"]
    exact = {"M": 3 * 27.75, "Dye": -3.5, "current": 0.5, "top": 32.5, "bottom": -32.5, "excess": 0}
    assert {name: row[name] for name in exact} == pytest.approx(exact, abs=1e-12)
    assert set(outcome.run.probes) == set(points)
    for name, (x, y, z) in points.items():
        rho = 20 + x + 2 * y + 3 * z
        exact = {"time": 0, "rho": rho, "p": 2 * rho, "T": 3, "ux": 0.1 * y, "uy": 0.2 * z, "uz": 0.3 * x,
                 "dye": x - y}
        if name in ("Mid", "seam"):  # on a side, B at the nodes is that half a cell inside
            exact.update(bx=0.4, by=0.5 * x, bz=0.6 * y)
        assert {key: outcome.run.probe(name)[key][0] for key in exact} == pytest.approx(exact, abs=1e-12)
    assert outcome.run.summary["measures"] == {name: row[name] for name in names[names.index("M"):]}
    assert "\nM = 83.25\n" in outcome.stdout


def test_a_probe_crosses_the_periodic_seam_and_leaves_out_missing_axes(simulate):
    run = simulate("-grid 8,1,8\n-rho 2 + sin(2*pi*x) + 0.5*cos(2*pi*z)\n-p 1\n-t_end 0\n", ranks=2,
                   probe_a="15/16,31/32", probe_b="15/16,0.7,31/32", probe_end="1,1").run
    side = np.sqrt(0.5)
    assert run.probe("a")["rho"] == pytest.approx(2 - side / 2 + 0.5 * (0.75 + 0.25 * side), abs=1e-14)
    assert run.probe("b")["rho"] == run.probe("a")["rho"] and run.probe("end")["rho"] == 2.5


def test_rates_and_derived_columns_give_a_decay(simulate):
    history = simulate(SHEAR, let_mass=4, history_derived_a="b/mass + t", history_derived_b="loss/(2*E)",
                       history_derived_Both="time - t + dt").run.history
    assert np.isnan([history[name][0] for name in ("sigma", "loss", "a", "b")]).all()
    assert history["sigma"][1:] == pytest.approx(-RATE, rel=1e-5)
    assert history["loss"][1:] == pytest.approx(np.diff(history["E"]) / 0.02, rel=1e-12)
    assert history["b"][1:] == pytest.approx(-RATE, rel=3e-3)
    assert history["a"][1:] == pytest.approx((history["b"] / 4 + history["time"])[1:], rel=1e-14)
    assert np.array_equal(history["Both"], history["dt"])


def test_a_restart_gives_the_same_rows(simulate):
    whole = simulate(MEASURED, ranks=2, max_steps=5).run
    broken = simulate(MEASURED, ranks=2, max_steps=3).directory
    elsewhere = simulate(MEASURED, restart=broken / "checkpoint.h5", max_steps=5).run.history
    simulate(MEASURED, ranks=2, max_steps=5, output=broken, restart="auto")
    assert results(broken) == results(whole.directory)
    for name in ("T", "sigma", "loss", "ratio", "a_ux"):
        assert elsewhere[name] == pytest.approx(whole.history[name][3:], rel=1e-6)


def test_a_restart_may_add_remove_and_change_columns(simulate):
    run = simulate(SHEAR, max_steps=3, probe_old=1).run
    before = run.history
    outcome = simulate(SHEAR, output=run.directory, restart="auto", history_rate_loss="off",
                       history_growth_new="uy^4", history_integral_E="uy^2")
    after = run.history
    assert all(np.array_equal(after[name][:4], before[name], equal_nan=True) for name in before)
    assert np.isnan([after["loss"][4:], after["old_uy"][4:]]).all() and np.isnan(after["new"][:4]).all()
    assert after["new"][4:] == pytest.approx(-2 * RATE, rel=1e-5)
    assert "it was -history_integral_E uy^2/2, and is now -history_integral_E uy^2" in outcome.stderr
    assert outcome.stderr.count("has changed") == 1


def test_a_measure_that_is_not_finite_warns_once_and_the_run_goes_on(simulate):
    outcome = simulate(SHEAR, ranks=2, history_max_root="sqrt(0.11 - t*(x > 5))")
    assert outcome.stderr.count("-history_max_root") == 1 and "t = 0.12" in outcome.stderr
    assert list(np.isnan(outcome.run.history["root"])) == [False] * 6 + [True] * 5
    assert outcome.run.summary["measures"]["root"] is None


@pytest.mark.parametrize("words, message", [
    ("-history_max_energy p", "energy is a built-in column"),
    ("-history_max_E p", "the column E is already made by"),
    ("-probe_min 1", "min_rho is a built-in column"),
    ("-history_mean_2a p", "a name is a letter"),
    ("-history_derived_a b -history_derived_b a", "in a cycle"),
    ("-history_derived_a rho", "rho is not a column"),
    ("-history_derived_a x", "cannot use x"),
    ("-history_derived_a mass_flux_x_low", "needs a side that is not periodic"),
    ("-let_q T -history_mean_T T -history_derived_a q", "q depends on T"),
    ("-probe_a 6.3", "x = 6.3 is outside the box"),
    ("-probe_a 1 -grid 8,8", "has 1 coordinate"),
    ("-profile_y_a p", "one cell along y"),
    ("-profile_x_time p", "already has a column time"),
    ("-slice_a x=1", "use -probe_NAME"),
    ("-slice_a 0.5", "such as z=0.5"),
    ("-slice_a y=2 -grid 8,8", "y = 2 is outside the box"),
    ("-steady_tol 0", "must be above 0"),
    ("-steady_tol 1 -steady_fields v", '"v" is not one of')])
def test_a_bad_measure_is_refused(simulate, words, message):
    refused = simulate(SHEAR, *words.split(), expect=2)
    assert message in the_error(refused) and not refused.directory.exists()
