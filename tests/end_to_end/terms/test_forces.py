"""Rotation, drag, forces that depend on the state, and the applied electric field."""
import numpy as np
import pytest

from numerics import drift, line

GAS = "-grid 8\n-rho 1\n"


def test_an_inertial_oscillation(simulate):
    history = simulate("physics/inertial").run.history
    assert history["error"].max() < 5e-3 and drift(history, "kinetic") < 2e-4
    assert abs(history["energy_source"]).max() < 1e-9 and drift(history, "energy") < 1e-15


def test_an_inertial_wave_has_the_frequency_of_the_rotation_along_it(simulate):
    run = simulate("-grid 32\n-rho 1\n-p 1e6\n-uy 0.01*sin(2*pi*x)\n-rotation 0.6,0,0.8\n"
                   "-t_end 2.5*pi/1.2\n").run
    np.testing.assert_allclose(run[-1]["uz"], -run[0]["uy"], atol=3e-5)
    np.testing.assert_allclose(run[-1]["uy"], 0, atol=3e-5)


def test_rotation_changes_neither_a_balanced_flow_on_a_plane_nor_its_step(simulate):
    """Two modes that act on each other, at Rossby numbers down to 0.003."""
    flow = ("-grid 32,32\n-rho 1\n-let_k 2*pi\n-ux -0.1*sin(k*x)*cos(k*y) - 0.1*cos(2*k*y)\n"
            "-uy 0.1*cos(k*x)*sin(k*y)\n-p 1e8 + 0.2*spin/k*(sin(k*x)*sin(k*y) + sin(2*k*y)/2)\n"
            "-rotation 0,0,spin\n-t_end 3\n")
    still, spinning = (simulate(flow, let_spin=spin).run for spin in (0, 100))
    assert abs(still[-1]["u"] - still[0]["u"]).max() > 0.03
    assert abs(spinning[-1]["u"] - still[-1]["u"]).max() < 2e-4
    assert spinning.summary["steps"] < 1.1 * still.summary["steps"]


def test_ekmans_spiral(simulate):
    run = simulate("-grid 1,1,64\n-domain 0,1,0,1,0,8\n-bc_z noslip,wall\n-rho 1\n-p 1e4\n-viscosity 1\n"
                   "-rotation 0,0,1\n-gy 2\n-ux 1 - exp(-z)*cos(z)\n-uy exp(-z)*sin(z)\n-t_end 20\n").run
    assert abs(run[-1]["u"] - run[0]["u"]).max() < 2e-3


@pytest.mark.parametrize("rate", [1, 30, 1e3, 1e12])
def test_a_drag_never_reverses_the_flow(simulate, rate):
    history = simulate(GAS + "-p 1\n-ux 1\n-t_end 1\n", drag=rate).run.history
    np.testing.assert_allclose(history["momentum_x"], np.exp(-rate * history["time"]), atol=2e-3)
    assert history["momentum_x"].min() > -1e-15 and drift(history, "energy") < 1e-15
    assert history["step"][-1] < 100


def test_a_stiff_quadratic_drag_finds_its_terminal_speed(simulate):
    last = simulate(GAS + "-p 1e4\n-drag 1e4*abs(uy)\n-gy 2 + sin(2*pi*x)\n-t_end 10\n").run[-1]
    np.testing.assert_allclose(line(last, "uy"), 0.01 * np.sqrt(2 + np.sin(2 * np.pi * last.x)), rtol=1e-3)


def test_a_large_drag_makes_a_wall(simulate):
    run = simulate("-grid 40\n-domain -1.25,1.25\n-rho 1\n-p 1e6\n-viscosity 1\n-drag 1e12*(abs(x) > 0.99)\n"
                   "-gy 2\n-t_end 10\n").run
    np.testing.assert_allclose(line(run[-1], "uy"), np.maximum(1 - run[-1].x**2, 0), atol=1e-4)


def test_no_gas_enters_a_solid(simulate):
    run = simulate("-grid 32,16\n-domain 0,4,-1,1\n-bc_x fixed,outflow\n-bc_y wall\n-rho 1\n-p 1e3\n-ux 1\n"
                   "-viscosity 0.01\n-drag 1e8*(hypot(x - 1, y) < 0.4)\n-t_end 2\n").run
    assert abs(run[-1]["u"][0, 7:10, 7:10]).max() < 1e-6 and run[-1]["ux"].max() > 1.4
    assert abs(run[-1]["rho"] - 1).max() < 0.01 and run.summary["steps"] < 200


def test_the_step_follows_a_force_that_depends_on_the_flow(simulate):
    history = simulate(GAS + "-p 1e4\n-gy 100*(1 - uy)\n-t_end 0.3\n").run.history
    np.testing.assert_allclose(history["momentum_y"], 1 - np.exp(-100 * history["time"]), atol=2e-3)


@pytest.mark.parametrize("sides", ["periodic", "wall"])
@pytest.mark.parametrize("energy", ["total", "gas"])
def test_an_applied_field_holds_a_current_and_heats_by_it(simulate, sides, energy):
    run = simulate("-grid 64\n-rho 1\n-p 1\n-by sin(2*pi*x)\n-bz cos(2*pi*x)\n-resistivity 0.01\n"
                   "-ey 0.02*pi*sin(2*pi*x)\n-ez 0.02*pi*cos(2*pi*x)\n-t_end 5\n",
                   bc_x=sides, energy=energy).run
    heat = 0.01 * (2 * np.pi) ** 2
    assert abs(run[-1]["B"] - run[0]["B"]).max() < 2e-3
    np.testing.assert_allclose(run[-1]["p"], 1 + 5 * heat / 1.5, rtol=0.01)
    assert run.history["energy_source"][-1] == pytest.approx(heat, rel=0.005)


def test_a_resistivity_that_varies_takes_the_current_that_the_field_drives(simulate):
    last = simulate("-grid 64\n-bc_x wall\n-rho 1\n-p 1e6\n-resistivity 1 + x\n-ez 1\n-t_end 10\n").run[-1]
    np.testing.assert_allclose(line(last, "by")[1:-1], np.log(1 + last.x[1:-1]) - np.log(4 / np.e), atol=2e-4)


def test_a_stiff_spot_of_resistivity_in_ideal_gas_keeps_the_step(simulate):
    """The field crosses the walls, where there is no resistivity."""
    sheet = ("-grid 16,16\n-bc_x wall\n-rho 1\n-p 1e3\n-by 10*tanh((x - 0.5)/0.2)\n-bx 1\n"
             "-bz 10/cosh((x - 0.5)/0.2)\n-resistivity 10*(hypot(x - 0.5, y - 0.5) < 0.2)\n-t_end 0.1\n")
    long, short = simulate(sheet).run, simulate(sheet, dt_max=2e-4).run
    assert long.summary["retries"] == 0 and long.summary["steps"] < 0.2 * short.summary["steps"]
    assert long.history["magnetic"][-1] == pytest.approx(short.history["magnetic"][-1], rel=0.01)
