"""A problem with no symmetry, and ways to compare output folders, for the tests of output and restarts."""
import hashlib
import os
import signal
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import h5py
import numpy as np

from fvfeec.run import Run

PROBLEM = """
-grid 12,10
-domain -1,1,2,5
-rho 1 + 0.3*sin(pi*x)*cos(2*pi*y/3)
-p 1 + 0.2*cos(pi*x + 1)
-ux 0.8 + 0.3*sin(2*pi*y/3)
-uy 0.4*sin(pi*x)
-uz 0.1
-bx 0.3
-bz 0.2*cos(pi*x)
-az 0.1*cos(pi*x)*sin(2*pi*y/3)
-viscosity 0.002
-resistivity 0.003
-scalar_dye 0.5 + 0.5*sin(pi*x)
-t_end 1
-output_dt 0.25
"""

# Never ends by itself within a test.
ENDLESS = {"t_end": 1e5, "output_dt": 1e5}


def fingerprints(folder, *patterns):
    """A hash of each matching file, by name."""
    paths = [path for pattern in patterns or ["*"] for path in folder.glob(pattern) if path.is_file()]
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}


def results(folder):
    """The files that must not depend on where a run was broken."""
    return fingerprints(folder, "snapshot*", "history.csv", "checkpoint.h5")


def arrays(path):
    with h5py.File(path) as file:
        return {name: file[name][()] for name in file}


def series(folder):
    """The time and the file of each entry of snapshots.xmf."""
    grids = ElementTree.parse(folder / "snapshots.xmf").findall("Domain/Grid/Grid")
    return [(float(grid.find("Time").get("Value")), grid.find("Attribute/DataItem").text.split(":")[0])
            for grid in grids]


def assert_consistent(run):
    """No gap and no duplicate, and the files agree with each other."""
    names = [path.name for path in run.snapshot_paths]
    assert names == [f"snapshot_{number:05}.h5" for number in range(len(names))]
    assert np.all(np.diff(run.times) > 0)
    assert series(run.directory) == list(zip(run.times, names))
    assert list(run.history["step"]) == list(range(run.summary["steps"] + 1))
    assert run.history["time"][-1] == run.summary["time"] == run.checkpoint.time


def assert_stopped_in_order(folder, reason):
    run = Run(folder)
    assert (run.summary["status"], run.summary["reason"]) == ("stopped", reason)
    assert len(run) == 1 and run.checkpoint.step == run.summary["steps"] > 0
    assert_consistent(run)


def the_error(outcome):
    """The program's one message, without what mpirun adds."""
    assert outcome.stderr.count("error: ") == 1, outcome.stderr
    return outcome.stderr[outcome.stderr.index("error: "):].split("-----")[0]


def wait_until(condition, process, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.002)


def has_stepped(folder):
    history = folder / "history.csv"
    return history.exists() and history.read_text().count("\n") > 3


def wait_until_stepping(process):
    wait_until(lambda: has_stepped(process.directory), process)


def ranks_of(process):
    """The process ids of mpirun's children, or the program's own."""
    if process.args[0] != "mpirun":
        return [process.pid]
    return [int(pid) for task in Path(f"/proc/{process.pid}/task").iterdir()
            for pid in (task / "children").read_text().split()]


def kill_ranks(process):
    for pid in ranks_of(process):
        os.kill(pid, signal.SIGKILL)
    process.communicate(timeout=60)
