"""Each refusal exits with 2 before anything is written, in one short message that names its place."""
import pytest

GOOD = "-grid 8,8\n-rho 1\n-p 1\n-t_end 1\n"


def with_line(line):
    """A file with `line` as its line 2, in place of the option that it starts with."""
    rest = [other for other in GOOD.splitlines() if other.split()[0] != line.split()[0]]
    return "\n".join(["# a comment", line, *rest, ""])


def message(outcome):
    """mpirun adds its own lines after ours."""
    assert outcome.status == 2 and not outcome.directory.exists(), outcome.stderr
    ours = outcome.stderr.split("-" * 40)[0].strip()
    assert ours.startswith("error: ") and outcome.stderr.count("error: ") == 1
    assert "\n" not in ours and len(ours) < 400
    return ours


# The line, the option that is named, and what the message must say.
LINES = [
    ("-viscocity 0.1", "-viscocity", "did you mean -viscosity?"),
    ("-cfl 0.5 -overwrit", "-overwrit", "did you mean -overwrite?"),
    ("-acoustic_ksp_rtoll 1e-6", "-acoustic_ksp_rtoll", "did you mean -acoustic_ksp_rtol?"),
    ("-log_veiw", "-log_veiw", "did you mean -log_view?"),
    ("-alfven_ksp_type nonsense", "-alfven_ksp_type", "nonsense"),
    ("-acoustic_pc_hypre_type boomeramg", "-acoustic_pc_hypre_type", "not chosen"),
    ("-acoustic_mg_levels_pc_type sor", "-acoustic_mg_levels_pc_type", "not chosen"),
    ("-cfl", "-cfl", "a value is missing"),
    ("-ux -uy 1", "-ux", "a value is missing"),
    ("-alfven_ksp_rtol", "-alfven_ksp_rtol", "a value is missing"),
    ("-gamma 1,4", "-gamma", "decimal comma"),
    ("-rho 1 + 0,5*x", "-rho", "decimal comma"),
    ("-cfl 0.5 -CFL 0.5", "-cfl", "twice"),
    ("-let_rho0 1 -ux Rho0", "-ux", "unknown name Rho0"),
    ("-let_a b+1 -let_b 2*a", "-let_b", "cycle: a -> b -> a"),
    ("-ux sin(x", "-ux", "parenthesis"),
    ("-ux 2 +* x", "-ux", "cannot read"),
    ("-ux 1/(x - 0.5625)", "-ux", "not finite at x = 0.5625, y = 0"),
    ("-heating sqrt(0.8 - y)", "-heating", "not finite at x = 0, y = 0.875"),
    ("-exact_p 1/(t - 1)", "-exact_p", "t = 1"),
    ("-domain 0,1,0", "-domain", "takes 2, 4 or 6 numbers"),
    ("-grid 8,8,8,8", "-grid", "takes 1, 2 or 3 numbers"),
    ("-grid 4294967304", "-grid", "whole number from 1"),
    ("-max_steps 1e30", "-max_steps", "whole number from 0"),
    ("-alfven_ksp_max_it 99999999999", "-alfven_ksp_max_it", "whole number from 0"),
    ("-gamma 1", "-gamma", "must be above 1"),
    ("-scheme theat", "-scheme", "did you mean theta?"),
    ("-rho x - 0.25", "-rho", "density must be positive, but is -0.25 at x = 0"),
    ("-p 0", "-p", "pressure must be positive"),
    ("-by sin(2*pi*y)", "-by", "vector potential with -ax, -ay and -az"),
    ("-theta_b 0.5", "-theta_b", "no meaning under -scheme imex"),
    ("-reconstruction koren -scheme theta", "-reconstruction", "imex only"),
    ("-wall_velocity_y_high 1,0,0 -bc_y wall", "-wall_velocity_y_high", "only a noslip side"),
    ("-gy -1 -hydrostatic", "-gy", "periodic"),
    ("-output_dt 1e-9", "-output_dt", "limit"),
    ("-ux " + "(" * 5000 + "x" + ")" * 5000, "-ux", "limit"),
    ("-grid 100000,100000,100000", "-grid", "GiB of memory"),
]


@pytest.mark.parametrize("line, option, reason", LINES, ids=[line[:40] for line, _, _ in LINES])
def test_a_line_is_refused(simulate, line, option, reason):
    said = message(simulate(with_line(line), expect=2))
    assert f"case_0.opts:2: {option}: " in said and reason in said


@pytest.mark.parametrize("line, reason", [
    ("-viscocity 0.1", "unknown option"),
    ("-alfven_pc_typ none", "did you mean -alfven_pc_type?"),
    ("-p 1/(x != 0.875 || y != 0.875)", "not finite at x = 0.875, y = 0.875"),
    ("-grid 4,4", "at most 1 rank fits"),
    ("-da_processors_x 2", "must multiply to the 3 ranks"),
])
def test_several_ranks_speak_once(simulate, line, reason):
    said = message(simulate(with_line(line).replace("8,8", "8,16"), ranks=3, expect=2))
    assert "case_0.opts:2: " in said and reason in said


@pytest.mark.parametrize("words, reason", [
    (["-cfl", "0.5", "-bogus"], "command line: -bogus: unknown option"),
    (["-output_dt"], "command line: -output_dt: a value is missing"),
    (["-options_file", "absent.opts"], "cannot read absent.opts"),
    (["-options_file", "/dev/zero"], "larger than the limit"),
    (["-check", "-p", "x - 1"], "command line: -p: the pressure must be positive"),
])
def test_a_command_line_is_refused(simulate, words, reason):
    assert reason in message(simulate(GOOD, *words, expect=2))


def test_a_required_option_is_named(simulate):
    assert "case_0.opts: -t_end is required" in message(simulate(GOOD.replace("-t_end 1\n", ""), expect=2))


def test_a_binary_file_is_named(simulate):
    assert "case_0.opts: this is not a text" in message(simulate(b"\x89HDF\r\n\x1a\n\0\0\0\1", expect=2))


def test_a_source_that_stops_being_finite_fails_the_run(simulate):
    failed = simulate(GOOD + "-heating 1e-3*sqrt(0.1 - t)\n", expect=1)
    assert "case_0.opts:5: -heating: " in failed.stderr and "not finite" in failed.stderr
    assert 0 < failed.run.checkpoint.time < 0.2
