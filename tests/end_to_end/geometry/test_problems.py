"""The problems of inputs/geometry, some on smaller grids, and harder ones against a shorter step."""
import numpy as np
import pytest
from numerics import drift, error, line

from fvfeec import reference


@pytest.mark.parametrize("wave", ["stretched", "cylindrical", "spherical"])
def test_a_smooth_wave_is_of_second_order(simulate, wave):
    coarse, fine = (simulate(f"geometry/{wave}_wave", let_n=n).run for n in (24, 96))
    for name in fine.summary["errors"]:
        # The shock viscosity leaves single velocities with an error of first order, where div u changes sign.
        for norm in ("l2",) if name.startswith("u") else ("l2", "linf"):
            assert np.log2(error(coarse, name, norm) / error(fine, name, norm)) / 2 > 1.8, (name, norm)


def test_couettes_flow(simulate):
    assert simulate("geometry/couette", ranks=2).run.history["error"][-1] < 1e-5


def test_the_onset_of_taylor_vortices(simulate):
    run = simulate("geometry/taylor_vortices", t_end=20).run
    assert run.history["critical_Re"][-1] == pytest.approx(68.19, rel=0.01)


@pytest.mark.parametrize("field", [{}, {"by": "x*exp(-x^2/2)", "bz": "sqrt(1 + (1 - x^2)*exp(-x^2))"}])
def test_a_force_free_pinch_stays_at_rest(simulate, field):
    run = simulate("geometry/gold_hoyle", **field).run
    assert run.history["error"].max() < 0.01 and run.summary["steps"] <= 200


@pytest.mark.parametrize("nodes", [1, 4])
def test_sedovs_blast(simulate, nodes):
    run = simulate("geometry/sedov", let_r0=f"{nodes - 0.5}*1.2/n").run
    assert run.history["energy"][0] == pytest.approx(1, rel=1e-3)
    assert run[-1].x[np.argmax(line(run[-1], "rho"))] == pytest.approx(1.033, rel=0.02)


def test_nohs_implosion_in_a_cylinder(simulate):
    last = simulate("-coordinates cylindrical -grid 200 -bc_x axis,fixed -rho 1 -ux -1 -p 1e-6\n",
                    fixed_rho_x_high="1 + t", t_end=0.6).run[-1]
    rho = line(last, "rho")
    assert rho[(last.x > 0.08) & (last.x < 0.19)] == pytest.approx(16, rel=0.05)
    assert rho[last.x > 0.23] == pytest.approx(1 + 0.6 / last.x[last.x > 0.23], rel=0.01)


def test_parkers_wind(simulate):
    run = simulate("geometry/parker", t_end=15).run
    assert run.history["far_ux"][-1] == pytest.approx(2.456704, rel=0.01)


def test_brio_and_wus_shocks_keep_their_speeds(simulate):
    stretched = simulate("geometry/stretched_brio_wu", grid=2000).run[-1]
    even = simulate("tubes/brio_wu").run[-1]
    for start, end in ((-0.06, -0.028), (0.1, 0.2)):  # the compound wave, and the slow shock
        def place(snapshot):
            steep = abs(np.diff(line(snapshot, "by"))) * ((snapshot.x[1:] > start) & (snapshot.x[1:] < end))
            return np.average((snapshot.x[1:] + snapshot.x[:-1]) / 2, weights=steep**2)
        assert place(stretched) == pytest.approx(place(even), abs=0.002)


def test_shercliffs_duct(simulate):
    run = simulate("geometry/shercliff", let_Ha=100, grid=(32, 32)).run
    assert run.history["flow_rate"][-1] == pytest.approx(0.0362176, rel=0.02)


def test_the_stiff_vortex_on_stretched_cells(simulate):
    run = simulate("geometry/stretched_vortex", grid=(64, 64)).run
    assert max(reference.vortex_errors(run).values()) < 0.04 and run.summary["steps"] < 400


def test_the_magnetorotational_instability_grows_as_in_linear_theory(simulate):
    run = simulate("geometry/mri", grid=(32, 1, 32), domain="1,2,0,2*pi,0,1", t_end=20,
                   let_seed="1e-5*cos(k*z)", let_lift="1e-5*sin(k*z)/k").run
    assert run.history["growth"][-1] == pytest.approx(0.3888, rel=0.03)


def test_heat_and_current_spread_through_an_axis(simulate):
    ball = simulate("-coordinates spherical -grid 16 -bc_x axis,wall -cv 1.5 -rho 1 -p 1e4 -heating 6\n",
                    conductivity=1, wall_temperature_x_high=1e4, t_end=10,
                    history_max_error="abs(T - 1e4 - (1 - x^2))").run
    assert ball.history["error"][-1] < 0.3 / 16**2
    wire = simulate("-coordinates cylindrical -grid 32 -bc_x axis,wall -rho 1 -p 1e6 -by x^3\n",
                    resistivity=1, wall_field_x_high="insulating", exact_by="x", t_end=3).run
    assert error(wire, "by", "linf") < 1e-3


# Stiff waves, a large contrast and a side, all at once.
HARD = {
    "a drop leaves along a pinch's axis": """
        -coordinates cylindrical -grid 16,1,32 -domain 0,1,0,1,0,2 -stretch_x s+s^2
        -bc_x axis,wall -bc_z fixed,outflow -rho 1+99*exp(-(x^2+(z-1.2)^2)/0.06) -p 1e3 -uz 1
        -bz 30 -by 3*x*exp(-4*x^2) -t_end 0.7
        """,
    "a star winds up its dipole": """
        -coordinates spherical -grid 20,20 -domain 1,4,0,pi -stretch_x 4^s -bc_x noslip,fixed -bc_y axis
        -gx -9/x^2 -temperature 1 -cv 1.5 -p 1 -hydrostatic -az 1000*sin(y)/x^2
        -wall_velocity_x_low 0,0,0.1*sin(y)*cos(y)*sin(pi*t/2)^2 -t_end 1
        """,
    "a clump circles at low beta": """
        -coordinates cylindrical -grid 16,64 -domain 1,2,0,2*pi -stretch_x s+0.08*sin(2*pi*s) -bc_x wall
        -rho 1+29*exp(-((x*cos(y)-1.5)^2+(x*sin(y))^2)/0.06) -p 1 -uy 1/x -bz 50
        -az 0.5*sin(pi*x)^2*cos(2*y)/pi -cross_product orthogonal -t_end 1
        """,
}


@pytest.mark.parametrize("problem", HARD)
def test_a_hard_problem_agrees_with_a_shorter_step(simulate, problem):
    long = simulate(HARD[problem]).run
    short = simulate(HARD[problem], dt_max=long.history["dt"].max() / 6).run
    assert long.history["courant"].max() > 20
    assert abs(long[-1]["rho"] - short[-1]["rho"]).max() < 0.03 * short[-1]["rho"].max()
    assert abs(long[-1]["B"] - short[-1]["B"]).max() < 0.05 * abs(short[-1]["B"] - short[0]["B"]).max()
    if "circles" in problem:
        assert drift(long.history, "angular_momentum") < 1e-13
