"""The linear solves in real runs: iterations, the automatic choice, and PETSc's own preconditioners."""
import numpy as np
import pytest

from numerics import STAGES, choices

AT_REST = {"ux": "-y*g", "uy": "x*g"}  # gas cannot drift through a closed side
CUBE = {"let_n": 27, "grid": (27, 27, 27), "domain": (-5, 5) * 3,
        "rho": "1 + 9*exp(-(x - 1)^2 - y^2 - z^2)"}
SYSTEMS = ("alfven", "acoustic", "resistive")
TIGHT = {"let_n": 20, "bc_y": "wall", "resistivity": 3, "max_steps": 2, **AT_REST,
         **{f"{system}_ksp_rtol": 1e-8 for system in SYSTEMS}}


def iterations(outcome, system, rounds=1):
    """Per solve, in the step that took the most."""
    assert outcome.run.history["retries"].sum() == 0
    return outcome.run.history[f"{system}_iterations"].max() / (STAGES * rounds)


@pytest.mark.parametrize("n", [50, 150, pytest.param(500, marks=pytest.mark.long)])
def test_the_dense_vortex_takes_five_iterations_on_any_grid(simulate, n):
    outcome = simulate("stiff_vortex", let_n=n, max_steps=3)
    assert (choices(outcome, "alfven"), choices(outcome, "acoustic")) == (["fft"], ["multigrid"])
    assert iterations(outcome, "alfven") <= 5
    assert iterations(outcome, "acoustic") <= 5


NO_DASHPOT = pytest.mark.xfail(strict=True, reason="the FFT lacks the dashpot, which the first step strains")


def test_open_sides_keep_the_iterations_low_after_the_first_step(simulate):
    history = simulate("stiff_vortex", let_n=75, bc_x="outflow", bc_y="outflow", resistivity=3, max_steps=3,
                       **AT_REST).run.history
    for system, most in (("acoustic", 5), ("alfven", 15), ("resistive", 15)):
        assert history[f"{system}_iterations"][2:].max() / (2 * STAGES) <= most


@pytest.mark.parametrize("kind", ["wall", "noslip", "fixed", pytest.param("outflow", marks=NO_DASHPOT)])
def test_boundaries_keep_the_iterations_low(simulate, kind):
    outcome = simulate("stiff_vortex", let_n=75, bc_x=kind, bc_y=kind, resistivity=3, max_steps=3, **AT_REST)
    rounds = 2 if kind == "outflow" else 1
    assert iterations(outcome, "acoustic", rounds) <= 5
    assert iterations(outcome, "alfven", rounds) <= 15
    assert iterations(outcome, "resistive", rounds) <= 15


@pytest.mark.parametrize("ranks", [8, pytest.param(27, marks=pytest.mark.long)])
def test_the_iterations_do_not_depend_on_the_ranks(simulate, ranks):
    one, many = (simulate("stiff_vortex", bc_x="fixed", bc_y="wall", max_steps=1, ranks=count, **CUBE,
                          **AT_REST) for count in (1, ranks))
    assert iterations(many, "acoustic") == iterations(one, "acoustic") <= 5
    assert iterations(many, "alfven") == iterations(one, "alfven") <= 15


def test_a_mild_flow_takes_the_diagonal_and_assembles_nothing(simulate):
    outcome = simulate("orszag_tang_viscous", grid=(32, 32), max_steps=3, log_view=True)
    assert [choices(outcome, system) for system in SYSTEMS] == [["diagonal"]] * 3
    for event in ("AlfvenicOperator", "AcousticOperator", "ResistiveOperator", "ChoosePC"):
        assert event in outcome.stdout
    assert "AssembleMatrix" not in outcome.stdout


def test_a_field_with_no_mean_is_served_better_than_by_the_diagonal(simulate):
    chosen = simulate("force_free", max_steps=3)
    diagonal = simulate("force_free", max_steps=3, alfven_pc_type="diagonal")
    assert iterations(chosen, "alfven") <= min(15, iterations(diagonal, "alfven") / 3)


@pytest.fixture(scope="module")
def tight_answer(simulate_once):
    return simulate_once("stiff_vortex", **TIGHT).run.checkpoint


@pytest.mark.parametrize("option, value, assembled", [
    ("pc_type", "none", False), ("pc_type", "jacobi", False), ("pc_type", "gamg", True),
    ("pc_type", "hypre", True), ("ksp_type", "pipecg", False)])
def test_petscs_own_choices_give_the_same_answer(simulate, tight_answer, option, value, assembled):
    outcome = simulate("stiff_vortex", ranks=2, log_view=True, **TIGHT,
                       **{f"{system}_{option}": value for system in SYSTEMS})
    assert ("AssembleMatrix" in outcome.stdout) == assembled
    assert outcome.run.history["retries"].sum() == 0
    for name in ("rho", "mx", "bx"):
        np.testing.assert_allclose(outcome.run.checkpoint[name], tight_answer[name], rtol=0, atol=1e-7)


def test_a_restart_repeats_the_choices_and_the_bits(simulate):
    options = {"grid": (32, 32), "rho": "1 + 9*exp(-x^2 - y^2)", "ranks": 2}
    whole = simulate("drifting_vortex", max_steps=64, **options)
    assert choices(whole, "acoustic")[0] == "diagonal" and "multigrid" in choices(whole, "acoustic")
    assert choices(whole, "alfven") == ["diagonal", "nested", "fft"]
    simulate("drifting_vortex", max_steps=55, output="broken", **options)
    broken = simulate("drifting_vortex", max_steps=64, output="broken", restart="auto", **options)
    for name in ("rho", "mx", "bx", "energy"):
        np.testing.assert_array_equal(broken.run.checkpoint[name], whole.run.checkpoint[name])


def test_noise_does_not_grow_at_a_huge_alfven_number(simulate):
    """With a fixed tolerance of 1e-3 it would blow up in a few steps."""
    problem = "-grid 64\n-domain 0,1\n-rho 2 + sin(2*pi*x)\n-p 1\n-bx 1\n-uz 1e-9*sin(9999*x^2)\n"
    history = simulate(problem, dt=10, t_end=200, alfven_pc_type="diagonal").run.history
    assert history["retries"].sum() == 0
    assert history["kinetic"].max() <= history["kinetic"][0]


def test_a_solve_that_does_not_converge_ends_the_run(simulate):
    outcome = simulate("stiff_vortex", let_n=20, acoustic_ksp_max_it=1, acoustic_ksp_rtol=1e-12,
                       acoustic_ksp_atol=0, acoustic_pc_type="none", expect=1)
    assert "the acoustic solve did not converge" in outcome.stderr


@pytest.mark.parametrize("system, name", [("alfven", "multigrid"), ("acoustic", "mg"),
                                          ("acoustic", "nested"), ("resistive", "nested")])
def test_a_preconditioner_that_cannot_serve_is_refused_before_any_step(simulate, system, name):
    outcome = simulate("stiff_vortex", let_n=20, check=True, expect=2, **{f"{system}_pc_type": name})
    assert f"-{system}_pc_type {name}" in outcome.stderr


THIN_WALLS = {"stretch_x": "tanh(3*(2*s - 1))", "stretch_y": "tanh(3*(2*s - 1))"}


def test_a_sheared_field_takes_the_profile_inverse(simulate):
    outcome = simulate("sheared_field", grid=(64, 64), max_steps=3)
    assert choices(outcome, "alfven") == ["profile"]
    assert iterations(outcome, "alfven") <= 5


@pytest.mark.parametrize("kind", ["periodic", "noslip", "fixed"])
def test_thin_cells_keep_the_iterations_low(simulate, kind):
    outcome = simulate("stiff_vortex", let_n=48, bc_x=kind, bc_y=kind, max_steps=3, **THIN_WALLS, **AT_REST)
    assert (choices(outcome, "alfven"), choices(outcome, "acoustic")) == (["profile"], ["profile"])
    assert iterations(outcome, "alfven") <= 10
    assert iterations(outcome, "acoustic") <= 15


def test_a_restart_repeats_the_bits_of_the_profile_inverse(simulate):
    options = {"let_n": 24, "bc_x": "noslip", "bc_y": "noslip", "resistivity": 3, "ranks": 2, **THIN_WALLS,
               **AT_REST}
    whole = simulate("stiff_vortex", max_steps=4, **options)
    assert choices(whole, "alfven") == choices(whole, "resistive") == ["profile"]
    simulate("stiff_vortex", max_steps=2, output="broken", **options)
    broken = simulate("stiff_vortex", max_steps=4, output="broken", restart="auto", **options)
    for name in ("rho", "mx", "bz", "energy"):
        np.testing.assert_array_equal(broken.run.checkpoint[name], whole.run.checkpoint[name])


@pytest.mark.parametrize("system, name", [("acoustic", "fft"), ("resistive", "multigrid")])
def test_a_preconditioner_that_needs_a_uniform_grid_is_refused_on_another(simulate, system, name):
    outcome = simulate("stiff_vortex", let_n=20, resistivity=3, check=True, expect=2, **THIN_WALLS,
                       **{f"{system}_pc_type": name})
    assert f"-{system}_pc_type {name}" in outcome.stderr and "Use profile" in outcome.stderr
