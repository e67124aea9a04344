"""Signals, limits, failures of the physics, and who may use a folder."""
import os
import resource
import signal
from pathlib import Path

import numpy as np
import pytest
from run_support import (ENDLESS, PROBLEM, assert_consistent, assert_stopped_in_order, fingerprints, ranks_of,
                         results, the_error, wait_until, wait_until_stepping)

from fvfeec.program import command_line, execute, option_words
from fvfeec.run import Run


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGUSR1", "SIGHUP"])
def test_a_signal_stops_the_run_in_order(simulate, name):
    process = simulate.start(PROBLEM, **ENDLESS)
    wait_until_stepping(process)
    process.send_signal(getattr(signal, name))
    stdout, stderr = process.communicate(timeout=60)
    assert (process.returncode, stderr) == (0, "") and f"Stopped by {name}" in stdout
    assert_stopped_in_order(process.directory, name)


@pytest.mark.parametrize("name, seen", [("SIGUSR1",) * 2, ("SIGTERM",) * 2, ("SIGINT", "SIGTERM")])
def test_signals_through_mpirun(simulate, name, seen):
    process = simulate.start(PROBLEM, ranks=2, env={"OMPI_MCA_odls_base_sigkill_timeout": "1"}, **ENDLESS)
    wait_until_stepping(process)
    process.send_signal(getattr(signal, name))
    process.communicate(timeout=60)
    assert_stopped_in_order(process.directory, seen)
    # After the other two, mpirun chooses its own status.
    assert name != "SIGUSR1" or process.returncode == 0


def test_a_signal_to_one_rank_stops_all_and_changes_no_bit(simulate):
    process = simulate.start(PROBLEM, ranks=2, **ENDLESS)
    wait_until_stepping(process)
    os.kill(ranks_of(process)[1], signal.SIGTERM)
    process.communicate(timeout=60)
    assert process.returncode == 0
    assert_stopped_in_order(process.directory, "SIGTERM")
    options = {"ranks": 2, "max_steps": Run(process.directory).summary["steps"] + 3, **ENDLESS}
    simulate(PROBLEM, output=process.directory, restart="auto", **options)
    assert results(process.directory) == results(simulate(PROBLEM, **options).directory)


def test_the_wall_limit_stops_ranks_whose_clocks_differ(tmp_path):
    (tmp_path / "case.opts").write_text(PROBLEM)
    rank = command_line(option_words({"options_file": "case.opts", "wall_limit": "00:00:01", **ENDLESS}))
    late_rank = ["sh", "-c", 'sleep 0.3 && exec "$@"', "sh", *rank]
    status, _, stderr = execute(["mpirun", "-n", "1", *rank, ":", "-n", "1", *late_rank], 2, timeout=60,
                                cwd=tmp_path)
    assert status == 0, stderr
    assert_stopped_in_order(tmp_path / "output" / "case", "wall_limit")


def test_sigcont_brings_a_checkpoint_and_the_run_goes_on(simulate):
    process = simulate.start(PROBLEM, **ENDLESS)
    wait_until_stepping(process)
    process.send_signal(signal.SIGCONT)
    wait_until((process.directory / "checkpoint.h5").exists, process)
    run = Run(process.directory)
    saved = run.checkpoint.step
    wait_until(lambda: run.history["step"][-1] > saved, process)


def test_checkpoints_follow_the_wall_clock(simulate):
    process = simulate.start(PROBLEM, ranks=2, checkpoint_minutes=0.002, **ENDLESS)
    wait_until((process.directory / "checkpoint_previous.h5").exists, process)
    process.send_signal(signal.SIGUSR1)
    process.communicate(timeout=60)
    assert_stopped_in_order(process.directory, "SIGUSR1")


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_failing_run_leaves_its_last_good_state(simulate, ranks):
    cooling = {"heating": "-20*(t > 0.3)", "dt": 0.02, "ranks": ranks}
    outcome = simulate(PROBLEM, expect=1, **cooling)
    message = the_error(outcome)
    assert all(word in message for word in ("pressure", "t = ", "x = ", "last good state")), message
    run = outcome.run
    assert run.summary["status"] == "failed" and "pressure" in run.summary["reason"]
    assert_consistent(run)
    assert 0.3 < run[-1].time == run.checkpoint.time and run[-1]["p"].min() > 0
    assert run.history["retries"].sum() > 0

    mended = simulate(PROBLEM, output=run.directory, restart="auto", p_floor=0.01, t_end=0.5, **cooling).run
    assert_consistent(mended)
    assert mended.history["floor_energy"][-1] > 0 and np.all(mended.history["floor_mass"] == 0)


def test_runaway_cooling_with_a_free_step_names_the_place(simulate):
    message = the_error(simulate(PROBLEM, heating=-20, expect=1))
    assert all(word in message for word in ("pressure", "t = ", "x = ", "last good state")), message


def test_the_history_accounts_for_what_floors_add_across_a_restart(simulate):
    floors = {"rho_floor": 0.8, "p_floor": 0.9, "t_end": 0.4}
    folder = simulate(PROBLEM, max_steps=4, **floors).directory
    history = simulate(PROBLEM, ranks=2, output=folder, restart="auto", **floors).run.history
    for total in ("mass", "energy"):
        assert history[f"floor_{total}"][-1] > 0.01
        assert history[total] - history[f"floor_{total}"] == pytest.approx(history[total][0], rel=1e-13)


@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="the sanitizer needs unlimited addresses")
def test_a_failure_on_one_rank_ends_the_others(simulate):
    process = simulate.start(PROBLEM, ranks=2, grid="400,400", t_end=0.05, output_dt=0.01)
    wait_until((process.directory / "snapshot_00000.h5").exists, process)
    # The first step needs more memory than this rank may now have.
    victim = ranks_of(process)[1]
    mapped = int(Path(f"/proc/{victim}/statm").read_text().split()[0]) * resource.getpagesize()
    resource.prlimit(victim, resource.RLIMIT_AS, (mapped // 2, mapped // 2))
    _, stderr = process.communicate(timeout=60)
    assert process.returncode == 1 and stderr.count("error: ") == 1 and "memory" in stderr


def test_another_runs_output_is_replaced_only_on_request(simulate):
    folder = simulate(PROBLEM, checkpoint_dt=0.5).directory
    foreign = ["notes.txt", "snapshot_00001.h5.bak", "snapshot_best.h5", "snapshot_7.h5", "thesis.part"]
    for name in foreign:
        (folder / name).write_text("mine")
    before = fingerprints(folder)
    assert "-overwrite" in the_error(simulate(PROBLEM, ranks=2, output=folder, expect=2))
    simulate(PROBLEM, output=folder, overwrite=True, p=-1, expect=2)
    simulate(PROBLEM, "-alfven_ksp_rtoll", "1e-3", output=folder, overwrite=True, expect=2)
    assert fingerprints(folder) == before

    simulate(PROBLEM, output=folder, overwrite=True, t_end=0.1)
    assert set(fingerprints(folder)) == {*fingerprints(simulate(PROBLEM, t_end=0.1).directory), *foreign}


def test_a_folder_in_use_is_refused(simulate):
    process = simulate.start(PROBLEM, **ENDLESS)
    wait_until_stepping(process)
    for options in ({"overwrite": True, "ranks": 2}, {"restart": "auto"}):
        message = the_error(simulate(PROBLEM, output=process.directory, expect=2, **options))
        assert f"in use by another run (process {process.pid} " in message
    process.terminate()
    process.communicate(timeout=60)
    assert_stopped_in_order(process.directory, "SIGTERM")
