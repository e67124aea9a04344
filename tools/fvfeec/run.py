"""An output folder."""
from __future__ import annotations

import csv
import json
import re
from pathlib import Path
from typing import Any, Iterator

import numpy as np

from .arrays import Array, PathLike
from .errors import FvfeecError
from .options import read_resolved_options
from .snapshot import Checkpoint, Snapshot


class Run:
    """The files of one run, and the sequence of its snapshots. Nothing is cached: the run may be live."""

    def __init__(self, directory: PathLike) -> None:
        self.directory = Path(directory)
        if not self.directory.is_dir():
            raise FvfeecError(f"there is no folder {self.directory}")

    def _file(self, name: str) -> Path:
        path = self.directory / name
        if not path.is_file():
            raise FvfeecError(f"{self.directory} holds no {name}")
        return path

    @property
    def snapshot_paths(self) -> list[Path]:
        matches = (re.fullmatch(r"snapshot_(\d+)\.h5", path.name) for path in self.directory.iterdir())
        return [self.directory / match[0] for match in sorted(filter(None, matches), key=lambda m: int(m[1]))]

    def __len__(self) -> int:
        return len(self.snapshot_paths)

    def __getitem__(self, index: int) -> Snapshot:
        paths = self.snapshot_paths
        if not -len(paths) <= index < len(paths):
            raise FvfeecError(f"{self.directory} has {len(paths)} snapshots, so none is number {index}")
        return Snapshot(paths[index])

    def __iter__(self) -> Iterator[Snapshot]:
        return (Snapshot(path) for path in self.snapshot_paths)

    def __repr__(self) -> str:
        return f"Run({str(self.directory)!r})"

    @property
    def times(self) -> Array:
        return np.array([snapshot.time for snapshot in self])

    def at(self, time: float) -> Snapshot:
        """The snapshot nearest to a time."""
        times = self.times
        return self[int(np.argmin(abs(times - time))) if times.size else 0]

    @property
    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self._file("checkpoint.h5"))

    @property
    def summary(self) -> dict[str, Any]:
        path = self._file("summary.json")
        try:
            return dict(json.loads(path.read_text(encoding="utf-8")))
        except ValueError as error:
            raise FvfeecError(f"{path} is damaged: {error}") from error

    @property
    def options(self) -> dict[str, str]:
        """Every resolved option, by its name without the dash."""
        return read_resolved_options(self._file("options.opts"))

    @property
    def history(self) -> dict[str, Array]:
        """The columns of history.csv. A last row that a live or killed run has not finished is left out."""
        path = self._file("history.csv")
        lines = path.read_text(encoding="utf-8", errors="replace").split("\n")[:-1]
        if not lines:
            raise FvfeecError(f"{path} is empty")
        names = next(csv.reader(lines[:1]))
        try:
            rows = np.loadtxt(lines[1:], delimiter=",", ndmin=2) if lines[1:] else np.empty((0, len(names)))
        except ValueError as error:
            raise FvfeecError(f"{path} is damaged: {error}") from error
        return dict(zip(names, rows.T))


def open_run(directory: PathLike) -> Run:
    """Opens the output folder of a run."""
    return Run(directory)
