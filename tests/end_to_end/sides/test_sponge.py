"""-sponge: the gas relaxes to its initial state."""
import numpy as np
import pytest
from run_support import PROBLEM, arrays, results, the_error

SCHEMES = pytest.mark.parametrize("scheme", ["imex", "theta"])
UNIFORM = "-grid 8\n-rho 2\n-p 1\n"
LAYER = "x > 0.2 ? 5*(x - 0.2)*(1 + t) : 0"


@pytest.mark.parametrize("rate", [1, 10])
@pytest.mark.parametrize("scheme, error", [("imex", 0.005), ("theta", 0.05)])
def test_a_forced_flow_approaches_its_steady_speed(simulate, scheme, error, rate):
    run = simulate(UNIFORM, gy=0.1, sponge=rate, t_end=20 / rate, scheme=scheme).run
    history = run.history
    speed = history["momentum_y"] / history["mass"] * rate / 0.1
    assert speed == pytest.approx(1 - np.exp(-rate * history["time"]), abs=error)
    assert speed[-1] == pytest.approx(1, rel=1e-3)
    assert run.summary["steps"] < 150


@pytest.mark.parametrize("rate", [1, 10])
def test_each_variable_decays_at_the_rate_and_the_field_stays(simulate, rate):
    other = simulate(UNIFORM, rho=3, p=2, ux=0.5, uz=-1, by=0.7, scalar_dye=1, t_end=0).run
    # The checkpoint has no first state, so the options give it.
    run = simulate(UNIFORM, scalar_dye=0.25, sponge=rate, restart=other.checkpoint.path, t_end=3 / rate,
                   output_dt=1 / rate).run
    assert len(run) == 3
    for snapshot in run:
        left = np.exp(-rate * snapshot.time)
        for name, first, distance in [("rho", 2, 1), ("p", 1, 1), ("ux", 0, 0.5), ("uz", 0, -1),
                                      ("dye", 0.25, 0.75)]:
            assert (snapshot[name] - first) / distance == pytest.approx(left, abs=0.01), name
        assert snapshot["By"] == pytest.approx(0.7, rel=1e-14)


@SCHEMES
@pytest.mark.parametrize("force, field", [("gx", 0), ("gy", 1)], ids=["sound", "alfven"])
def test_a_pulse_is_absorbed_before_a_wall(simulate, scheme, force, field):
    pulse = "-grid 300\n-domain -1.5,1.5\n-bc_x noslip\n-rho 1\n-p 0.6\n-dt_speed mhd\n-t_end 3.3\n"
    options = {force: "0.01*exp(-(x/0.1)^2)*(t < 0.4 ? sin(5*pi*t) : 0)", "bx": field, "scheme": scheme}

    def echo(**sponge):
        last = simulate(pulse, **options, **sponge).run[-1]
        return abs(last["u"][0, 0, abs(last.x) < 0.5]).max()

    most = 0.05 if scheme == "imex" else 0.1
    assert echo(sponge="abs(x) > 0.5 ? 30*(abs(x) - 0.5)^2 : 0") < most * echo()


@SCHEMES
@pytest.mark.parametrize("sponge", ["1e6", "x > 0.75 ? 1e6 : 0", "x > 0.5 ? 4e6*(x - 0.5)^2 : 0"])
def test_a_huge_rate_keeps_the_long_step(simulate, scheme, sponge):
    stream = "-grid 128\n-rho 1\n-p 1e4\n-ux 1\n-gy 0.5*exp(-((x - 0.25)/0.1)^2)\n-t_end 3\n"
    free = simulate(stream, scheme=scheme).run
    run = simulate(stream, scheme=scheme, sponge=sponge).run
    assert run.summary["steps"] <= 1.05 * free.summary["steps"] and run.summary["retries"] == 0
    assert np.median(run.history["courant"]) > 50
    last = run[-1]
    assert abs(last["uy"][..., last.x > 0.95]).max() < 0.01 * free[-1]["uy"].min()
    assert last["rho"] == pytest.approx(1, abs=1e-4)


@SCHEMES
@pytest.mark.parametrize("carrier", [{"ux": 1}, {"ux": 1.5}, {"viscosity": 1}, {"conductivity": 1}])
def test_a_saturated_sponge_is_stable_at_the_limit_of_the_step(simulate, scheme, carrier):
    gas = "-grid 32\n-rho 1\n-p 1\n-t_end 1000\n"
    noise = {"rho": "1 + 1e-3*random(1)", "ux": f"{carrier.get('ux', 0)} + 1e-3*random(2)",
             "uy": "1e-3*random(3)"}
    rough = simulate(gas, **{**carrier, **noise}, scheme=scheme, max_steps=0).run
    last = simulate(gas, **carrier, scheme=scheme, sponge=1e9, restart=rough.checkpoint.path,
                    max_steps=300).run.checkpoint
    assert last["rho"] == pytest.approx(1, abs=1e-8) and last["p"] == pytest.approx(1, abs=1e-8)
    assert last["my"] == pytest.approx(0, abs=1e-8)


@SCHEMES
def test_a_hypersonic_flow_is_stopped_without_a_retry(simulate, scheme):
    fast = simulate(UNIFORM, uy=100, t_end=0).run
    run = simulate(UNIFORM, sponge=1e6, scheme=scheme, restart=fast.checkpoint.path, t_end=2,
                   dt=0.01).run
    assert run.summary["retries"] == 0 and run.history["min_p"].min() > 0.999
    assert run[-1]["uy"] == pytest.approx(0, abs=1e-8)


@SCHEMES
def test_an_atmosphere_stays_at_rest(simulate, scheme):
    air = "-grid 8,32\n-bc_y wall\n-gy -2\n-rho exp(-2*y)\n-p exp(-2*y)\n-hydrostatic\n-t_end 20\n"
    run = simulate(air, sponge="y > 0.6 ? 100*(y - 0.6) : 0", scheme=scheme).run
    assert abs(run[-1]["u"]).max() < 1e-12
    assert run[-1]["rho"] == pytest.approx(run[0]["rho"], rel=1e-12)
    assert "sources" not in run.summary["step_limits"]


@SCHEMES
def test_a_rate_of_zero_changes_no_bit(simulate, scheme):
    plain = arrays(simulate(PROBLEM, scheme=scheme).run.checkpoint.path)
    idle = arrays(simulate(PROBLEM, scheme=scheme, sponge="0*x").run.checkpoint.path)
    assert "first_rho" in idle and "first_rho" not in plain
    for name, values in plain.items():
        assert np.array_equal(values, idle[name]), name


@SCHEMES
def test_three_ranks_agree_with_one(simulate, scheme):
    tight = {f"{solver}_ksp_rtol": 1e-13 for solver in ("alfven", "acoustic", "resistive")}
    one, three = (arrays(simulate(PROBLEM, bc_x="wall,outflow", sponge=LAYER, scheme=scheme, ranks=ranks,
                                  **tight).run.checkpoint.path) for ranks in (1, 3))
    for name, values in one.items():
        assert three[name] == pytest.approx(values, abs=1e-9), name


@SCHEMES
def test_a_restart_has_the_same_bits_and_keeps_the_first_state(simulate, scheme):
    options = {"bc_x": "fixed,outflow", "sponge": LAYER, "scheme": scheme, "ranks": 2}
    whole = simulate(PROBLEM, **options).directory
    broken = simulate(PROBLEM, **options, max_steps=3).directory
    resumed = simulate(PROBLEM, **options, output=broken, restart="auto", p=7)
    assert resumed.run.summary["first_step"] == 3 and "drop" not in resumed.stderr
    assert results(broken) == results(whole)


@pytest.mark.parametrize("rate, place", [("-1", "-1 at x = 0"), ("0.5 - x", "-0.125 at x = 0.625")])
def test_a_negative_rate_is_refused(simulate, rate, place):
    outcome = simulate(UNIFORM, sponge=rate, t_end=1, ranks=2, expect=2)
    assert f"-sponge: a rate cannot be negative, but is {place}" in the_error(outcome)


def test_a_rate_that_turns_negative_stops_the_run(simulate):
    outcome = simulate(UNIFORM, sponge="x > 0.7 && t > 0.32 ? -1 : 1", dt=0.1, t_end=1, ranks=2, expect=1)
    assert "-sponge: a rate cannot be negative, but is -1 at x = 0.75, t = 0.35" in the_error(outcome)
    assert outcome.run.checkpoint.step == 3
