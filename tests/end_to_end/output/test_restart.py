"""-restart: the same bits, no gaps, and damaged or unsuitable checkpoints."""
import os
import random
import shutil
import time

import numpy as np
import pytest
from run_support import (ENDLESS, PROBLEM, arrays, assert_consistent, fingerprints, kill_ranks, results,
                         the_error, wait_until)

STIFF = {"p": 1e6, "bz": 100, "dt": 0.02, "t_end": 0.2}


@pytest.fixture(scope="module")
def whole(simulate_once):
    return simulate_once(PROBLEM, checkpoint_dt=0.4).run


@pytest.fixture
def copy(whole, tmp_path):
    """A finished run with its previous checkpoint at t = 0.8 or just after."""
    return shutil.copytree(whole.directory, tmp_path / "copy")


def test_a_break_after_every_step_changes_no_bit(whole, simulate):
    """From before the first step until past a snapshot."""
    for steps in range(np.sum(whole.history["time"] <= 0.25) + 2):
        run = simulate(PROBLEM, output="broken", restart="auto", max_steps=steps).run
        assert (run.summary["status"], run.summary["steps"]) == ("stopped", steps)
        assert len(run) == np.sum(whole.times <= run.summary["time"])
    simulate(PROBLEM, output="broken", restart="auto")
    assert results(run.directory) == results(whole.directory)


@pytest.mark.parametrize("options", [
    {"scheme": "theta", "helicity": True},
    {"bc_x": "fixed,outflow", "bc_y": "noslip,wall", "gy": "0.1*sin(t)", "p_floor": 0.85},
    {**STIFF, "grid": "16,12,8", "domain": "-1,1,2,5,0,1"},
    {**STIFF, "grid": "32,24", "bc_y": "wall", "resistivity": 30},
], ids=["theta", "sides", "stiff", "stiff_with_walls"])
def test_the_same_bits_on_several_ranks(simulate, options):
    unbroken = simulate(PROBLEM, ranks=2, **options)
    broken = simulate(PROBLEM, ranks=2, max_steps=5, **options).directory
    simulate(PROBLEM, ranks=2, output=broken, restart=broken / "checkpoint.h5", **options)
    assert results(broken) == results(unbroken.directory)


def test_other_ranks_agree_to_the_tolerance(simulate):
    tight = {f"{name}_ksp_rtol": 1e-13 for name in ("alfven", "acoustic", "resistive")}
    expected = arrays(simulate(PROBLEM, **tight).directory / "checkpoint.h5")
    folder = simulate(PROBLEM, ranks=2, max_steps=5, **tight).directory
    assert_consistent(simulate(PROBLEM, ranks=3, output=folder, restart="auto", **tight).run)
    for name, values in arrays(folder / "checkpoint.h5").items():
        assert values == pytest.approx(expected[name], abs=1e-10)


def test_an_extended_run_equals_one_that_passed_through(simulate):
    folder = simulate(PROBLEM, output_dt=0.1, t_end=0.3).directory
    simulate(PROBLEM, output=folder, restart="auto", output_dt=0.1, t_end=0.5)
    assert results(folder) == results(simulate(PROBLEM, output_dt=0.1, t_end=0.5).directory)


def test_the_end_the_interval_and_the_columns_may_change(copy, simulate):
    before = fingerprints(copy, "snapshot_*")
    outcome = simulate(PROBLEM, output=copy, restart="auto", t_end=1.5, output_dt=0.4, helicity=True)
    assert outcome.stderr == ""
    run = simulate(PROBLEM, output=copy, restart="auto", t_end=1.7, output_dt=0.4, snapshot_fields="p").run
    assert_consistent(run)
    assert list(run.times) == [0, 0.25, 0.5, 0.75, 1, 1.2, 1.5, 1.6, 1.7]
    assert before.items() <= fingerprints(copy).items()
    times = run.history["time"]
    assert np.array_equal(np.isfinite(run.history["helicity"]), (times > 1) & (times <= 1.5))


def test_a_finished_run_stays_as_it_is(whole, copy, simulate):
    assert simulate(PROBLEM, output=copy, restart="auto").run.summary["status"] == "finished"
    assert results(copy) == results(whole.directory)


def test_changed_physics_is_reported_once(copy, simulate):
    outcome = simulate(PROBLEM, ranks=2, output=copy, restart="auto", t_end=1.1, resistivity=0.01)
    [warning] = outcome.stderr.splitlines()
    assert all(word in warning for word in ("-resistivity", "0.003", "0.01"))


@pytest.mark.parametrize("options, words", [
    ({"grid": "12,12"}, "12x10x1 cells"), ({"domain": "-1,1,2,8"}, "-domain"), ({"bc_x": "outflow"}, "-bc_x"),
    ({"t_end": 0.5}, "-t_end"), ({"scalar_ink": 1}, "ink"), ({"restart": "nothing.h5"}, "No such file"),
    ({"restart": "copy/snapshot_00001.h5"}, "a snapshot"), ({"restart": "copy/history.csv"}, "history.csv"),
    ({"restart": "copy"}, "not a file")])
def test_what_does_not_fit_is_refused(copy, simulate, options, words):
    before = fingerprints(copy)
    assert words in the_error(simulate(PROBLEM, output=copy, expect=2, **{"restart": "auto", **options}))
    assert fingerprints(copy) == before


def flip_a_bit(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1:]


@pytest.mark.parametrize("damage", [
    lambda data, last: data[:len(data) // 2],
    lambda data, last: b"",
    lambda data, last: flip_a_bit(data, data.index(last["mz"].tobytes()) + 16),
    lambda data, last: flip_a_bit(data, data.index(b"dt_allowed") + 40),
], ids=["truncated", "empty", "array", "attribute"])
def test_a_damaged_checkpoint_is_named_and_the_previous_serves(whole, copy, simulate, damage):
    path = copy / "checkpoint.h5"
    path.write_bytes(damage(path.read_bytes(), whole.checkpoint))
    message = the_error(simulate(PROBLEM, ranks=2, output=copy, restart=path, expect=2))
    assert f"{path}: it is truncated or corrupted" in message and "checkpoint_previous.h5" in message

    assert f"cannot use {path}" in simulate(PROBLEM, output=copy, restart="auto").stderr
    assert results(copy) == results(whole.directory)


def test_auto_does_not_start_afresh_over_damaged_checkpoints(copy, simulate):
    for path in copy.glob("checkpoint*"):
        path.write_bytes(path.read_bytes()[:100])
    before = fingerprints(copy)
    assert "no other checkpoint" in the_error(simulate(PROBLEM, output=copy, restart="auto", expect=2))
    assert fingerprints(copy) == before


def test_going_back_keeps_the_later_results(whole, copy, simulate):
    run = simulate(PROBLEM, output=copy, restart=copy / "checkpoint_previous.h5", viscosity=0.01).run
    assert_consistent(run)
    assert run[-1]["p"].tobytes() != whole[-1]["p"].tobytes()
    kept = fingerprints(whole.directory, "snapshot_00004.h5", "checkpoint.h5", "history.csv")
    assert results(copy / "superseded_1") == kept


def test_a_branch_goes_on_in_a_new_folder_but_not_in_another_runs(whole, simulate):
    start = whole.directory / "checkpoint_previous.h5"
    branch = simulate(PROBLEM, restart=start).run
    assert fingerprints(branch.directory, "snapshot_*") == fingerprints(whole.directory, "snapshot_00004.h5")
    rows = (branch.directory / "history.csv").read_text().split("\n", 1)[1]
    assert (whole.directory / "history.csv").read_text().endswith(rows)

    other = simulate(PROBLEM, p=2).directory
    assert "-overwrite" in the_error(simulate(PROBLEM, output=other, restart=start, expect=2))
    simulate(PROBLEM, output=other, restart=start, overwrite=True)
    assert results(other) == results(branch.directory)


def test_auto_starts_afresh_if_there_is_no_checkpoint(whole, copy, simulate):
    for name in ("checkpoint.h5", "checkpoint_previous.h5", "summary.json"):  # as after an early crash
        (copy / name).unlink()
    simulate(PROBLEM, output=copy, restart="auto")
    assert results(copy) == results(whole.directory) and not (copy / "superseded_1").exists()


@pytest.mark.parametrize("lost, options", [([], {}), (["summary.json"], {"p": 2})], ids=["tidied", "another"])
def test_a_fresh_start_keeps_results_that_no_crash_explains(whole, copy, simulate, lost, options):
    for name in ("checkpoint.h5", "checkpoint_previous.h5", *lost):
        (copy / name).unlink()
    assert len(simulate(PROBLEM, output=copy, restart="auto", max_steps=1, **options).run) == 1
    assert results(copy / "superseded_1") == fingerprints(whole.directory, "snapshot_*", "history.csv")


@pytest.mark.parametrize("ranks", [1, 2])
def test_sigkill_at_any_moment_loses_nothing(simulate, ranks):
    """Most of this run's time goes into writing, so most kills land in mid-write."""
    options = {"ranks": ranks, "t_end": 2.5, "output_dt": 0.125, "checkpoint_dt": 0.2}
    unbroken = simulate(PROBLEM, **options).directory
    delays = random.Random(ranks)
    for name in ["history.csv", "checkpoint.h5", "snapshot_00006.h5", "snapshot_00011.h5"][::ranks]:
        process = simulate.start(PROBLEM, output="killed", restart="auto", **options)
        wait_until((process.directory / name).exists, process)
        time.sleep(delays.uniform(0, 0.02))
        kill_ranks(process)
    run = simulate(PROBLEM, output="killed", restart="auto", **options).run
    assert results(run.directory) == results(unbroken)
    assert sorted(os.listdir(run.directory)) == sorted(os.listdir(unbroken))


def test_a_restart_waits_for_the_ranks_of_a_killed_mpirun(simulate):
    options = {"ranks": 2, "checkpoint_dt": 0.5, **ENDLESS}
    process = simulate.start(PROBLEM, **options)
    wait_until((process.directory / "checkpoint.h5").exists, process)
    process.kill()
    outcome = simulate(PROBLEM, output=process.directory, restart="auto", wall_limit="00:00:00", **options)
    assert outcome.run.summary["first_step"] > 0
    assert_consistent(outcome.run)
