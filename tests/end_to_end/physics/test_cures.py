"""Each part of the method that cured a failure, with the failure that comes back without it.

Retries are off, since they would hide it.
"""
import pytest

from fvfeec import reference
from numerics import SCHEMES, drift, line, overshoot, speed, tolerances, variation

both_schemes = pytest.mark.parametrize("scheme", SCHEMES)


@both_schemes
def test_momentum_lives_on_edges_only(simulate, scheme):
    """A round trip through the nodes smooths the flow in every step, however short."""
    history = simulate("gresho", grid=(16, 16), let_mach=0.1, dt=1e-8, max_steps=20,
                       scheme=scheme).run.history
    assert drift(history, "kinetic") < 1e-5


@both_schemes
def test_the_lorentz_force_takes_the_final_field(simulate, scheme):
    """With the field of the first guess it is not the divergence of a stress."""
    history = simulate("orszag_tang", grid=(24, 20), t_end=1, scheme=scheme, ux="0.3 - sin(y + 1)", bx=0.4,
                       az="cos(y) + cos(2*x)/2 + sin(x + 2*y)/4").run.history
    assert max(drift(history, f"momentum_{axis}", history["mass"][0]) for axis in "xy") < 1e-14


@both_schemes
def test_internal_energy_is_upwinded(simulate, scheme):
    """A centred flux puts a negative pressure ahead of a strong shock, and gives it the wrong speed."""
    tube = reference.tube("mach25_shocks")
    run = simulate(tube.input, grid=500, domain=(-0.499, 0.501), scheme=scheme, max_retries=0).run
    last = run[-1]
    assert run.history["min_p"].min() > 0.5
    front = last.x[line(last, "p") > 900].max()
    assert front == pytest.approx(tube.x[tube.values["p"] > 900].max(), abs=0.005)


@both_schemes
def test_the_work_term(simulate, scheme):
    """Without it, noise in a flow across a strong field doubles in every step."""
    history = simulate("-grid 16,16\n-rho 1\n-p 1\n-by 30\n-t_end 5\n", ux="1 + 1e-6*random(1)",
                       uy="1e-6*random(2)", scheme=scheme, max_retries=0).run.history
    assert history["step"][-1] > 80
    assert history["min_p"].min() > 0.999


@both_schemes
def test_updates_in_flux_form(simulate, scheme):
    """Taken from the solves, the totals and div B would be as wrong as the tolerance allows."""
    history = simulate("drifting_vortex", grid=(24, 24), t_end=2, scheme=scheme, alfven_pc_type="jacobi",
                       acoustic_pc_type="jacobi", **tolerances(1e-2)).run.history
    assert max(drift(history, total) for total in ("mass", "momentum_x", "momentum_y", "energy")) < 1e-13
    assert history["max_div_b"].max() < 1e-12


@both_schemes
def test_the_solved_pressure_is_state(simulate, scheme):
    """A pressure taken from the energy carries the last residual, which blows up at low Mach number."""
    run = simulate("drifting_vortex", grid=(24, 24), let_p0=1e6, let_guide=0, scheme=scheme, max_retries=0,
                   acoustic_pc_type="jacobi", acoustic_ksp_rtol=1e-2).run
    assert abs(run[-1]["p"] - 1e6).max() < abs(run[0]["p"] - 1e6).max()


@both_schemes
def test_the_first_step_takes_the_mhd_speed_and_the_step_grows_slowly(simulate, scheme):
    """A gas at rest has no flow speed, and would take the whole run in one step."""
    history = simulate("tubes/brio_wu", grid=200, scheme=scheme, max_retries=0).run.history
    assert history["courant"][1] == pytest.approx({"imex": 0.65, "theta": 0.9}[scheme])
    assert (history["dt"][2:] <= 1.1 * history["dt"][1:-1] * (1 + 1e-12)).all()


@both_schemes
def test_the_buoyancy_limit(simulate, scheme):
    """Without it the step outgrows the period of gravity waves, and they grow."""
    run = simulate("atmosphere", grid=(8, 16), let_kick=1e-8, t_end=200, scheme=scheme, max_retries=0,
                   flux=scheme == "theta" and "upwind").run
    assert speed(run[-1]).max() < 1e-7


@both_schemes
def test_slopes_fade_at_strong_shocks(simulate, scheme):
    """With full slopes the pressure dips further ahead of the shock."""
    run = simulate("tubes/mach25_shocks", grid=500, domain=(-0.499, 0.501), scheme=scheme, max_retries=0).run
    assert run.history["min_p"].min() > {"imex": 0.7, "theta": 0.965}[scheme]


def test_shock_viscosity_and_a_step_that_sees_shocks(simulate):
    """Without either, a shock that is much faster than the flow overshoots by 40% of its jump."""
    last = simulate("-grid 400\n-bc_x outflow\n-rho 1\n-p 1\n-ux x < 0.5 ? 0.3 : -0.3\n-t_end 0.3\n").run[-1]
    assert overshoot(line(last, "p"), 1, 1.4519) < 0.01


def test_shock_capturing_leaves_slow_flow_its_long_step(simulate):
    auto, flow = (simulate("gresho", grid=(24, 24), dt_speed=kind).run.summary["steps"]
                  for kind in ("auto", "flow"))
    assert auto <= 1.1 * flow


def test_the_field_is_upwinded(simulate):
    """The centred flux of the Alfvenic solve alone leaves a train of waves behind a step in the field."""
    last = simulate("-grid 100\n-rho 1\n-p 1\n-ux 1\n-by abs(x - 0.5) < 0.2 ? 1e-3 : 0\n-t_end 1\n").run[-1]
    assert variation(line(last, "By")) < 1.3 * 2e-3
