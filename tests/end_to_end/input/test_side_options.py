"""What the options of the sides refuse, warn of and record."""
import pytest
from run_support import the_error

BOX = """
-grid 8,8
-bc_x fixed,outflow
-bc_y wall,noslip
-rho 1
-p 1
-scalar_My_dye 0
-t_end 1
"""

REFUSED = [
    ("wall_velocity_y_low", "sin(t),0,0", "only a noslip side can move, and y_low is wall; see -bc_y"),
    ("wall_velocity_z_low", "sin(t),0,0", "z_low is periodic; see -bc_z"),
    ("wall_velocity_y_high", "0,0*t,0", "UY must be 0"),
    ("wall_velocity_y_high", "max(x,t),0", "takes 3 numbers or formulas, but has 2"),
    ("wall_velocity_y_high", "0,0,1/x", '"1/x" is not finite at x = 0, y = 1'),
    ("wall_velocity_y_high", "1/(x - 1/16),0,0", "is not finite at x = 0.0625, y = 1"),
    ("wall_velocity_top", "1,0,0", "SIDE in -wall_velocity_SIDE must be one of x_low, x_high"),
    ("wall_velocity_ux_y_high", "1,0,0", "must be one of x_low, x_high"),
    ("wall_temperature_x_low", "1 + y", "only a wall or noslip side has a temperature, and x_low is fixed"),
    ("wall_temperature_y_high", "x + t", "temperature must be positive, but is 0 at x = 0, y = 1, t = 0"),
    ("wall_heat_flux_x_high", "1", "only a wall or noslip side takes a heat flux, and x_high is outflow"),
    ("wall_heat_flux_y_low", "log(y)", "is not finite at x = 0, y = 0"),
    ("wall_field_x_low", "insulating", "only a wall or noslip side conducts or insulates"),
    ("wall_field_y_low", "insulated", "is not one of conducting, insulating; did you mean insulating?"),
    ("fixed_rho_x_high", "1", "only a fixed side has a given state, and x_high is outflow"),
    ("fixed_rho_x_low", "0", "the density must be positive, but is 0 at x = 0, y = 0"),
    ("fixed_p_x_low", "1 - y", "the pressure must be positive, but is 0 at x = 0, y = 1"),
    ("fixed_ux_x_low", "1/x", "is not finite at x = 0, y = 0"),
    ("fixed_bx_x_low", "1", "the field through a side cannot be given"),
    ("fixed_my_dye_x_low", "1", "or a scalar; did you mean -fixed_My_dye_x_low?"),
    ("fixed_x_low", "1", "unknown variable"),
    ("fixed_rho_x_lo", "1", "did you mean -fixed_rho_x_low?"),
    ("outflow_pressure_x_low", "1", "only an outflow side has a pressure outside it, and x_low is fixed"),
    ("outflow_pressure_x_high", "1 - x", "the pressure must be positive, but is 0 at x = 1, y = 0"),
]


@pytest.mark.parametrize("name, value, cause", REFUSED)
def test_a_refusal_names_the_option_and_the_cause(simulate, name, value, cause):
    message = the_error(simulate(BOX, check=True, expect=2, **{name: value}))
    assert f"command line: -{name}: " in message and cause in message


def test_a_fault_that_one_rank_sees_stops_all(simulate):
    outcome = simulate(BOX, ranks=4, outflow_pressure_x_high="1 - y", expect=2)
    assert "is 0 at x = 1, y = 1" in the_error(outcome)


def test_a_point_on_a_jump_takes_the_mean(simulate):
    outcome = simulate(BOX, check=True, fixed_rho_x_low="y < 0.5 ? 1 : -3", expect=2)
    assert "is -1 at x = 0, y = 0.5" in the_error(outcome)


def test_a_wall_has_a_temperature_or_a_heat_flux(simulate):
    held = BOX + "-conductivity 0.1\n-wall_temperature_y_low 2\n"
    both = simulate(held + "-wall_heat_flux_y_low 1\n", check=True, expect=2)
    assert "-wall_heat_flux_y_low: cannot be given together with" in the_error(both)
    resolved = simulate(held, check=True, wall_heat_flux_y_low=1).stdout
    assert "-wall_heat_flux_y_low 1\n" in resolved and "-wall_temperature" not in resolved


@pytest.mark.parametrize("name, value, warning, cure", [
    ("wall_heat_flux_y_low", "1", "no heat flows on from the wall", {"conductivity": 0.1}),
    ("wall_temperature_y_low", "1 + t", "no heat flows to the wall", {"conductivity": 0.1}),
    ("wall_field_y_high", "insulating", "an insulating noslip wall acts as a conducting one",
     {"resistivity": 0.1}),
    ("wall_field_y_high", "insulating", "an insulating noslip wall", {"bc_y": "wall"}),
    ("fixed_by_x_low", "t", "cannot enter gas that rests on the side", {"fixed_ux_x_low": 1}),
    ("wall_velocity_y_high", "z,0,0", "uses z, along which -grid has one cell", {"grid": "8,8,4"}),
    ("fixed_My_dye_x_low", "z", "uses z, along which -grid has one cell", {"grid": "8,8,4"}),
])
def test_a_warning_and_its_cure(simulate, name, value, warning, cure):
    assert f"-{name}: {warning}" in simulate(BOX, check=True, **{name: value}).stderr
    assert f"-{name}" not in simulate(BOX, check=True, **{name: value}, **cure).stderr


@pytest.mark.parametrize("value", ["1 0 -0.5", "(1, 0, -1/2)", "[1.d0,-1+1,-.5]", "(max(0,1),0,-(1/2))"])
def test_a_constant_velocity_is_recorded_as_numbers(simulate, value):
    resolved = simulate(BOX, check=True, wall_velocity_y_high=value).stdout
    assert "-wall_velocity_y_high 1,0,-0.5\n" in resolved


DRIVEN = BOX + """
-let_a 0.01
-conductivity 0.1
-Wall_Velocity_Y_High a*min(t, 1), 0, -a*x
-wall_temperature_y_low 1.5 + a*x
-wall_heat_flux_y_high a
-wall_field_y_low Insulating
-FIXED_Rho_X_LOW 1 + a*t
-fixed_My_dye_X_low a*y
-outflow_pressure_x_high 1 + a*t
"""
FORMULAS = ["wall_velocity_y_high", "wall_temperature_y_low", "wall_heat_flux_y_high", "fixed_rho_x_low",
            "fixed_My_dye_x_low", "outflow_pressure_x_high"]


@pytest.fixture(scope="module")
def driven(simulate_once):
    return simulate_once(DRIVEN, t_end=0).run


def test_the_resolved_options_give_themselves_again(simulate, driven):
    assert driven.options["wall_velocity_y_high"] == "a*min(t, 1), 0, -a*x"
    assert driven.options["wall_field_y_low"] == "insulating" and set(FORMULAS) <= set(driven.options)
    assert simulate(driven.directory / "options.opts").run.options == driven.options


def test_a_restart_reports_what_has_changed(simulate, driven):
    def changed(**options):
        said = simulate(driven.directory / "options.opts", restart=driven.checkpoint.path, check=True,
                        **options).stderr
        return {line.split()[1][1:] for line in said.splitlines() if "has changed since" in line}

    assert not changed()
    assert changed(let_a=0.02, wall_field_y_low="conducting") == {*FORMULAS, "wall_field_y_low"}
