"""`outflow` and `fixed` sides."""
import numpy as np
import pytest

from fvfeec import reference
from numerics import SCHEMES, line

PRIMITIVES = ("rho", "ux", "uy", "uz", "p", "Bx", "By", "Bz")


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("kind", ["outflow", "fixed", "fixed,outflow"])
def test_a_uniform_stream_passes_unchanged(simulate, scheme, kind):
    stream = "-grid 9,8,7\n-rho 2\n-p 3\n-ux 0.5\n-uy 0.3\n-uz -0.2\n-bx 0.4\n-by -0.6\n-bz 0.7\n-t_end 2\n"
    run = simulate(stream, bc_x=kind, bc_y=kind, bc_z=kind, scheme=scheme, viscosity=0.01,
                   resistivity=0.01).run
    for name in ("rho", "p", "u", "B"):
        assert abs(run[-1][name] - run[0][name]).max() < 1e-12


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_fixed_side_holds_its_state_and_fills_the_box_with_it(simulate, scheme):
    inflow = """
    -grid 64
    -bc_x fixed,outflow
    -let_s exp(-(x/0.3)^8)
    -rho 1 + s
    -p 1 + 0.5*s
    -ux 4
    -uy 0.3*s
    -bx 0.5
    -by 0.2 + 0.4*s
    -scalar_dye s
    -t_end 1
    """
    run = simulate(inflow, scheme=scheme).run
    for name in (*PRIMITIVES, "dye"):
        assert line(run[-1], name) == pytest.approx(line(run[0], name)[0], abs=1e-6), name


@pytest.mark.parametrize("scheme", SCHEMES)
def test_fixed_sides_hold_their_gas_beside_a_blast(simulate, scheme):
    run = simulate("blast", grid=(24, 24), let_beta=1, p="1 + 5*exp(-50*(x^2 + y^2))", t_end=0.6,
                   output_dt=0.6, bc_x="fixed", bc_y="fixed", scheme=scheme).run
    for name in ("rho", "p", "u"):
        change = abs(run[-1][name] - run[0][name])[0]
        assert change.max() > 0.01
        assert max(change[(0, -1), :].max(), change[:, (0, -1)].max()) < 1e-12
    assert run.history["max_div_b"].max() < 1e-12


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_shock_leaves(simulate, scheme):
    """Sod's shock leaves at t = 0.285, with subsonic gas behind it. Its contact follows at t = 0.54."""
    last = simulate("tubes/sod", grid=400, domain=(-1.5, 0.5), t_end=0.5, scheme=scheme).run[-1]
    reflection = abs(line(last, "p")[last.x > 0.1] - 0.30313).max() / (0.30313 - 0.1)
    print(f"\nShock, {scheme}: {reflection:.1%} of its jump comes back")
    assert reflection < 0.02


def test_a_tube_between_open_sides_stays_plane(simulate):
    run = simulate("tubes/brio_wu", grid=(200, 8), domain=(-0.5, 0.5, 0, 0.04), bc_y="outflow").run
    assert np.ptp(run[-1]["rho"][0], axis=0).max() < 1e-4


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("kind, tube", [("fast", {"by": "x < 0 ? 2 : 1", "t_end": 0.45}),
                                        ("slow", {"bx": 0.75, "by": "x < 0 ? 1 : -1", "t_end": 0.6}),
                                        ("oblique", {"bx": 0.75, "by": "x < 0 ? 2 : 1",
                                                     "bz": "x < 0 ? 0 : 0.5", "t_end": 0.6})])
def test_a_magnetised_shock_leaves(simulate, scheme, kind, tube):
    """Against a box so long that the shock is still in it."""
    runs = (simulate("tubes/sod", grid=cells, domain=(-1, end), gamma=2, scheme=scheme, **tube).run
            for cells, end in ((300, 0.5), (700, 2.5)))
    short, long = (line(run[-1], "p") for run in runs)
    behind = slice(220 if kind == "fast" else 160, 298)
    reflection = abs(short[behind] - long[behind]).max() / np.ptp(long[250:])
    print(f"\n{kind} shock, {scheme}: {reflection:.1%} of its jump comes back")
    assert reflection < 0.05


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("sides", ["fixed,outflow", "outflow"])
def test_a_subsonic_vortex_leaves(simulate, scheme, sides):
    run = simulate("outflow_vortex", grid=(48, 48), bc_x=sides, t_end=50, scheme=scheme).run
    swirl = abs(run[0]["uy"]).max()
    left = np.linalg.norm(run.at(25)["u"] - (0.5, 0, 0), axis=-1).max() / swirl
    print(f"\nVortex, {scheme}, {sides}: {left:.1%} of its swirl stays, at p = {run[-1]['p'].mean():.4f}")
    assert left < 0.05
    assert run[-1]["p"].mean() == pytest.approx(1, abs=0.005)
    assert abs(run[-1]["p"] - 1).max() < 0.005
    assert run.history["max_div_b"].max() < 1e-12


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("name", ["mach15_shocks", "mach25_shocks"])
def test_outflow_keeps_a_supersonic_inflow(simulate, scheme, name):
    tube = reference.tube(name)
    last = simulate(tube.input, grid=250, scheme=scheme).run[-1]
    # Under theta the field is centred, and sends ripples of the grid's scale upstream.
    within = {"imex": 1e-9, "theta": 1e-2}[scheme]
    for end, side in ((0, "left"), (-1, "right")):
        assert [line(last, key)[end] for key in PRIMITIVES] == pytest.approx(tube.facts[side], abs=within)


@pytest.mark.parametrize("scheme, cells, time, options", [
    ("imex", (32, 8), 200, {}), ("theta", (32, 8), 200, {}), ("imex", (32, 8), 40, {"dt_speed": "mhd"}),
    pytest.param("imex", (64, 16), 200, {}, marks=pytest.mark.long)])
def test_a_viscous_channel_keeps_its_pressure(simulate, scheme, cells, time, options):
    run = simulate("sides/channel", grid=cells, t_end=time, scheme=scheme, **options).run
    creep = abs(run[-1]["p"] - run[0]["p"]).max()
    print(f"\nChannel, {scheme}, {cells}: p moves by {creep:.3f}")
    assert creep < 0.1


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_viscous_channel_finds_its_gradient_from_a_uniform_pressure(simulate, scheme):
    run = simulate("-grid 32,16\n-domain 0,2,0,1\n-rho 1\n-p 100\n-ux 4*y*(1 - y)\n-viscosity 0.01\n",
                   t_end=10, bc_x="fixed,outflow", bc_y="noslip", scheme=scheme).run
    assert run[-1]["p"] == pytest.approx(100, rel=0.01)


@pytest.mark.parametrize("cells, options", [
    ((64, 32), {}), ((64, 32), {"bx": 100}), ((64, 32), {"by": 3, "bz": "30*j"}),
    ((64, 32), {"rho": 0.5, "ux": 0, "fixed_rho_x_low": "0.5 + 4.5*j", "fixed_ux_x_low": "800*j"}),
    pytest.param((128, 64), {}, marks=pytest.mark.long)])
def test_a_fast_jet_enters(simulate, cells, options):
    run = simulate("sides/fast_jet", grid=cells, **options).run
    last = run[-1]
    front = last.x[(last["p"][0] > 5).any(axis=0)].max()
    print(f"\nJet, {cells}, {options}: the bow shock is at {front:.3f}")
    assert 0.6 < front <= 0.75
    assert run.history["max_div_b"].max() < 1e-10
