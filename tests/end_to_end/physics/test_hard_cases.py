"""Flows that lose their pressure in other codes, and what happens when a step does fail."""
import pytest

from fvfeec import reference
from numerics import SCHEMES, assert_positive_and_conserved

# Two streams that meet at `jump` and part again at the ends of a periodic box.
STREAMS = "-grid 200\n-domain -0.5,0.5\n-rho 1\n-p 1\n-ux x < jump ? 36.87 : -36.87\n-t_end 0.004\n"


@pytest.mark.parametrize("field", [{}, {"bx": "sqrt(0.1/beta)", "by": "sqrt(0.1/beta)"}],
                         ids=["along", "oblique"])
@pytest.mark.parametrize("beta", [1, 1e-2, 1e-4])
def test_blasts(simulate, beta, field):
    assert_positive_and_conserved(simulate("blast", grid=(64, 64), let_beta=beta, **field).run.history)


@pytest.mark.long
def test_the_blast_at_its_size(simulate):
    assert_positive_and_conserved(simulate("blast", timeout=900).run.history)


def test_a_blast_in_three_dimensions(simulate):
    run = simulate("blast", grid=(24, 24, 24), domain=(-0.5, 0.5) * 3, t_end=0.004,
                   p="x^2 + y^2 + z^2 < 0.15^2 ? 1000 : 0.1").run
    assert_positive_and_conserved(run.history)


@pytest.mark.parametrize("by", [0, 0.5])
@pytest.mark.parametrize("u", [2.6, 5])
def test_near_vacuum(simulate, by, u):
    history = simulate("tubes/near_vacuum", bc_x="periodic", by=by, ux=f"x < 0 ? -{u} : {u}").run.history
    assert history["min_rho"].min() < 0.05
    assert_positive_and_conserved(history)


@pytest.mark.parametrize("cell", [0, 0.25, 0.5, 0.75])
def test_mach_25_streams_wherever_they_meet(simulate, cell):
    field = {"bx": 1.128, "by": 1.128, "bz": 0.282}
    assert_positive_and_conserved(simulate(STREAMS, let_jump=cell / 200, **field).run.history)
    last = simulate("tubes/mach25_shocks", grid=200, domain=(-0.5 - cell / 200, 0.5 - cell / 200)).run[-1]
    between = abs(last.x) < 0.3
    assert last["p"][0, 0, between].mean() == pytest.approx(
        reference.tube("mach25_shocks").values["p"][200:800].mean(), rel=0.01)


def test_the_vortex_at_mach_1e_4_has_the_error_of_mach_1(simulate):
    fast, slow = (simulate("drifting_vortex", let_p0=p0, let_guide=0).run for p0 in (1, 1e8))
    assert reference.vortex_errors(slow)["u"] == pytest.approx(reference.vortex_errors(fast)["u"], rel=0.1)
    assert_positive_and_conserved(slow.history)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_failed_step_is_taken_again_shorter_and_counted(simulate, scheme):
    history = simulate("tubes/sod", grid=100, bc_x="periodic", dt=0.05, scheme=scheme).run.history
    retried = history["retries"] > 0
    assert retried.any()
    assert (history["dt"][retried] <= 0.05 / 2**history["retries"][retried] * (1 + 1e-9)).all()
    assert history["time"][-1] == 0.2
    assert_positive_and_conserved(history)


def test_a_run_that_no_retry_saves_names_the_fault_and_keeps_the_last_good_state(simulate):
    outcome = simulate("-grid 16\n-rho 1\n-p 1\n-heating abs(x - 0.25) < 0.01 ? -1e4 : 0\n-t_end 1\n",
                       expect=1)
    assert all(word in outcome.stderr for word in ("pressure", "t = ", "x = 0.25"))
    run = outcome.run
    assert run.summary["status"] == "failed"
    assert run[-1].time == run.checkpoint.time == run.history["time"][-1] > 0
    assert run[-1]["p"].min() > 0


@pytest.mark.parametrize("ranks", [1, 3])
def test_floors_hold_and_the_history_shows_what_they_added(simulate, ranks):
    history = simulate("tubes/near_vacuum", grid=200, bc_x="periodic", rho_floor=0.1, p_floor=0.05,
                       ranks=ranks).run.history
    assert history["min_rho"].min() == pytest.approx(0.1, rel=1e-12)
    assert history["min_p"].min() == pytest.approx(0.05, rel=1e-12)
    for total in ("mass", "energy"):
        added = history[f"floor_{total}"]
        assert abs(added[-1]) > 1e-4
        assert history[total] - history[total][0] == pytest.approx(added, abs=1e-13)
