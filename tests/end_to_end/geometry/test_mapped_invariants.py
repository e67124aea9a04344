"""What stretched and curved grids keep to round-off, and what thin cells may not change."""
import numpy as np
import pytest
from numerics import TIGHT, difference, drift, error

CLOSED = {
    "rod": "-coordinates cylindrical -grid 12,1,12 -domain 0,1,0,1,0,1 -bc_x axis,wall -bc_z wall"
           " -stretch_x s+s^2\n-let_w sin(pi*x)*sin(pi*z) -ay 0.1*x*w -by 0.5*x -uy x*(1+w) -uz 0.3*w\n",
    "ring": "-coordinates cylindrical -grid 10,16 -domain 1,2,0,2*pi -bc_x wall -stretch_x s+s^2\n"
            "-let_w sin(pi*x)*sin(2*y) -az 0.1*w -bz 1 -uy 1+w -ux 0.3*w\n",
    "ball": "-coordinates spherical -grid 10,12 -domain 1,2,0,pi -bc_x wall -bc_y axis -stretch_x 2^s\n"
            "-let_w sin(pi*x)*sin(y) -az 0.1*w -bz 0.5*w -uz sin(y)+w -uy 0.3*w\n",
    "belt": "-coordinates spherical -grid 8,8,10 -domain 1,2,0.5,2,0,2*pi -bc_x wall -bc_y wall\n"
            "-let_w sin(pi*x)*sin(pi*(y-0.5)/1.5)*cos(z) -az 0.1*w -uz 1+w -uy 0.3*w\n",
}
GASES = {
    "mild": {"p": 1},
    "viscous": {"p": 100, "viscosity": 0.3, "conductivity": 0.5, "cross_product": "balanced", "dt": 0.02},
    "resistive": {"p": 1, "resistivity": 0.01, "cross_product": "orthogonal"},
}
FLOW = "-rho 1+3*w^2 -t_end 1 -max_steps 12\n"


@pytest.mark.parametrize("gas", GASES)
@pytest.mark.parametrize("shape", CLOSED)
def test_mass_energy_and_angular_momentum_are_conserved(simulate, shape, gas):
    history = simulate(CLOSED[shape] + FLOW, **GASES[gas]).run.history
    for total in ("mass", "energy", "angular_momentum"):
        assert drift(history, total) < 1e-13, total
    assert history["max_div_b"].max() < 1e-12
    assert drift(history, "kinetic") > 1e-3


EVERY_TERM = {
    "rod": {"bc_x": "axis,outflow", "bc_z": "fixed,noslip", "wall_velocity_z_high": "0,x,0", "ez": 0.1,
            "wall_temperature_z_high": 2, "wall_field_z_high": "insulating"},
    "ring": {"bc_x": "noslip,outflow", "wall_heat_flux_x_low": "1+cos(y)", "stir_power": 0.1,
             "stir_k": "1,7"},
    "ball": {"bc_x": "outflow,fixed", "sponge": "x-1", "outflow_pressure_x_low": 20},
    "belt": {"bc_y": "outflow,wall", "wall_field_x_low": "insulating", "rotation": "0.3,0.2,1"},
}


@pytest.mark.parametrize("shape", CLOSED)
def test_every_term_and_side_closes_its_budget_on_any_ranks(simulate, shape):
    options = {"p": 20, "viscosity": "0.1*rho", "resistivity": "0.05*(1+w^2)", "conductivity": 0.2,
               "parallel_conductivity": 1, "drag": "w^2", "heating": "w-0.1*T", "gx": "-x", "scalar_dye": "w",
               "diffusivity_dye": 0.1, "rotation": "0,0,1", "dt": 0.01, "max_steps": 4, **TIGHT,
               "conduction_ksp_rtol": 1e-13, "scalar_ksp_rtol": 1e-13, **EVERY_TERM[shape]}
    one, four = (simulate(CLOSED[shape] + FLOW, ranks=ranks, **options).run for ranks in (1, 4))
    assert difference(one, four) < 1e-6
    history = four.history
    for total in ("mass", "energy"):
        entered = sum(history[name] for name in history if name.startswith(total + "_")) * history["dt"]
        assert np.diff(history[total]) == pytest.approx(entered[1:], abs=1e-13 * history[total][0])


ROD = "-coordinates cylindrical -grid 16,1,8 -stretch_x s+s^2 -rho 1\n"
SHELL = "-coordinates spherical -grid 16,12 -domain 1,4,0,pi -stretch_x 4^s -bc_y axis -rho 1\n"
STEADY = {
    "uniform": ROD + "-bc_x axis,outflow -bc_z outflow -p 100 -uz 1 -bz 30 -viscosity 1 -resistivity 1\n",
    "rigid rod": ROD + "-bc_x axis,wall -p 100+x^2/2 -uy x -bz 30 -viscosity 1\n",
    "rigid shell": SHELL + "-bc_x wall -p 100+(x*sin(y))^2/2 -uz x*sin(y) -viscosity 1\n",
    "monopole": SHELL + "-bc_x fixed,outflow -p 1 -bx 100/x^2\n",
    "wire": ROD + "-domain 1,3,0,1,0,1 -bc_x outflow -p 1 -by 30/x -resistivity 0.1\n",
}


@pytest.mark.parametrize("state", STEADY)
def test_a_steady_state_stays(simulate, state):
    run = simulate(STEADY[state], t_end=3).run
    for name in ("rho", "u", "B"):
        assert run[-1][name] == pytest.approx(run[0][name], abs=1e-10)


def test_a_gas_at_rest_is_seen_to_turn_from_a_rotating_frame(simulate):
    """The Coriolis force, the frame's centrifugal force and that of the flow cancel."""
    errors = [error(simulate(SHELL, grid=(n, n), bc_x="wall", p=10, uz="-x*sin(y)", rotation="0,0,1",
                             gx="x*sin(y)^2", gy="x*sin(y)*cos(y)", exact_uz="-x*sin(y)", t_end=2).run, "uz")
              for n in (12, 24)]
    assert errors[1] < errors[0] / 3 and errors[1] < 0.1


@pytest.mark.parametrize("support", [
    "-domain 10,11 -bc_x wall -rho 1 -p 10 -uy x -gx -x",
    "-domain 1,2 -bc_x wall -rho 1 -p 1e-3 -uy x^-0.5 -gx -1/x^2",
    "-bc_x axis,wall -rho exp(x^2/2) -p exp(x^2/2) -uy x"])
def test_an_epicycle_does_not_grow(simulate, support):
    run = simulate(f"-coordinates cylindrical -grid 32 {support}\n", ux="1e-3*sin(pi*x)", t_end=150,
                   history_integral_swing="rho*ux^2").run
    first, _, last = np.array_split(run.history["swing"], 3)
    assert last.max() < first.max() < 1.5 * first[0]


@pytest.mark.xfail(strict=True, reason="the errors of the kinetic energy rival the heat")
def test_a_disc_that_is_colder_than_its_grid_stays_quiet(simulate):
    outcome = simulate("-coordinates cylindrical -grid 64 -domain 1,2 -bc_x wall -rho 1 -p 1e-4\n",
                       uy="x^-0.5", gx="-1/x^2", ux="1e-3*sin(pi*x)", t_end=1000,
                       history_integral_swing="ux^2")
    swing = outcome.run.history["swing"]
    assert swing.max() < 1.5 * swing[0]


def test_such_a_disc_is_warned_of(simulate):
    disc = "-coordinates cylindrical -domain 1,2 -bc_x wall -rho 1 -p 2e-4 -uy x^-0.5 -gx -1/x^2 -t_end 0.1\n"
    assert "scale height" in simulate(disc, grid=32).stderr
    assert not simulate(disc, grid=128).stderr


THIN = {"stretch_y": "tanh(4*(2*s - 1))", "bc_y": "wall"}


def test_thin_cells_do_not_shorten_the_step_of_a_flow_along_them(simulate):
    flow = "-grid 32,24 -rho 1+0.5*sin(2*pi*x) -p 1e4 -ux 1+0.2*cos(pi*y) -bz 30 -t_end 1\n"
    even, thin = simulate(flow, bc_y="wall").run, simulate(flow, **THIN).run
    assert thin.summary["steps"] <= even.summary["steps"]
    assert thin.history["courant"].max() > 30 * even.history["courant"].max()


def test_a_shock_runs_along_thin_cells_and_stays_plane(simulate):
    tube = "-grid 100,12 -bc_x outflow -rho x<0.5?1:0.125 -p x<0.5?1:0.1 -gamma 1.4 -t_end 0.2\n"
    even, thin = simulate(tube, bc_y="wall").run, simulate(tube, **THIN).run
    assert thin.summary["steps"] <= 1.1 * even.summary["steps"]
    assert np.ptp(thin[-1]["ux"], axis=1).max() < 1e-3
    assert abs(thin[-1]["rho"] - even[-1]["rho"]).mean() < 1e-3


def test_an_abrupt_stretching_across_a_field_is_warned_of(simulate):
    box = "-grid 8,16 -rho 1 -p 1 -bx 1 -t_end 0.01\n"
    assert "abruptly" in simulate(box, stretch_y="exp(2*s)").stderr
    assert not simulate(box, stretch_y="exp(2*s)", bc_y="wall").stderr
