"""Reference solutions computed with Athena++ (see README.md beside this file), and errors against them.

    tube = reference.tube("brio_wu")
    run = fvfeec.launch(f"inputs/{tube.input}.opts", "runs/tube", tube.options()).run
    print(tube.errors(run[-1]), tube.ratio(run[-1]))
"""
from __future__ import annotations

import gzip
import json
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import FvfeecError
from ..run import Run
from ..snapshot import Snapshot

_FOLDER = Path(__file__).parent
TUBES: dict[str, dict[str, Any]] = json.loads((_FOLDER / "tubes.json").read_text())
PLANES: dict[str, dict[str, Any]] = json.loads((_FOLDER / "planes.json").read_text())


class Reference(ABC):
    """Cell averages of a finer run. Our nodes are put at the centres of its cells."""

    input: str  # the options file under inputs/, without ".opts"

    def __init__(self, name: str, known: dict[str, dict[str, Any]]) -> None:
        if name not in known:
            raise FvfeecError(f"there is no reference '{name}', only {', '.join(known)}")
        self.name = name
        self.facts = known[name]
        self.time: float = self.facts["time"]
        self.athena_errors: dict[str, float] = self.facts["athena_error"]
        with gzip.open(_FOLDER / f"{name}.csv.gz", "rt") as file:
            names = file.readline().strip().split(",")
            self.values: dict[str, Array] = dict(zip(names, np.loadtxt(file, delimiter=",").T))

    @abstractmethod
    def options(self) -> dict[str, object]:
        """The options that make a run of `input` comparable with the reference."""

    @abstractmethod
    def _error(self, snapshot: Snapshot, name: str) -> float:
        ...

    def errors(self, snapshot: Snapshot) -> dict[str, float]:
        """The error of each variable for which Athena++'s is known."""
        if not np.isclose(snapshot.time, self.time):
            raise FvfeecError(f"{snapshot.path} is at t = {snapshot.time:g}, the reference at {self.time:g}")
        return {name: self._error(snapshot, name) for name in self.athena_errors}

    def ratio(self, snapshot: Snapshot) -> float:
        """The sum of our errors over the sum of Athena++'s on the same grid."""
        return sum(self.errors(snapshot).values()) / sum(self.athena_errors.values())

    def _require_nodes(self, snapshot: Snapshot, nodes: Array, centres: Array) -> None:
        if nodes.size != centres.size or not np.allclose(nodes, centres, rtol=0, atol=1e-6):
            raise FvfeecError(f"the nodes of {snapshot.path} are not those of the reference: "
                              f"run with {self.options()}")


class Tube(Reference):
    """A shock tube on 1000 cells. An error is the mean absolute difference over the reference's range."""

    CELLS = 1000

    def __init__(self, name: str) -> None:
        super().__init__(name, TUBES)
        self.input = f"tubes/{name}"
        self.x: Array = (np.arange(self.CELLS) + 0.5) / self.CELLS - 0.5

    def options(self) -> dict[str, object]:
        return {"grid": self.CELLS, "domain": (-0.4995, 0.5005), "t_end": self.time}

    def _error(self, snapshot: Snapshot, name: str) -> float:
        self._require_nodes(snapshot, snapshot.x[:self.CELLS], self.x)
        difference = snapshot[name][0, 0, :self.CELLS] - self.values[name]
        return float(np.mean(abs(difference)) / np.ptp(self.values[name]))


class Plane(Reference):
    """A periodic square of 128 x 128 cells. An error is mean |q - reference| / mean |reference|."""

    CELLS = 128

    def __init__(self, name: str) -> None:
        super().__init__(name, PLANES)
        self.input = name.removesuffix("_weak")
        self.values = {key: value.reshape(self.CELLS, self.CELLS) for key, value in self.values.items()}
        self._low, self._high = self.facts["domain"]
        self._half_cell = (self._high - self._low) / self.CELLS / 2
        self.x: Array = self._low + (2 * np.arange(self.CELLS) + 1.0) * self._half_cell

    def options(self) -> dict[str, object]:
        span = (self._low + self._half_cell, self._high + self._half_cell)
        field = {"let_b0": "1/sqrt(4*pi)"} if self.name.endswith("_weak") else {}
        return {"grid": (self.CELLS, self.CELLS), "domain": span + span, "t_end": self.time, **field}

    def _error(self, snapshot: Snapshot, name: str) -> float:
        self._require_nodes(snapshot, snapshot.x, self.x)
        self._require_nodes(snapshot, snapshot.y, self.x)
        return float(np.mean(abs(snapshot[name][0] - self.values[name])) / np.mean(abs(self.values[name])))


def tube(name: str) -> Tube:
    return Tube(name)


def plane(name: str) -> Plane:
    return Plane(name)


def vortex_errors(run: Run) -> dict[str, float]:
    """The L2 errors "u" and "B" of drifting_vortex.opts, relative to the vortex without its drift."""
    errors = run.summary["errors"]
    vortex_norm = np.sqrt(np.e / (4 * np.pi))  # of r g, with g = exp((1 - r^2)/2) / 2 pi, over the plane
    return {name: float(np.hypot(errors[f"{key}x"]["l2"], errors[f"{key}y"]["l2"]) / vortex_norm)
            for name, key in (("u", "u"), ("B", "b"))}


# Athena++ on the drifting vortex, by (cells, p0, guide field).
ATHENA_VORTEX = {
    (64, 1, 0): {"steps": 389, "u": 0.096, "B": 0.106},
    (64, 10_000, 0): {"steps": 20_832, "u": 0.54, "B": 0.142},
    (64, 1, 30): {"steps": 4_986, "u": 0.26, "B": 0.118},
    (64, 10_000, 100): {"steps": 26_303, "u": 0.59, "B": 0.145},
    (128, 1, 0): {"steps": 780, "u": 0.031, "B": 0.032},
    (128, 10_000, 0): {"steps": 41_677, "u": 0.179, "B": 0.067},
    (128, 1, 30): {"steps": 9_978, "u": 0.061, "B": 0.039},
}
