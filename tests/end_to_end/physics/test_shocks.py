"""Shock tubes, and the paper's planes at its settings."""
import numpy as np
import pytest

from fvfeec import reference
from numerics import line, variation

MOST_RATIO = {"mach15_shocks": 0.3, "mach25_shocks": 0.3, "sod": 1.3, "ryu_jones_1a": 1.3,
              "double_rarefaction": 1.4}
# On 1000 cells this tube has a compound wave that the finer reference lacks, so it is held to Athena++'s.
MOST_VARIATION = {"table_rp5": 1.495}


@pytest.mark.parametrize("name", reference.TUBES)
def test_tubes_against_athena(simulate, name):
    tube = reference.tube(name)
    run = simulate(tube.input, **tube.options()).run
    assert tube.ratio(run[-1]) <= MOST_RATIO.get(name, 1.1)
    assert run.history["min_p"].min() > 0
    # Ringing would add to the variation. Narrow spikes at shocks and compound waves add up to 14%.
    assert variation(line(run[-1], "p")) < MOST_VARIATION.get(name, 1.2 * variation(tube.values["p"]))


@pytest.mark.xfail(strict=True, reason="the compound wave adds over a fifth, as it does in Athena++")
def test_table_rp5_varies_as_little_as_the_other_tubes(simulate):
    tube = reference.tube("table_rp5")
    last = simulate(tube.input, **tube.options()).run[-1]
    assert variation(line(last, "p")) < 1.2 * variation(tube.values["p"])


@pytest.mark.parametrize("name, most",
                         [("orszag_tang", 1.15), ("rotor", 1), ("orszag_tang_viscous_weak", 1.4)])
def test_planes_against_athena(simulate, name, most):
    plane = reference.plane(name)
    assert plane.ratio(simulate(plane.input, **plane.options()).run[-1]) <= most


@pytest.mark.parametrize("name", reference.TUBES)
def test_tubes_under_theta(simulate, name):
    tube = reference.tube(name)
    assert max(tube.errors(simulate(tube.input, **tube.options(), scheme="theta").run[-1]).values()) <= 0.04


def test_sods_tube_has_the_exact_plateaus(simulate):
    last = simulate("tubes/sod").run[-1]
    for name, low, high, exact in (("p", 0.02, 0.34, 0.30313), ("ux", 0.02, 0.34, 0.92745),
                                   ("rho", 0.02, 0.16, 0.42632), ("rho", 0.21, 0.34, 0.26557)):
        assert line(last, name)[(last.x > low) & (last.x < high)] == pytest.approx(exact, rel=0.01)
    assert last.x[line(last, "p") > 0.2].max() == pytest.approx(0.35043, abs=0.002)


@pytest.mark.parametrize("u", [0.1, 0.3, 1])
def test_weak_shocks_do_not_ring_and_stay_symmetric(simulate, u):
    streams = f"-grid 400\n-bc_x outflow\n-rho 1\n-p 1\n-ux x < 0.5 ? {u} : -{u}\n-t_end 0.3\n"
    p = line(simulate(streams).run[-1], "p")
    jump = np.median(p[180:220]) - 1
    assert p.max() - 1 < 1.05 * jump
    assert variation(p) < 1.12 * 2 * jump
    assert p == pytest.approx(p[::-1], abs=1e-6)


def test_a_switch_on_shock_meets_the_jump_conditions(simulate):
    last = simulate("tubes/switch_on").run[-1]
    front = last.x[line(last, "By") > 0.1].max()
    behind = {name: line(last, name)[np.searchsorted(last.x, front - 0.04)] for name in ("rho", "By", "uy")}
    compression = behind["rho"] / 0.2
    # The shock runs at sqrt(compression) Alfven speeds, and the gas behind it leaves at one.
    assert front / 0.15 == pytest.approx(np.sqrt(compression / 0.2), rel=0.01)
    assert behind["uy"] == pytest.approx(-behind["By"] / np.sqrt(behind["rho"]), rel=0.01)
    plateau = (last.x > front - 0.08) & (last.x < front - 0.02)
    assert line(last, "By")[plateau] == pytest.approx(behind["By"], rel=0.01)
    assert line(last, "By")[last.x > front - 0.04].max() < 1.05 * behind["By"]


def test_a_near_vacuum_has_the_exact_rarefactions(simulate):
    run = simulate("tubes/near_vacuum", by=0, gamma=1.4, p=0.4, ux="x < 0 ? -2 : 2", t_end=0.15).run
    last, sound = run[-1], np.sqrt(1.4 * 0.4)
    local = np.clip((sound + 0.2 * (abs(last.x) / 0.15 - 2)) / 1.2, sound - 0.2 * 2, sound)
    assert abs(line(last, "rho") - (local / sound)**5).mean() < 0.003
    assert run.history["min_p"].min() > 0


@pytest.mark.parametrize("problem", ["paper/rotor", "paper/orszag_tang"])
def test_the_papers_planes_finish(simulate, problem):
    """tools/validate runs them at the paper's size."""
    run = simulate(problem, grid=(64, 64)).run
    assert run.summary["status"] == "finished"
    assert run.history["max_div_b"].max() < 1e-11
