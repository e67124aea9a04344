"""A model of a run on many ranks, from the messages that are counted on a few. It is no measurement."""
from __future__ import annotations

import csv
import math
import tempfile
from functools import partial
from pathlib import Path
from typing import Iterator, Mapping

import numpy as np

from fvfeec import FvfeecError
from fvfeec.arrays import Array

from .bench import Bench, Result
from .solves import cube, stiff_vortex_3d

RANKS = 10_000
SECONDS_PER_MESSAGE = 2e-6
BYTES_PER_SECOND = 1e9  # for each rank
SECONDS_PER_HALVING = 4e-6  # of the ranks, in a reduction
FIRST_STEPS, COUNTED_STEPS = 2, 4
# The three transposes of an FFT reach 1, 1 and 3 of the 8 ranks, with 1/2, 1/2 and 3/4 of a rank's values.
# They would reach a line of the ranks and twice a line of their pencils, with all.
MORE_TRANSPOSED_MESSAGES = (RANKS**(1 / 3) + 2 * RANKS**0.5 - 3) / 5
MORE_TRANSPOSED_BYTES = 3 / (1 / 2 + 1 / 2 + 3 / 4)


def count_traffic(bench: Bench, problem: str, options: Mapping[str, object], steps: int) -> Array:
    """One rank's messages, bytes and reductions, as they would be among many.

    PETSc counts them on 2 x 2 x 2 ranks of a periodic box, where each has all six neighbours.
    """
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        log = Path(folder, "log.csv")
        split = {f"da_processors_{axis}": 2 for axis in "xyz"}
        bench.run(problem, {**options, **split, "max_steps": steps, "log_view": f":{log}:ascii_csv"}, ranks=8)
        columns = ("Num Messages", "Message Length", "Num Reductions")
        # PETSc counts what a rank receives too.
        events = {row["Event Name"]: np.array([float(row[column]) for column in columns]) / (2, 2, 1)
                  for row in csv.DictReader(log.read_text().splitlines())
                  if (row["Stage Name"], row["Rank"]) == ("Main Stage", "0")}
    transposed = events.get("FourierInverse", np.zeros(3))
    more = np.array([MORE_TRANSPOSED_MESSAGES, MORE_TRANSPOSED_BYTES, 1])
    total: Array = events["Step"] + (more - 1) * transposed
    return total


def many_ranks(bench: Bench) -> Iterator[Result]:
    """A model of 10^4 ranks with 64^3 cells each, from counted messages and one rank's time"""
    n = bench.cells(64)
    for title, problem, on_grid, target in (("Orszag-Tang", "orszag_tang_3d", cube, 0.75),
                                            ("stiff vortex", "stiff_vortex", stiff_vortex_3d, 0.5)):
        before, after = (count_traffic(bench, problem, on_grid(2 * n), steps)
                         for steps in (FIRST_STEPS, FIRST_STEPS + COUNTED_STEPS))
        messages, size, reductions = map(float, (after - before) / COUNTED_STEPS)
        if min(messages, size, reductions) <= 0:
            raise FvfeecError("PETSc's log shows no messages")
        waiting = (messages * SECONDS_PER_MESSAGE + size / BYTES_PER_SECOND +
                   reductions * SECONDS_PER_HALVING * math.log2(RANKS))
        alone, = bench.fastest(partial(bench.run, problem, {**on_grid(n), "max_steps": 10}))
        work = n**3 / alone.rate
        name = f"{title}, {n}^3 on each of {RANKS} ranks"
        yield Result(f"{name}: ms of work per step, measured on one", 1e3 * work)
        yield Result(f"{name}: MODEL of the messages per step", messages)
        yield Result(f"{name}: MODEL of their MB", size / 1e6)
        yield Result(f"{name}: MODEL of the reductions", reductions)
        yield Result(f"{name}: MODEL of the ms that all those take", 1e3 * waiting)
        yield Result(f"{name}: MODEL of the efficiency", work / (work + waiting), at_least=target)
