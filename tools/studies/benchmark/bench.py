"""Runs the two programs for the rows of the benchmark."""
from __future__ import annotations

import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Mapping, Sequence

from fvfeec import launch
from fvfeec.arrays import Array
from fvfeec.reference import vortex_errors

from ..common import input_file
from .athena import time_athena


@dataclass(frozen=True)
class Result:
    """A line of the table."""

    measure: str
    value: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def target(self) -> str:
        return (f">= {self.at_least:g}" if self.at_least is not None else
                f"<= {self.at_most:g}" if self.at_most is not None else "")

    @property
    def met(self) -> bool | None:
        return (self.value >= self.at_least if self.at_least is not None else
                self.value <= self.at_most if self.at_most is not None else None)


@dataclass(frozen=True)
class Sample:
    """What is kept of a run."""

    summary: dict[str, Any]
    history: dict[str, Array]
    options: dict[str, str]
    wall_seconds: float
    vortex_error: float | None

    @property
    def seconds(self) -> float:
        return float(self.summary["stepping_seconds"])

    @property
    def rate(self) -> float:
        return float(self.summary["zone_steps_per_second"])

    def iterations_per_stage(self, system: str) -> float:
        """The mean, over all the rounds of a stage. The history has sums over a step."""
        stages = 2 if self.options["scheme"] == "imex" else 1
        return float(self.history[f"{system}_iterations"][1:].mean() / stages)


@dataclass(frozen=True)
class Bench:
    program: Path
    athena: Path | None
    scratch: Path
    repeats: int
    quick: bool
    words: Sequence[str]

    def cells(self, count: int) -> int:
        return max(count // 4, 12) if self.quick else count

    def run(self, problem: str, options: Mapping[str, object], ranks: int = 1) -> Sample:
        """Only the first and last states are written, and they are removed again."""
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            start = time.perf_counter()
            run = launch(input_file(problem), Path(folder, "run"), {"output_dt": 1e9, **options},
                         words=self.words, ranks=ranks, program=self.program).run
            wall = time.perf_counter() - start
            error = vortex_errors(run)["u"] if problem == "drifting_vortex" else None
            return Sample(run.summary, run.history, run.options, wall, error)

    def fastest(self, *runs: Callable[[], Any]) -> list[Any]:
        """Takes the runs in turn, several times, so that a busy spell hits all. Keeps the best of each."""
        rounds = [[run() for run in runs] for _ in range(self.repeats)]
        return [min(filter(None, samples), key=lambda sample: float(sample.seconds), default=None)
                for samples in zip(*rounds)]

    def athena_run(self, cells: int, dimensions: int, t_end: float = 1,
                   max_steps: int = -1) -> Callable[[], Any]:
        """For `fastest`. Gives None if there is no Athena++."""
        return lambda: self.athena and time_athena(self.athena, cells, dimensions, t_end, max_steps)
