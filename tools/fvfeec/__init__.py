"""Open, plot and launch runs of the fvfeec MHD solver.

    run = fvfeec.open_run("output/orszag_tang")
    last = run[-1]
    print(last.time, last["rho"].max(), run.history["energy"][-1])

Arrays are indexed [z, y, x] and always have three dimensions, as in the files.
"""
from .derived import spectrum
from .errors import FvfeecError
from .initial_state import nodes, write_initial_state
from .profiles import Profile
from .program import Outcome, find_program, launch
from .run import Run, open_run
from .series import Series
from .snapshot import Checkpoint, Snapshot

__all__ = ["Checkpoint", "FvfeecError", "Outcome", "Profile", "Run", "Series", "Snapshot", "find_program",
           "launch", "nodes", "open_run", "spectrum", "write_initial_state"]
