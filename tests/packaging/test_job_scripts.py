"""What the job scripts decide, with stand-ins for SLURM's commands. tools/check-slurm uses the real ones."""
import os
import subprocess
import time
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).resolve().parents[2] / "jobscripts"
# Job 12 is the last of an array, so squeue lists its sibling too. FIELD_x holds the job's field %x.
SQUEUE = """
[[ -z ${SQUEUE_STATES:-} ]] || exit 0
[[ -z ${DOWN:-} ]] || { echo "slurm_load_jobs error: Unable to contact slurm controller" >&2; exit 1; }
format=${*: -1}
[[ $format != *%r ]] || kill -TERM $$  # SLURM signals every process of a job that is ending
name=FIELD_${format: -1}
[[ $format == "%A %"? ]] && printf '13 sibling\\n12 %s\\n' "${!name:-(null)}"
"""
# What the program does to its folder, and how it ends.
SAVES = "echo new > out/checkpoint.h5;"
SAVES_AFTER_THE_LAUNCHER = f"exec 9> out/.fvfeec.lock; flock 9; (sleep 0.5; {SAVES}) &"
KILLED = "kill -TERM $PPID; exit 137"


def reports(reason):
    return f"""echo '"reason": "{reason}"' > out/summary.json;"""


@pytest.fixture
def job(tmp_path):
    """Runs a script as job 12. The program's and sbatch's arguments come back as `words` and `submitted`."""
    def run(script, *words, program="", **variables):
        commands = {"squeue": SQUEUE, "sbatch": 'printf "%s\\n" "$@" > submitted',
                    "launch": f'shift; printf "%s\\n" "$@" > words; {program}'}
        for name, text in commands.items():
            (tmp_path / name).write_text(f"#!/bin/bash\n{text}\n")
            (tmp_path / name).chmod(0o755)
        path = SCRIPTS / f"{script}.slurm"
        environment = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "FVFEEC_LAUNCHER": "launch",
                       "SLURM_JOB_ID": "12", "FIELD_o": f"{path} {' '.join(words)}", "FIELD_L": "10:00",
                       "FIELD_K": "N/A", **variables}
        done = subprocess.run(["bash", path, *words], env=environment, cwd=tmp_path, capture_output=True,
                              text=True, timeout=60)
        for name in ("words", "submitted"):
            file = tmp_path / name
            setattr(done, name, file.read_text().splitlines() if file.exists() else None)
        return done

    (tmp_path / "out").mkdir()
    return run


@pytest.mark.parametrize("left, limit", [("0:00", "00:00:00"), ("9:09", "00:08:15"), ("8:08:09", "08:03:09"),
                                         ("4-09:00:00", "104:55:00")])
def test_the_wall_limit_follows_the_time_left(job, left, limit):
    done = job("run", "-output_dir", "no-wall_limit", FIELD_L=left, SQUEUE_STATES="PENDING")
    assert done.words[-2:] == ["-wall_limit", limit] and limit in done.stdout


def test_a_newer_slurms_end_time_needs_no_squeue(job):
    done = job("run", SLURM_JOB_END_TIME=str(int(time.time()) + 7200), DOWN="1")
    assert "01:54:50" < done.words[-1] <= "01:55:00" and done.stderr == ""


@pytest.mark.parametrize("words", [("-wall_limit", "00:01:00"), ("--wall_limit=00:01:00",)])
def test_the_users_wall_limit_wins(job, words):
    assert job("run", *words).words == list(words)


@pytest.mark.parametrize("variables", [{"DOWN": "1"}, {"FIELD_L": "INVALID"}, {"SLURM_JOB_ID": ""}], ids=str)
def test_an_unknown_end_is_warned_of(job, variables):
    done = job("run", "-check", **variables)
    assert (done.returncode, done.words) == (0, ["-check"])
    assert "warning" in done.stderr and "-wall_limit" in done.stderr


def test_a_job_without_a_limit_says_so(job):
    done = job("run", "-check", FIELD_L="UNLIMITED")
    assert (done.words, done.stderr) == (["-check"], "") and "no time limit" in done.stdout


@pytest.mark.parametrize("program, reason, goes_on", [
    (SAVES + reports("wall_limit"), "None", True),
    (SAVES + reports("SIGTERM") + KILLED, "TimeLimit", True),
    (SAVES + KILLED, "TimeLimit", True),
    (SAVES + "exit 137", "TimeLimit", True),  # the launcher ends before the script's own signal comes
    (SAVES_AFTER_THE_LAUNCHER + KILLED, "TimeLimit", True),
    (SAVES + KILLED, "None", False),  # scancel
    (SAVES + "exit 137", "None", False),
    (SAVES + reports("t_end") + KILLED, "TimeLimit", False),
    (SAVES + reports("the pressure is not positive") + KILLED, "TimeLimit", False)])
def test_whether_a_chain_goes_on(job, tmp_path, program, reason, goes_on):
    (tmp_path / "out" / "summary.json").write_text('"reason": "max_steps"')
    done = job("chain", "-output_dir", "out", "-rho", "1 +\n2", program=program, FIELD_r=reason)
    expected = ["--dependency=afterany:12", str(SCRIPTS / "chain.slurm"), *"-output_dir out -rho".split(),
                "1 +", "2"]
    assert done.submitted == (expected if goes_on else None), done.stderr


def test_a_job_that_saved_nothing_is_tried_once_more_with_an_earlier_stop(job, tmp_path):
    (tmp_path / "out" / "checkpoint.h5").write_text("old")
    first = job("chain", "-output_dir", "out", program=KILLED, FIELD_r="TimeLimit")
    assert first.submitted[-2] == "-wall_limit" and "nothing saved" in first.stderr
    comment = first.submitted[0].removeprefix("--comment=")
    (tmp_path / "submitted").unlink()
    second = job("chain", *first.submitted[-4:], program=KILLED, FIELD_r="TimeLimit", FIELD_k=comment)
    assert (second.returncode, second.submitted) == (1, None) and "chain ends" in second.stderr


def test_the_next_job_is_one_of_an_array_and_not_the_whole(job):
    done = job("chain", "-output_dir", "out", program=reports("wall_limit"), FIELD_K="7", FIELD_l="5:00")
    assert done.submitted[:2] == ["--time=5:00", "--array=7"]
