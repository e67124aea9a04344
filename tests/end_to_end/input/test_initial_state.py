"""From formulas to the unknowns on the grid."""
import numpy as np
import pytest

REST = "-rho 1\n-p 1\n-t_end 0\n"


def test_each_unknown_is_sampled_where_it_lives(simulate):
    problem = ("-grid 8,5,4\n-domain 0,8,1,11,-2,10\n-bc_x outflow -bc_y outflow -bc_z outflow\n"
               "-let_f x + 10*y + 100*z\n-ux f\n-uz f\n-bx x + y\n-by -y\n-ay z*x\n")
    checkpoint = simulate(REST + problem, ranks=2).run.checkpoint
    z, y, x = np.meshgrid(-2 + 3.0 * np.arange(5), 1 + 2.0 * np.arange(6), np.arange(9.0), indexing="ij")
    f = x + 10 * y + 100 * z
    assert np.allclose(checkpoint["mx"], (f + 0.5)[:, :, :-1], rtol=1e-14)
    assert np.allclose(checkpoint["mz"], (f + 150)[:-1], rtol=1e-14)
    assert np.allclose(checkpoint["bx"], (y + 1)[:-1, :-1], rtol=1e-14)
    assert np.allclose(checkpoint["bz"], z[:, :-1, :-1], rtol=1e-14)


def test_a_point_on_a_jump_takes_the_mean(simulate):
    # 0.3 is not a binary fraction, so the node is on the jump only up to round-off.
    scalars = {"less": "x < 0.3 ? 1 : 3", "most": "x <= 0.3 ? 1 : 3", "sign": "2 + sign(x - 0.3)",
               "floor": "1 + 2*floor(x + 0.7)", "named": "1 + 2*right"}
    snapshot = simulate(REST + "-grid 10,10\n-bc_x outflow\n-bc_y outflow\n-let_right x > 0.3\n"
                        "-scalar_corner x < 0.3 && y < 0.5\n-scalar_diagonal x + y < 1\n"
                        "-scalar_kink abs(x - 0.3)\n-scalar_sinc x == 0.5 ? 1 : sin(x - 0.5)/(x - 0.5)\n"
                        + "".join(f"-scalar_{name} {text}\n" for name, text in scalars.items())).run[0]
    for name in scalars:
        assert snapshot[name][0, 4].tolist() == [1] * 3 + [2] + [3] * 7, name
    assert snapshot["corner"][0, 4:7, 2:5].tolist() == [[1, 0.5, 0], [0.5, 0.25, 0], [0, 0, 0]]
    assert snapshot["diagonal"][0, 4, 5:8].tolist() == [1, 0.5, 0]
    assert snapshot["kink"][0, 0, 3] < 1e-16 and snapshot["sinc"][0, 0, 5] == 1


def test_a_potential_may_grow_across_a_periodic_box(simulate):
    run = simulate(REST + "-grid 9,8,7\n-az 2*y - 3*x + sin(2*pi*x)\n-ay 0.5*x\n", ranks=2).run
    means = [run.checkpoint[name].mean() for name in ("bx", "by", "bz")]
    assert means == pytest.approx([2, 3, 0.5], abs=1e-13)
    assert run.history["max_div_b"][0] < 1e-13


def test_random_is_seeded_and_does_not_depend_on_the_ranks(simulate):
    problem = (REST + "-grid 24,20,9\n-bc_y wall\n-scalar_a random(1)\n-scalar_again random(1)\n"
               "-scalar_other random(2)\n-ux random(1)\n-az random(3)\n")
    one, six = simulate(problem).run, simulate(problem, ranks=6).run
    for name in one.checkpoint.names:
        assert np.array_equal(one.checkpoint[name], six.checkpoint[name]), name
    assert six.history["max_div_b"][0] < 1e-12
    a = one[0]["a"]
    assert np.array_equal(a, one[0]["again"]) and np.unique(a).size == a.size and abs(a).max() < 1
    chance = 4 / np.sqrt(a.size)
    assert abs(a.mean()) < chance and abs(3 * a.var() - 1) < chance
    for other in (one[0]["other"], *(np.roll(a, 1, axis) for axis in range(3))):
        assert abs(3 * (a * other).mean()) < chance


def test_the_hydrostatic_pressure_holds_the_gas_at_rest(simulate):
    problem = "-grid 4,32\n-bc_y wall\n-rho exp(-y)\n-p exp(-y)\n-gy -1\n-hydrostatic\n-t_end 5\n"
    one, four = simulate(problem).run, simulate(problem, ranks=4, t_end=0).run
    rho, p = one[0]["rho"][0, :, 0], one[0]["p"][0, :, 0]
    assert np.array_equal(one[0]["p"], four[0]["p"])
    assert p[-1] == pytest.approx(np.exp(-1), rel=1e-15)
    assert np.allclose(32 * np.diff(p), -(rho[1:] + rho[:-1]) / 2, rtol=1e-13, atol=0)
    trapezoidal_error = (1 - np.exp(-1)) / 12 / 32**2
    assert abs(p - rho).max() == pytest.approx(trapezoidal_error, rel=1e-3)
    assert abs(one[-1]["u"]).max() < 1e-12


def test_the_top_is_where_gravity_points_away_from(simulate):
    start = simulate(REST + "-grid 8,1,8\n-bc_x wall\n-bc_z wall\n-hydrostatic\n", gx=2, gz=-3,
                     ranks=2).run[0]
    x, _, z = start.mesh()
    assert np.allclose(start["p"], 1 + 2 * x + 3 * (1 - z), rtol=1e-14)


def test_a_weight_that_no_pressure_balances_is_reported(simulate):
    checked = simulate(REST + "-grid 8,8\n-bc_x wall\n-bc_y wall\n-gx y\n-gy -1\n-hydrostatic\n", "-check")
    assert "unbalanced" in checked.stderr


def test_wall_options_reach_the_walls(simulate):
    run = simulate("-grid 1,8\n-rho 1\n-p 1\n-bc_y noslip\n-wall_velocity_y_high 0.5,0,-0.25\n-viscosity 1\n"
                   "-prandtl 1\n-wall_temperature_y_low 2\n-t_end 0.05\n").run
    end = run[-1]
    assert end["u"][0, -1, 0] == pytest.approx([0.5, 0, -0.25])
    assert end["u"][0, 0, 0] == pytest.approx([0, 0, 0])
    assert end["temperature"][0, 0, 0] == pytest.approx(2, rel=1e-2)
    assert run.options["wall_velocity_y_high"] == "0.5,0,-0.25"
    assert run.options["wall_temperature_y_low"] == "2"


def test_the_error_norms_are_integrals_at_the_end_time(simulate):
    errors = simulate("-grid 8,6\n-domain 0,2,0,3\n-bc_y wall\n-rho 1\n-p 1\n-ux 0.5\n-bz 2\n-scalar_Dye 1\n"
                      "-exact_rho 1 + 4*t\n-exact_ux 0.5\n-exact_bz 2 + y\n-exact_p 1 + sin(pi*x)\n"
                      "-EXACT_Dye 4\n-t_end 0.25\n", ranks=2).run.summary["errors"]
    norms = {name: [error[norm] for norm in ("l1", "l2", "linf")] for name, error in errors.items()}
    assert norms["rho"] == pytest.approx([6, np.sqrt(6), 1])
    assert norms["ux"] == pytest.approx([0, 0, 0], abs=1e-13)
    assert norms["bz"][::2] == pytest.approx([9, 2.75])
    assert norms["p"][1:] == pytest.approx([np.sqrt(3), 1])
    assert norms["Dye"] == pytest.approx([18, 3 * np.sqrt(6), 3])
