"""-help, -version, -check, the warnings, and PETSc's own options."""
import re

import pytest

FLOW = "-grid 12,12\n-rho 1\n-p 10\n-ux sin(2*pi*y)\n-uy sin(2*pi*x)\n-bx 3\n-t_end 1\n-max_steps 2\n"


def test_help_and_version_are_printed_once(simulate):
    page = simulate(None, "-help", ranks=2).stdout
    assert page.count("Usage:") == 1
    for name in ("-grid", "-let_NAME", "-theta_b", "-restart", "-check", "-alfven_ksp_*"):
        assert f"  {name}" in page
    assert re.fullmatch(r"fvfeec \d+\.\d+\.\d+\n", simulate(None, "--version").stdout)


def test_the_manual_has_the_current_table(simulate, inputs):
    manual = (inputs.parent / "docs" / "options.md").read_text(encoding="utf-8")
    table = simulate(None, "-help", "markdown").stdout
    assert manual.endswith("-->\n" + table), "end docs/options.md with the output of -help markdown"


def test_check_prints_options_that_run_and_writes_nothing(simulate):
    checked = simulate(FLOW, "-check", scheme="theta", ranks=2)
    assert not checked.directory.exists() and checked.stderr == ""
    assert re.search(r"Memory needed: about \d+ MB", checked.stdout)
    options = simulate(checked.stdout).run.options
    defaults = {"cfl": "0.9", "dt_speed": "flow", "reconstruction": "minmod", "flux": "rusanov",
                "picard_p": "1"}
    assert defaults.items() <= options.items()


@pytest.mark.parametrize("words, warning", [
    ("-scheme theta -theta_p 0.6", "-theta_p: theta = 0.6 with -cfl 0.9 is linearly unstable"),
    ("-scheme theta -theta_b 0.5 -cfl 0.4", None),
    ("-rho 2+sin(x)", "-rho: the initial state does not fit the periodic box: it differs by 0.841"),
    ("-rho 2+sin(pi*y)", "does not fit the periodic box: its slope differs by 6.28 between y = 0 and y = 1"),
    ("-az y^2", "-az: the initial state does not fit the periodic box"),
    ("-rho 1+(x<0.5) -bc_x outflow", None),
    ("-az 2*y-x -rho 1+(abs(x-0.5)<0.25)+0.1*random(1) -p 1+exp(-50*(y-0.5)^2)", None),
])
def test_warnings(simulate, words, warning):
    said = simulate(FLOW, "-check", *words.split()).stderr
    assert said == "" if warning is None else said.startswith("warning: ") and warning in said


def test_the_periodic_warning_is_given_once(simulate):
    assert simulate(FLOW, rho="1 + y*(x > 0.7)*(x < 0.9)", ranks=4).stderr.count("does not fit") == 1


def test_petsc_reads_its_own_options(simulate, tmp_path):
    (tmp_path / ".petscrc").write_text("-acoustic_ksp_type nonsense\n")
    said = simulate(FLOW + "-LOG_VIEW\n-da_processors_x = 2\n-alfven_ksp_type pipecg -alfven_ksp_view\n"
                    "-acoustic_pc_type gamg -acoustic_mg_levels_ksp_max_it 3e0 -acoustic_ksp_view\n"
                    "-acoustic_ksp_converged_reason -alfven_ksp_monitor\n", ranks=2).stdout
    for expected in ("2 ranks (2x1)", "type: pipecg", "type: gamg", "maximum iterations=3,", "KSPSolve",
                     "acoustic_ solve converged", "norms for alfven_ solve"):
        assert expected in said


def test_hypre_reads_its_own_options(simulate, tmp_path):
    said = simulate(FLOW, "-acoustic_pc_type", "hypre", "-acoustic_pc_hypre_type", "boomeramg",
                    "-acoustic_pc_hypre_boomeramg_strong_threshold", "0.45", "-acoustic_ksp_view",
                    "-log_view", ":profile.txt", "-options_left").stdout
    assert "strong coupling 0.45" in said and "no unused options" in said
    assert "KSPSolve" in (tmp_path / "profile.txt").read_text()
