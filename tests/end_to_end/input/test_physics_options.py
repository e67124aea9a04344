"""State formulas, the temperature, the isothermal gas and tables, as options."""
import shlex

import numpy as np
import pytest
from run_support import the_error

from fvfeec import write_initial_state

BOX = """
-grid 8,8
-bc_y wall
-rho 1
-scalar_Dye y
-t_end 0.1
"""
IDEAL = "-p 1 "
ISOTHERMAL = "-eos isothermal -sound_speed 1 "
THETA = "-p 1 -scheme theta "


def refusal(simulate, words, **options):
    return the_error(simulate(BOX, *shlex.split(words), expect=2, **options))


@pytest.mark.parametrize("words, message", [
    (IDEAL + "-ux T", "-ux: unknown name T (define it with -let_T); this option cannot depend on the state"),
    (IDEAL + "-let_mu 2*Dye -sponge mu", "-sponge: mu depends on Dye (command line: -let_mu)"),
    (IDEAL + "-drag -1", "-drag: must be at least 0, but is -1"),
    (IDEAL + "-resistivity 0.9-y", "cannot be negative, but is -0.1 at x = 0, y = 1, t = 0"),
    (IDEAL + "-diffusivity_Dye -Dye", "-diffusivity_Dye: \"-Dye\" cannot be negative"),
    (IDEAL + "-diffusivity_dye 1", "did you mean -diffusivity_Dye?"),
    (IDEAL + "-gx 1/ux", "-gx: \"1/ux\" is not finite at x = 0.0625, y = 0, t = 0, where ux = 0"),
    (IDEAL + "-rotation 1", "takes 3 numbers, but has 1"),
    (IDEAL + "-temperature 1", "takes the place of -rho or -p, but both are given"),
    (IDEAL + "-sound_speed 1", "is for -eos isothermal"),
    (IDEAL + "-hydrostatic -gy -T", "-hydrostatic cannot balance a formula of the state"),
    ("-temperature y", "the temperature must be positive, but is 0 at x = 0, y = 0"),
    ("-temperature 0.01 -gy -1 -hydrostatic", "over two scale heights"),
    ("-eos isothermal", "-sound_speed is required"),
    (ISOTHERMAL + "-p 1", "-p: has no meaning under -eos isothermal, since the pressure is rho c^2"),
    (ISOTHERMAL + "-wall_temperature_y_low 1", "since -sound_speed fixes the temperature"),
    (ISOTHERMAL + "-scheme theta", "-eos: isothermal is for -scheme imex only"),
    (THETA + "-viscosity T", "-viscosity: uses T, and a formula of the state is for -scheme imex only"),
    (THETA + "-resistivity y", "-resistivity: one that is not constant is for -scheme imex only"),
    (THETA + "-stir_power 1", "-stir_power: is for -scheme imex only"),
    (IDEAL + "-stir_power 1 -stir_k 1,4", "the grid cannot hold waves up to 4"),
    (IDEAL + "-stir_power 1 -stir_k 0.1,0.4", "no solenoidal wave from 0.1 to 0.4 fits the box"),
    (IDEAL + "-stir_power 1 -stir_helicity 1", "needs a box that is periodic along all axes"),
])
def test_refusals(simulate, words, message):
    assert message in refusal(simulate, words)


@pytest.mark.long
@pytest.mark.parametrize("start, option", [
    *((THETA, option) for option in ["-parallel_conductivity 1", "-diffusivity_Dye 1", "-drag 1", "-ez 1",
                                     "-rotation 0,0,1", "-stir_seed 2", "-heating p", "-gy rho"]),
    *((ISOTHERMAL, option) for option in ["-temperature 1", "-heating 1", "-conductivity 1", "-prandtl 1",
                                          "-parallel_conductivity 1", "-wall_heat_flux_y_low 1",
                                          "-fixed_p_x_low 1 -bc_x fixed", "-p_floor 1"]),
])
def test_what_theta_or_an_isothermal_gas_cannot_take_is_named(simulate, start, option):
    message = refusal(simulate, start + option)
    assert f"{option.split()[0]}: " in message
    assert ("imex only" if start == THETA else "isothermal") in message


def test_a_coefficient_that_turns_negative_stops_all_ranks_with_the_last_good_state(simulate):
    outcome = simulate(BOX, p=1, viscosity="1e-3*T*(y > 0.9 && t > 0.05 ? -1 : 1)", ranks=2, expect=1)
    message = the_error(outcome)
    assert "-viscosity: " in message and "negative, but is -0.0015 at x = 0, y = 1, t = " in message
    assert outcome.run.checkpoint.step > 0


def test_the_prandtl_number_scales_a_viscosity_of_the_state(simulate):
    options = dict(p=1, ux="sin(pi*y)", rho="1 + y", gamma=1.5, cv=2, let_mu="0.01*T^1.5", viscosity="mu")
    scaled = simulate(BOX, **options, prandtl=0.5).run[-1]
    assert np.allclose(scaled["p"], simulate(BOX, **options, conductivity="6*mu").run[-1]["p"], rtol=1e-12)
    assert not np.allclose(scaled["p"], simulate(BOX, **options).run[-1]["p"], rtol=1e-3)


def test_a_constant_is_recorded_as_a_number_and_what_is_not_given_not_at_all(simulate):
    options = simulate(BOX, p=1, viscosity="1/100", resistivity="1e-3*T", t_end=0).run.options
    assert (options["viscosity"], options["resistivity"], options["conductivity"]) == ("0.01", "1e-3*T", "0")
    assert not {"eos", "rotation", "drag", "stir_power", "stir_k"} & set(options)


def test_the_temperature_takes_the_place_of_the_density_and_balances_gravity(simulate):
    run = simulate("-grid 4,16\n-bc_y wall\n-t_end 1\n", p=3, temperature="3 - 2*y", gy=-2, hydrostatic=True,
                   gamma=1.5, cv=4, ranks=2).run
    first = run[0]
    assert np.allclose(first["p"] / (2 * first["rho"]), 3 - 2 * first.mesh()[1], rtol=1e-14)
    assert np.allclose(first["p"], 3 * np.sqrt(3 - 2 * first.mesh()[1]), rtol=1e-3)
    assert np.abs(run[-1]["u"]).max() < 1e-13


def test_an_isothermal_atmosphere_has_the_given_density_at_its_top(simulate):
    run = simulate(BOX, eos="isothermal", sound_speed=2, gy=-2, hydrostatic=True).run
    first = run[0]
    assert np.allclose(first["p"], 4 * first["rho"], rtol=1e-14)
    assert np.allclose(first["rho"], np.exp((1 - first.mesh()[1]) / 2), rtol=2e-4)
    assert np.abs(run[-1]["u"]).max() < 1e-13


def test_an_initial_file_gives_way_to_the_sound_speed_and_not_to_the_temperature(simulate, tmp_path):
    write_initial_state(tmp_path / "start.h5", [np.arange(8) / 8], p=5)
    isothermal = simulate(BOX, initial_file="start.h5", eos="isothermal", sound_speed=2, t_end=0)
    assert "its p is replaced" in isothermal.stderr and np.allclose(isothermal.run[0]["p"], 4)
    ideal = simulate(BOX, initial_file="start.h5", temperature=2, t_end=0)
    assert "takes the place of -temperature" in ideal.stderr and np.allclose(ideal.run[0]["p"], 5)


TABLES = {
    "plain": b"0 1.5\n0.5 -2.5\n1 1250\n",
    "excel": "\ufeffx;f(x)\r\n0;1,5;\r\n;;\r\n0,5;-2,5;\r\n1;1,25E+03;\r\n".encode(),
    "wide": "Run 7\r\nx\t\u039b\r\n0\t1,5\r\n0,5\t\u22122,5\r\n1\t1250".encode("utf-16"),
    "unmarked": "0,1.5\n0.5,-2.5\n1,1250\n".encode("utf-16-be"),
    "mac": "T (\u00b0C), f\r1, 1250,\r.5, -2.5,\r0, 1.5,\r".encode("latin-1"),
    "quoted": b'"x","f"\n"0","1,5"\n"0,5","-2,5"\n"1","1250"\n',
    "fortran": b"! made by cool.f\n 3\n 0.1-299 1.5D+00\n 5.0d-1 -2.5E0\n 1. 1.25D3\n",
    "comments": b"% a\n// b\n0 1.5 # c\n\n# 0.2 7\n0.5 -2.5 % d\n1 1250 // e\n",
}


def test_tables_are_read_as_people_save_them(simulate, tmp_path):
    options = {}
    for name, content in TABLES.items():
        (tmp_path / name).write_bytes(content)
        options.update({f"table_{name}": name, f"scalar_{name}": f"{name}(y)"})
    outcome = simulate(BOX, p=1, t_end=0, **options)
    first = outcome.run[0]
    for name in TABLES:
        assert np.allclose(first[name], np.interp(first.mesh()[1], [0, 0.5, 1], [1.5, -2.5, 1250])), name
    assert "outside" not in outcome.stderr


@pytest.mark.parametrize("content, message", [
    ("x f\nn/a 1\n1 2\n2 3\n", 'f.txt:2: "n/a" is not a finite number'),
    ("0,1\n#VALUE!,2\n2,3\n", 'f.txt:2: "#VALUE!" is not a finite number'),
    ("0 1\n1 50%\n", 'f.txt:2: "50%" is not a finite number'),
    ("0,1,5\n1,2,5\n", "f.txt:1: a row takes 2 numbers, but this has 3"),
    ("0 1\n2 2\n\n1 3\n", "f.txt:4: the first column must only rise or only fall, but 1 follows 2"),
    ("0 1\n1,000 2\n", 'f.txt:2: the comma in "1,000" may mark decimals or thousands'),
    ("0;0,5\n1.000;2\n", 'f.txt:1: "0,5" has a decimal comma, but line 2 has "1.000"'),
    ("x f\n0 1\n", "a table needs at least 2 rows of two numbers, but has 1"),
])
def test_a_bad_table_is_refused_with_its_line(simulate, tmp_path, content, message):
    (tmp_path / "f.txt").write_text(content)
    assert message in refusal(simulate, IDEAL + "-table_f f.txt")


def test_a_table_lies_beside_its_options_and_is_watched_through_a_restart(simulate, tmp_path):
    folder = tmp_path / "case"
    folder.mkdir()
    (folder / "loss.csv").write_text("0,0\n1.05,1\n")
    (folder / "case.opts").write_text(BOX + "-p 1\n-table_Loss loss.csv\n-heating -Loss(y + t)\n")
    first = simulate(folder / "case.opts", ranks=2, output="out")
    assert first.stderr.count("is outside the table's range, from 0 to 1.05") == 1
    assert "case.opts:8: -table_Loss: Loss(1." in first.stderr

    (folder / "loss.csv").write_text("0 0\n1.05 2\n")
    later = simulate(first.directory / "options.opts", restart="auto", t_end=0.2, output="out")
    assert "-table_Loss has changed since the checkpoint" in later.stderr
