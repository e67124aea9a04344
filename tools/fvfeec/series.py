"""Numbered snapshots: those of a run, or those of one of its slices."""
from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator

import numpy as np

from .arrays import Array, PathLike
from .errors import FvfeecError
from .snapshot import Snapshot


class Series:
    """The files STEM_00000.h5, ... of a folder, as a sequence. Nothing is cached: the run may be live."""

    def __init__(self, directory: PathLike, stem: str) -> None:
        self.directory = Path(directory)
        self.stem = stem
        if not self.directory.is_dir():
            raise FvfeecError(f"there is no folder {self.directory}")

    @property
    def snapshot_paths(self) -> list[Path]:
        pattern = re.escape(self.stem) + r"_(\d+)\.h5"
        matches = (re.fullmatch(pattern, path.name) for path in self.directory.iterdir())
        return [self.directory / match[0] for match in sorted(filter(None, matches), key=lambda m: int(m[1]))]

    def __len__(self) -> int:
        return len(self.snapshot_paths)

    def __getitem__(self, index: int) -> Snapshot:
        paths = self.snapshot_paths
        if not -len(paths) <= index < len(paths):
            kind = "snapshots" if self.stem == "snapshot" else f"files of {self.stem}"
            raise FvfeecError(f"{self.directory} has {len(paths)} {kind}, so none is number {index}")
        return Snapshot(paths[index])

    def __iter__(self) -> Iterator[Snapshot]:
        return (Snapshot(path) for path in self.snapshot_paths)

    def __repr__(self) -> str:
        return f"Series({str(self.directory)!r}, {self.stem!r})"

    @property
    def times(self) -> Array:
        return np.array([snapshot.time for snapshot in self])

    def at(self, time: float) -> Snapshot:
        """The snapshot nearest to a time."""
        times = self.times
        return self[int(np.argmin(abs(times - time))) if times.size else 0]
