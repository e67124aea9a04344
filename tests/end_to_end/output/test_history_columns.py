"""The columns of history.csv, and what a restart does with those of an older file."""
import numpy as np
from run_support import PROBLEM

SOURCES = ["mass_source", "energy_source"]


def after_the_mean_field(run):
    names = list(run.history)
    return names[names.index("mean_bz") + 1:]


def test_each_side_that_is_not_periodic_has_its_fluxes(simulate):
    run = simulate("-grid 4,4,4\n-bc_x outflow\n-bc_z wall\n-rho 1\n-p 1\n-ux 1\n-t_end 0.1\n").run
    budget = [f"{what}_flux_{side}" for side in ("x_low", "x_high", "z_low", "z_high")
              for what in ("mass", "energy")] + SOURCES
    assert after_the_mean_field(run) == ["leftover", *budget]
    assert all(run.history[name][0] == 0 and np.isfinite(run.history[name]).all() for name in budget)


def test_a_restart_keeps_old_columns_and_adds_new_ones_by_name(simulate):
    run = simulate(PROBLEM, max_steps=2).run
    path, old = run.directory / "history.csv", run.history
    header, *rows = (line.rsplit(",", len(SOURCES))[0] for line in path.read_text().splitlines())
    path.write_text("".join([header + ",mine\n", *(row + ",7\n" for row in rows)]))

    simulate(PROBLEM, output=run.directory, restart="auto", max_steps=4, helicity=True)
    new = run.history
    assert after_the_mean_field(run) == ["helicity", "leftover", "mine", *SOURCES]
    assert all(np.array_equal(new[name][:3], old[name]) for name in old if name not in SOURCES)
    assert (new["mine"][:3] == 7).all() and np.isnan(new["mine"][3:]).all()
    for name in ["helicity", *SOURCES]:
        assert np.isnan(new[name][:3]).all() and np.isfinite(new[name][3:]).all()


def test_a_lost_row_comes_back_from_the_checkpoint(simulate):
    options = {"bc_x": "outflow", "heating": 0.1, "max_steps": 3}
    path = simulate(PROBLEM, **options).directory / "history.csv"
    whole = path.read_text()
    path.write_text(whole[:-5])
    simulate(PROBLEM, **options, output=path.parent, restart="auto")
    assert path.read_text() == whole
