"""The job scripts under SLURM. tools/check-slurm starts a private one, and runs this."""
import csv
import os
import subprocess
import time
from pathlib import Path

import pytest
from run_support import ENDLESS, PROBLEM, assert_consistent, assert_stopped_in_order, has_stepped, results

from fvfeec.program import find_program, local_environment, option_words
from fvfeec.run import Run

ROOT = Path(__file__).resolve().parents[2]
LAUNCHERS = ["mpirun", "srun --mpi=pmix"]
FOLDER = "a run: é"

pytestmark = pytest.mark.skipif("FVFEEC_UNSHARED" not in os.environ, reason="use tools/check-slurm")


def call(*command, launcher="mpirun"):
    environment = {**local_environment(2), "FVFEEC_PROGRAM": str(find_program()), "FVFEEC_LAUNCHER": launcher,
                   "SLURM_TIME_FORMAT": "day %j"}  # as users set it for their own eyes
    del environment["OMPI_MCA_odls_base_sigkill_timeout"]  # conftest.py's would overrule the job script's
    return subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, call("squeue", "--states=all")
        time.sleep(0.3)


class Jobs:
    """The jobs of one name, which run in one folder."""

    def __init__(self, folder):
        self.folder, self.name, self.output = folder, folder.name, folder / FOLDER
        folder.mkdir(exist_ok=True)
        (folder / "case.opts").write_text(PROBLEM)

    def submit(self, script, *sbatch_options, launcher="mpirun", **options):
        words = option_words({"options_file": "case.opts", "output_dir": FOLDER, **options})
        call("sbatch", f"--chdir={self.folder}", f"--job-name={self.name}", "--ntasks=2", *sbatch_options,
             ROOT / "jobscripts" / f"{script}.slurm", *words, launcher=launcher)

    def fields(self, field):
        return call("squeue", "-h", "--states=all", "--sort=i", f"--name={self.name}", "-o", field).split()

    def cancel_once_stepping(self, *scancel_options):
        wait_for(lambda: has_stepped(self.output))
        call("scancel", *scancel_options, self.fields("%i")[-1])

    def final_states(self):
        wait_for(lambda: not call("squeue", "-h", f"--name={self.name}"))
        return self.fields("%T")


@pytest.fixture
def jobs(tmp_path):
    yield Jobs(tmp_path)
    call("scancel", "--user=root")
    for log in sorted(tmp_path.rglob("slurm-*.out")):
        print(log.name, log.read_text())


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_one_run(jobs, simulate, launcher):
    jobs.submit("run", "--time=10", launcher=launcher)
    assert jobs.final_states() == ["COMPLETED"]
    assert results(jobs.output) == results(simulate(PROBLEM, ranks=2).directory)
    assert Run(jobs.output).options["wall_limit"].startswith(("00:08:", "00:09:00"))
    assert "\033" not in next(jobs.folder.glob("slurm-*.out")).read_text()


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("scancel_options, seen, state", [
    ([], "SIGTERM", "CANCELLED"), (["--batch", "--signal=USR1"], "SIGUSR1", "COMPLETED")])
def test_signals_reach_the_ranks(jobs, launcher, scancel_options, seen, state):
    jobs.submit("run", launcher=launcher, **ENDLESS)
    jobs.cancel_once_stepping(*scancel_options)
    assert jobs.final_states() == [state]
    assert_stopped_in_order(jobs.output, seen)


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_a_chain_goes_on_until_the_run_finishes(jobs, simulate, launcher):
    options = {"dt": 0.02, "t_end": 0.06, "output_dt": 0.04}
    jobs.submit("chain", "--time=7", launcher=launcher, wall_limit="00:00:00", **options)  # a step per job
    assert jobs.final_states() == ["COMPLETED"] * 3
    assert (jobs.fields("%l"), jobs.fields("%C")) == (["7:00"] * 3, ["2"] * 3)
    assert results(jobs.output) == results(simulate(PROBLEM, ranks=2, **options).directory)


def test_each_job_of_an_array_gets_its_wall_limit(jobs):
    """The last job has the array's own id, for which squeue lists the others too."""
    script = jobs.folder / "array.sh"
    script.write_text('#!/bin/sh\nexec "$@" -output_dir "run_$SLURM_ARRAY_TASK_ID"\n')
    call("sbatch", f"--chdir={jobs.folder}", f"--job-name={jobs.name}", "--array=1-2", "--time=10", script,
         "bash", ROOT / "jobscripts" / "run.slurm", "-options_file", "case.opts")
    assert jobs.final_states() == ["COMPLETED"] * 2
    for name in ("run_1", "run_2"):
        assert Run(jobs.folder / name).options["wall_limit"].startswith(("00:08:", "00:09:00"))


def test_a_chain_keeps_its_array_index(jobs):
    jobs.submit("chain", "--array=7", wall_limit="00:00:00", dt=0.02, t_end=0.04)
    assert (jobs.final_states(), jobs.fields("%K")) == (["COMPLETED"] * 2, ["7"] * 2)


def test_a_chain_ends_with_a_failure(jobs):
    jobs.submit("chain", wall_limit="00:00:00", dt=0.02, heating="-1e9*(t > 0.021)", max_retries=0)
    assert jobs.final_states() == ["COMPLETED", "FAILED"]
    assert Run(jobs.output).summary["status"] == "failed"


def test_a_chain_ends_with_refused_input_whatever_the_old_summary_says(jobs, simulate):
    simulate(PROBLEM, output=FOLDER, wall_limit="00:00:00")
    jobs.submit("chain", grid="8,8")
    assert jobs.final_states() == ["FAILED"]


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_a_chain_goes_on_after_usr1_and_ends_with_scancel(jobs, launcher):
    jobs.submit("chain", launcher=launcher, **ENDLESS)
    jobs.cancel_once_stepping("--batch", "--signal=USR1")
    wait_for(lambda: jobs.fields("%T") == ["COMPLETED", "RUNNING"])
    wait_for(lambda: not (jobs.output / "summary.json").exists())
    jobs.cancel_once_stepping()
    assert jobs.final_states() == ["COMPLETED", "CANCELLED"]
    assert_stopped_in_order(jobs.output, "SIGTERM")


def test_a_chain_outlives_the_time_limit(jobs):
    """One stops by itself before its minute is up. The other has to be ended by SLURM."""
    late = Jobs(jobs.folder / "late")
    jobs.submit("chain", "--time=1", "--ntasks=1", grid="300,300", **ENDLESS)
    late.submit("chain", "--time=1", "--ntasks=1", grid="300,300", wall_limit="01:00:00", **ENDLESS)
    for chain, first_state in ((jobs, "COMPLETED"), (late, "TIMEOUT")):
        wait_for(lambda: chain.fields("%T")[:2] == [first_state, "RUNNING"])
        wait_for(lambda: not (chain.output / "summary.json").exists())
        chain.cancel_once_stepping()
        assert chain.final_states() == [first_state, "CANCELLED"]
        assert Run(chain.output).summary["first_step"] > 0
        assert_consistent(Run(chain.output))


def test_a_chain_outlives_a_launcher_that_kills_at_once(jobs):
    """As Open MPI 5 does, to a run that needs more than half a second for a step and a checkpoint."""
    launcher = jobs.folder / "impatient"
    launcher.write_text('#!/bin/bash\n"$@" &\ntrap "kill -KILL $!" CONT TERM\nwait\n')
    launcher.chmod(0o755)
    unsaved = Jobs(jobs.folder / "unsaved")
    for chain, minutes in ((jobs, 0.2), (unsaved, 30)):
        chain.submit("chain", "--time=1", "--ntasks=1", launcher=str(launcher), grid="600,600",
                     wall_limit="01:00:00", checkpoint_minutes=minutes, **ENDLESS)
    for chain in (jobs, unsaved):
        wait_for(lambda: chain.fields("%T")[:2] == ["TIMEOUT", "RUNNING"])
    wait_for(lambda: Run(unsaved.output).options["wall_limit"] < "00:01:00")
    assert "continues from its last checkpoint" in min(jobs.folder.glob("slurm-*.out")).read_text()
    wait_for(lambda: any("Continuing from" in log.read_text() for log in jobs.folder.glob("slurm-*.out")))


@pytest.mark.parametrize("kind, launcher, grids", [
    ("strong", LAUNCHERS[0], ["12,12,12", "12,12,12"]), ("weak", LAUNCHERS[1], ["12,12,12", "12,12,24"])])
def test_a_scaling_study(tmp_path, kind, launcher, grids):
    study = tmp_path / "a 100% study"
    call(ROOT / "tools" / "scaling", kind, "--ranks=1,2", "--grid=12,12,12", "--steps=3", "--output", study,
         "--wait", launcher=launcher)
    rows = list(csv.DictReader((study / "scaling.csv").read_text().splitlines()))
    assert [(row["ranks"], row["grid"]) for row in rows] == list(zip("12", grids))
    assert "efficiency" in (study / "report.log").read_text() and (study / "scaling.png").exists()
