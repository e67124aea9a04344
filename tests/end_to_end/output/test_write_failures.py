"""Full and read-only disks, as small tmpfs mounts in a namespace of the test's own, and size limits."""
import os
import resource
import shutil
import subprocess

import pytest
from run_support import (ENDLESS, PROBLEM, arrays, fingerprints, results, series, the_error,
                         wait_until_stepping)

from fvfeec.program import Outcome, command_line, execute, option_words
from fvfeec.run import Run

PRIVATE_MOUNTS = ["unshare", "--map-root-user", "--mount"]
# Copies the folder `out` onto a small disk, runs the command there, and copies the result back.
ON_SMALL_DISK = """
mount -t tmpfs -o size="$1" tmpfs disk && cp -a out disk/ && mount -o remount,"$2" disk || exit 99
shift 2
"$@"
status=$?
rm -r out && cp -a disk/out . && exit $status
"""


@pytest.fixture
def on_small_disk(tmp_path):
    for name in ("disk", "out"):
        (tmp_path / name).mkdir()
    probe = [*PRIVATE_MOUNTS, "mount", "-t", "tmpfs", "tmpfs", tmp_path / "disk"]
    if not shutil.which("unshare") or subprocess.run(probe, capture_output=True).returncode != 0:
        pytest.skip("this machine allows no private mounts")
    (tmp_path / "case.opts").write_text(PROBLEM)

    def run(size, mode="rw", ranks=1, wrapper=(), **options):
        words = option_words({"options_file": "case.opts", "output_dir": "disk/out", **options})
        command = [*PRIVATE_MOUNTS, "sh", "-c", ON_SMALL_DISK, "sh", size, mode, *wrapper,
                   *command_line(words, ranks)]
        outcome = Outcome(command, *execute(command, ranks, timeout=90, cwd=tmp_path), tmp_path / "out")
        assert outcome.status == 1, outcome.stderr
        return outcome

    return run


def without_reservations(folder):
    """Words that make a command's file systems refuse to reserve space, as some on clusters do."""
    source = "#include <errno.h>\nint fallocate() { errno = EOPNOTSUPP; return -1; }"
    library = folder / "no_fallocate.so"
    subprocess.run(["cc", "-w", "-shared", "-fPIC", "-xc", "-", "-o", library], input=source, text=True,
                   check=True)
    return ["env", f"LD_PRELOAD={library}"]


@pytest.mark.parametrize("ranks, reserves", [(1, True), (2, True), (2, False), (4, False)])
def test_a_full_disk_leaves_earlier_files_whole(on_small_disk, simulate, tmp_path, ranks, reserves):
    options = {"grid": "40,36", "ranks": ranks, "t_end": 0.2, "output_dt": 0.04, "checkpoint_dt": 0.07}
    outcome = on_small_disk("800k", wrapper=[] if reserves else without_reservations(tmp_path), **options)
    assert ("No space left on device" if reserves else "disk or quota full") in the_error(outcome)
    assert outcome.run.summary["status"] == "failed"
    assert not list(outcome.directory.glob("*.part"))

    whole = simulate(PROBLEM, **options).directory
    written = fingerprints(outcome.directory, "snapshot_*")
    assert len(written) == len(series(outcome.directory)) > 2
    assert written.items() < fingerprints(whole).items()
    assert 0 < outcome.run.checkpoint.time < 0.2
    simulate(PROBLEM, output="out", restart="auto", **options)
    assert results(outcome.directory) == results(whole)


def test_a_history_that_fills_the_disk_ends_in_a_whole_row(on_small_disk):
    outcome = on_small_disk("100k", ranks=2, **ENDLESS)
    assert "history.csv: No space left on device" in the_error(outcome)
    assert (outcome.directory / "history.csv").read_text().endswith("\n")
    steps = outcome.run.history["step"]
    assert list(steps) == list(range(len(steps)))


def test_a_read_only_folder_is_named(on_small_disk):
    assert "disk/out: Read-only file system" in the_error(on_small_disk("1m", "ro", ranks=2))


def test_a_folder_without_permission_is_named(tmp_path):
    (tmp_path / "case.opts").write_text(PROBLEM)
    (tmp_path / "theirs").mkdir(mode=0o555)
    # Root may write anywhere, unless it gives that right up.
    plain_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    for folder in ("theirs", "theirs/run"):
        command = [*plain_user, *command_line(["-options_file", "case.opts", "-output_dir", folder])]
        status, _, stderr = execute(command, cwd=tmp_path)
        assert (status, stderr) == (1, f"error: cannot write {folder}: Permission denied\n")


def test_a_file_in_the_folders_place_is_named(simulate, tmp_path):
    (tmp_path / "taken").write_text("mine")
    assert "taken" in the_error(simulate(PROBLEM, output="taken/run", expect=1))
    assert (tmp_path / "taken").read_text() == "mine"


def test_a_size_limit_keeps_the_last_checkpoint(simulate):
    options = {"grid": "80,80", **ENDLESS}
    folder = simulate(PROBLEM, max_steps=1, **options).directory
    before = fingerprints(folder, "*.h5")
    process = simulate.start(PROBLEM, output=folder, restart="auto", **options)
    wait_until_stepping(process)
    resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (400_000, 400_000))
    process.terminate()
    _, stderr = process.communicate(timeout=60)
    assert process.returncode == 1 and "checkpoint.h5: File too large" in stderr
    assert fingerprints(folder, "*.h5") == before and Run(folder).summary["status"] == "failed"
    assert arrays(folder / "checkpoint.h5")["rho"].min() > 0
