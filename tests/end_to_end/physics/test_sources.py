"""Body forces, heating and atmospheres."""
import numpy as np
import pytest

from numerics import SCHEMES, TIGHT, closed_integral, difference, drift, error, orders, speed

SOUND = np.sqrt(5 / 3)  # in atmosphere.opts

# The theta scheme is of second order in time only with both weights at one half.
second_order = pytest.mark.parametrize("method", [{}, {"scheme": "theta", "theta_b": 0.5, "theta_p": 0.5}],
                                       ids=SCHEMES)


@second_order
@pytest.mark.parametrize("name, source", [
    ("uy", {"gy": "sin(2*pi*x)*cos(2*t)", "exact_uy": "sin(2*pi*x)*sin(2*t)/2"}),
    ("ux", {"gx": "0.3*exp(t)", "exact_ux": "0.3*(exp(t) - 1)"}),
    ("p", {"heating": "3*exp(t)", "exact_p": "1 + 2*(exp(t) - 1)"})])
def test_sources_are_second_order_in_time(simulate, method, name, source):
    errors = [error(simulate("-grid 8\n-rho 2\n-p 1\n-t_end 1\n", dt=dt, **method, **source).run, name)
              for dt in (0.04, 0.02)]
    assert errors[-1] < 1e-3
    assert orders(errors) > 1.9


def test_sources_stay_second_order_when_they_drive_waves(simulate):
    driven = """
    -grid 16,16
    -bc_y wall
    -rho 1 + 0.2*cos(2*pi*x)
    -p 1
    -bx 0.5
    -gx 0.2*sin(2*pi*x)*cos(pi*y)*sin(5*t)
    -gy 0.3*sin(pi*y)*cos(2*pi*x - 4*t)
    -heating 0.5*sin(2*pi*x + 3*t)
    -reconstruction unlimited
    -t_end 0.4
    """
    runs = [simulate(driven, dt=dt, **TIGHT).run for dt in (0.02, 0.01, 0.005)]
    assert orders([difference(*runs[:2]), difference(*runs[1:])]) > 1.8


@second_order
def test_a_falling_gas_does_not_warm(simulate, method):
    last = simulate("-grid 8\n-rho 2\n-p 1\n-gx 1\n-gz -2\n-dt 0.005\n-t_end 1\n", **method).run[-1]
    assert abs(last["u"] - (1, 0, -2)).max() < 1e-12
    assert abs(last["p"] - 1).max() < 1e-4


def test_energy_with_the_potential_is_kept_in_a_sloshing_box(simulate):
    def total(snapshot, energy):
        return energy + closed_integral(snapshot["rho"] * snapshot.y[:, None]) / 32**2

    run = simulate("atmosphere", grid=(32, 96), bc_x="wall", t_end=1.5,
                   uy="0.1*sin(pi*y/3)*(1 + cos(2*pi*x))").run
    energy, kinetic = run.history["energy"], run.history["kinetic"]
    assert abs(energy[-1] - energy[0]) > kinetic[0]
    assert abs(total(run[-1], energy[-1]) - total(run[0], energy[0])) < 0.02 * kinetic[0]


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("variant", [
    pytest.param({}, id="plain"), pytest.param({"let_kick": 1e-12}, id="perturbed"),
    pytest.param({"let_kick": 1e-12, "bx": 0.3}, id="field-along", marks=pytest.mark.long),
    pytest.param({"let_kick": 1e-12, "by": 1}, id="field-through", marks=pytest.mark.long)])
def test_an_atmosphere_rests_for_a_thousand_sound_crossings(simulate, scheme, variant):
    """Under the Rusanov flux a perturbed one is unstable, as docs/physics.md warns."""
    flux = "upwind" if variant and scheme == "theta" else None
    run = simulate("atmosphere", grid=(8, 16), scheme=scheme, flux=flux, output_dt=200, **variant).run
    assert run[-1].time == pytest.approx(1000 * 3 / SOUND)
    assert max(speed(snapshot).max() for snapshot in run) < 1e-10 * SOUND
    assert drift(run.history, "mass") < 1e-12


def test_the_hydrostatic_pressure_converges_to_the_exact_one(simulate):
    firsts = [simulate("atmosphere", grid=(4, n), max_steps=1).run[0] for n in (24, 48)]
    assert orders([abs(first["p"] - first["rho"]).max() for first in firsts]) > 1.9
