"""Dense, thin and cold gas: transport keeps its bounds, and strong jumps work from the first step."""
import numpy as np
import pytest

from numerics import (TIGHT, assert_positive_and_conserved, closed_integral, difference, error, line, orders,
                      overshoot)

BALL = "-let_r2 (x - 0.5)^2 + (y - 0.5)^2*(axes > 1) + (z - 0.5)^2*(axes > 2)\n"


def without_retries(outcome):
    assert outcome.run.summary["retries"] == 0
    return outcome.run


@pytest.mark.parametrize("contrast", [2, 10, 1e3, 1e6])
def test_a_drifting_slab_keeps_its_bounds_and_its_width(simulate, contrast):
    run = without_retries(simulate("contrast/dense_slab", let_contrast=contrast, output_dt=0.1))
    assert run.history["min_rho"].min() > 1 - 1e-9
    assert max(snapshot["rho"].max() for snapshot in run) < contrast * (1 + 1e-9)
    smeared = simulate("contrast/dense_slab", let_contrast=contrast, reconstruction="minmod").run
    errors = [abs(each[-1]["rho"] - each[0]["rho"]).mean() for each in (run, smeared)]
    assert errors[0] < 0.75 * errors[1]


@pytest.mark.parametrize("contrast", [1e-6, 1e6])
@pytest.mark.parametrize("cells, p, ranks", [((40, 40), 1, 1), ((40, 40), 1e4, 3), ((16, 16, 16), 1, 2)])
def test_a_dyed_ball_drifts_through_a_field_within_its_bounds(simulate, contrast, cells, p, ranks):
    drift = "-ux 1\n-uy -0.7\n-uz 0.4\n-bx 1\n-by 0.5\n-t_end 0.5\n-output_dt 0.1\n"
    run = without_retries(simulate(BALL + drift, grid=cells, let_axes=len(cells), p=p, ranks=ranks,
                                   rho=f"r2 < 0.06 ? {contrast} : 1", scalar_dye="r2 < 0.06 ? 1 : 0"))
    for snapshot in run:
        assert snapshot["rho"].min() > 0.99 * min(contrast, 1)
        assert snapshot["rho"].max() < 1.01 * max(contrast, 1)
        assert overshoot(snapshot["dye"], 0, 1) < 1e-9
        assert snapshot["p"] == pytest.approx(p, rel=1e-4)


@pytest.mark.parametrize("kept", [
    0.05, pytest.param(0.9, marks=pytest.mark.xfail(strict=True, reason="the field's errors cool the gas"))])
def test_a_drifting_jump_in_pressure_keeps_its_bounds(simulate, kept):
    """The field holds the pressure's jump."""
    run = without_retries(simulate("contrast/dense_slab", let_contrast=1e3, p="abs(x - 0.5) < 0.2 ? 1 : 1e-3",
                                   by="abs(x - 0.5) < 0.2 ? 0 : sqrt(2 - 2e-3)"))
    assert run.history["min_p"].min() > kept * 1e-3
    assert_positive_and_conserved(run.history)


@pytest.mark.parametrize("cells", [(1,), (1, 1)])
def test_a_smooth_density_keeps_second_order_at_its_extrema(simulate, cells):
    wave = "1 + 0.5*sin(2*pi*(x - t))" + "*cos(2*pi*(y - 0.5*t))" * (len(cells) > 1)
    runs = [simulate("-p 1\n-ux 1\n-uy 0.5\n-t_end 0.6\n", grid=tuple(n * c for c in cells), rho=wave,
                     exact_rho=wave).run for n in (32, 64, 128)]
    assert (orders([error(run, "rho", "linf") for run in runs]) > 1.9).all()


def test_gas_expands_into_a_near_vacuum(simulate):
    assert without_retries(simulate("contrast/into_vacuum")).history["min_rho"].min() >= 0.95e-6


def test_leblancs_tube_converges(simulate):
    dips, misses = [], []
    for cells in (900, 1800, 3600):
        last = without_retries(simulate("contrast/leblanc", grid=cells))[-1]
        rho = line(last, "rho")
        dips.append(rho[(last.x > 6.5) & (last.x < 7.9)].min())
        misses.append(last.x[rho > 0.0025].max() - 7.975)
    assert dips[0] >= 3.2e-3 and dips == sorted(dips)
    assert (orders(np.abs(misses)) > 0.9).all()


@pytest.mark.parametrize("p", [1e-6, 1e-9])
def test_cold_streams_meet(simulate, p):
    run = without_retries(simulate("contrast/noh", p=p))
    last = run[-1]
    plateau = (abs(last.x) > 0.05) & (abs(last.x) < 0.3)
    assert line(last, "rho")[plateau] == pytest.approx(4, rel=0.01)
    assert line(last, "p")[plateau] == pytest.approx(4 / 3, rel=0.01)
    assert line(last, "rho") == pytest.approx(line(last, "rho")[::-1], abs=1e-11)
    assert run.summary["mended_nodes"] > 0


@pytest.mark.parametrize("p", [1e-13, 1e-18])
def test_streams_whose_heat_is_lost_in_the_round_off_of_their_energy_meet_too(simulate, p):
    last = simulate("contrast/noh", p=p).run[-1]
    assert line(last, "rho")[(abs(last.x) > 0.05) & (abs(last.x) < 0.3)] == pytest.approx(4, rel=0.01)


def test_the_progress_line_counts_the_mended_nodes(simulate):
    outcome = simulate("contrast/noh")
    assert f"mended {outcome.run.summary['mended_nodes']}" in outcome.stdout


def test_energy_on_one_node_makes_sedovs_blast(simulate):
    run = without_retries(simulate("contrast/point_blast"))
    rho = run[-1]["rho"][0]
    radius = np.hypot(*np.meshgrid(run[-1].x, run[-1].y))
    shell = radius[rho > 0.9 * rho.max()]
    assert 0.42 < shell.min() and shell.max() < 0.47
    assert abs(rho - rho.T).max() < 1e-11
    assert_positive_and_conserved(run.history)


def test_a_tube_carried_at_a_hundred_times_its_sound_speed_is_the_tube_at_rest(simulate):
    options = {"grid": 400, "domain": (-0.5, 0.5), "bc_x": "periodic", "t_end": 0.1}
    resting, carried = (without_retries(simulate("tubes/sod", ux=u, **options)) for u in (0, 120))
    assert abs(carried[-1]["rho"] - resting[-1]["rho"]).mean() < 0.03
    assert carried.history["min_rho"].min() > 0.95 * 0.125
    assert_positive_and_conserved(carried.history)


@pytest.mark.parametrize("ranks", [1, 3])
def test_the_implosion_stays_symmetric(simulate, ranks):
    last = without_retries(simulate("contrast/implosion", ranks=ranks))[-1]
    assert abs(last["rho"][0] - last["rho"][0].T).max() < 1e-11
    assert abs(last["ux"][0] - last["uy"][0].T).max() < 1e-11


def test_a_jump_through_nodes_keeps_the_symmetries_of_a_cube(simulate):
    corner = "-grid 12,12,12\n-bc_x wall\n-bc_y wall\n-bc_z wall\n-let_in x + y + z < 0.5\n-t_end 0.1\n"
    run = simulate(corner, rho="in ? 1e-3 : 1", p="in ? 10 : 1").run
    for rho in (run[0]["rho"], run[-1]["rho"]):
        for order in ((1, 0, 2), (0, 2, 1)):
            assert rho == pytest.approx(rho.transpose(order), rel=1e-10)


@pytest.mark.parametrize("place", [0.5, 0.5 + 1 / 64, 0.51])
def test_an_edge_between_dense_and_thin_gas_moves_with_the_dense_gas(simulate, place):
    """On a node, on an edge or between them, and across the ends of the periodic box."""
    run = simulate("-grid 32\n-rho x < x0 ? 1e9 : 1\n-p 1\n-ux x < x0 ? 0 : 100\n-uy x < x0 ? 0 : 100\n",
                   t_end=1e-9, let_x0=place).run
    assert run.history["kinetic"][0] == pytest.approx(1e4 * (1 - place), rel=0.1)


def test_a_dense_cloud_stands_in_a_magnetised_wind(simulate):
    cloud = """
    -grid 64,32
    -domain 0,2,0,1
    -bc_x fixed,outflow
    -bc_y wall
    -let_in (x - 0.6)^2 + (y - 0.5)^2 < 0.15^2
    -rho in ? 1e4 : 1
    -p 1
    -ux in ? 0 : 10
    -bx 1
    -scalar_dye in
    -t_end 0.5
    """
    run = without_retries(simulate(cloud))
    last = run[-1]
    assert last["p"].max() == pytest.approx(0.88 * 100, rel=0.15)  # at the nose, by Rayleigh's pitot formula
    assert last["rho"][0] == pytest.approx(last["rho"][0][::-1], rel=1e-8)
    assert overshoot(last["dye"], 0, 1) < 1e-9
    assert run.history["min_p"].min() > 1e-3


def test_a_cold_jet_enters_through_a_fixed_side(simulate):
    jet = """
    -grid 64,32
    -domain 0,1,-0.25,0.25
    -bc_x fixed,outflow
    -bc_y outflow
    -let_in (x < 0.02)*(abs(y) < 0.05)
    -rho 0.5 + 4.5*in
    -p 0.4127
    -ux 800*in
    -t_end 0.001
    """
    last = without_retries(simulate(jet))[-1]
    assert 0.6 < last.x[last["p"][0].max(axis=0) > 1e3].max() < 0.78
    assert last["p"][0, 16, 1] == pytest.approx(0.4127, rel=0.05)


DROP = """
-grid 32,32
-bc_x noslip
-bc_y noslip
-rho (x - 0.5)^2 + (y - 0.65)^2 < 0.04 ? 1e3 : 1
-p 1e5
-bz 100
-gy -1
-t_end 0.5
"""


def test_a_drop_falls_through_stiff_gas_as_it_does_at_a_short_step(simulate):
    long = without_retries(simulate(DROP))
    short = simulate(DROP, dt_max=long.history["dt"].max() / 10).run
    assert long.history["courant"].max() > 100
    assert abs(long[-1]["rho"] - short[-1]["rho"]).mean() < 0.05 * short[-1]["rho"].mean()
    assert long.history["min_rho"].min() > 0.99 and long[-1]["rho"].max() < 1010
    assert closed_integral(long[-1]["rho"]) == pytest.approx(closed_integral(long[0]["rho"]), rel=1e-13)


@pytest.mark.parametrize("tolerances, most", [({}, 1e-5), (TIGHT, 1e-9)])
def test_a_stiff_flow_is_as_symmetric_as_its_solves_are_precise(simulate, tolerances, most):
    rho = simulate(DROP, **tolerances).run[-1]["rho"][0]
    assert rho == pytest.approx(rho[:, ::-1], rel=most)


COLD_PLUME = """
-grid 24,20
-bc_y wall,outflow
-let_in (x - 0.5)^2 + y^2 < 0.05
-rho in ? 1 : 1e-5
-p in ? 1 : 1e-9
-ux in ? 1 : 0
-bx 0.01
-by 0.1
-scalar_dye in
-t_end 0.004
"""


def test_mending_is_the_same_on_any_ranks_and_through_a_restart(simulate):
    whole = simulate(COLD_PLUME, **TIGHT).run
    assert whole.summary["mended_nodes"] > 0
    assert difference(whole, simulate(COLD_PLUME, ranks=4, **TIGHT).run) < 1e-8
    simulate(COLD_PLUME, max_steps=7, output="broken", **TIGHT)
    assert difference(whole, simulate(COLD_PLUME, restart="auto", output="broken", **TIGHT).run) == 0
