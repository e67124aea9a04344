"""The means over planes that -profile_x_NAME and its like write."""
from __future__ import annotations

from pathlib import Path

import numpy as np

from .arrays import Array, PathLike
from .columns import read_columns
from .errors import FvfeecError


class Profile:
    """`values[n, i]` is the mean at `times[n]` over the plane at `coordinates[i]` along `axis`.

    It holds the file as it was when it was read, without a last profile that the run had not finished.
    """

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)
        columns = read_columns(self.path)
        if len(columns) != 4 or list(columns)[:2] != ["step", "time"] or not columns["step"].size:
            raise FvfeecError(f"{self.path} is not a profile of fvfeec")
        self.axis, self.name = list(columns)[2:]
        nodes = int(np.count_nonzero(columns["step"] == columns["step"][0]))
        steps, times, places, values = (column[:column.size - column.size % nodes].reshape(-1, nodes)
                                        for column in columns.values())
        if (steps != steps[:, :1]).any() or (places != places[0]).any():
            raise FvfeecError(f"{self.path} is damaged: its times do not all have the same nodes")
        self.steps: Array = steps[:, 0]
        self.times: Array = times[:, 0]
        self.coordinates: Array = places[0]
        self.values: Array = values

    def __repr__(self) -> str:
        return f"Profile({str(self.path)!r})"

    def index_at(self, time: float) -> int:
        return int(np.argmin(abs(self.times - time)))

    def at(self, time: float) -> Array:
        """The values nearest to a time."""
        return np.asarray(self.values[self.index_at(time)])
