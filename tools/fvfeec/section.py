"""A line or a plane of a snapshot."""
from __future__ import annotations

from typing import Mapping

import numpy as np

from .arrays import AXES, Array
from .derived import magnitude
from .errors import FvfeecError
from .geometry import SYMBOLS
from .snapshot import Snapshot


class Section:
    """The nodes nearest to `at`, such as {"z": 0.5}. With no `at`, a 3D snapshot gives its middle z plane."""

    def __init__(self, snapshot: Snapshot, at: Mapping[str, float] | None = None) -> None:
        self.snapshot = snapshot
        lines = dict(zip(AXES, snapshot.coordinates))
        if not at:
            at = {"z": snapshot.z[snapshot.z.size // 2]} if min(snapshot.shape) > 1 else {}
        if cut := snapshot.cut_axis:
            if cut in at:
                raise FvfeecError(f"{snapshot.path} is already cut at {cut} = {lines[cut][0]:g}")
            at = {cut: lines[cut][0], **at}
        indices = {axis: self._nearest(axis, lines, place) for axis, place in at.items()}
        self.position = {axis: float(lines[axis][index]) for axis, index in indices.items()}
        self.axes = [axis for axis in AXES if axis not in indices and lines[axis].size > 1]
        self.coordinates = [lines[axis] for axis in self.axes]
        if not self.axes:
            raise FvfeecError("that leaves a single point to draw: fix fewer directions")
        self._selection = tuple(slice(None) if axis in self.axes else indices.get(axis, 0) for axis in "zyx")

    def _nearest(self, axis: str, lines: Mapping[str, Array], place: float) -> int:
        if axis not in lines:
            raise FvfeecError(f"'{axis}' is not one of x, y and z")
        line, high = lines[axis], self.snapshot.geometry.domain[AXES.index(axis), 1]
        # The high side of a periodic box is a cell beyond the last node.
        if line.size > 1 and not (line[0] - 1.01 * (line[1] - line[0]) <= place
                                  <= max(high, line[-1] + 1.01 * (line[-1] - line[-2]))):
            raise FvfeecError(f"{axis} = {place:g} is outside the nodes, {line[0]:g} to {line[-1]:g}")
        return int(np.argmin(abs(line - place)))

    def __getitem__(self, name: str) -> Array:
        """The values, with the first of `axes` as the last index. A vector gives its magnitude."""
        values = self.snapshot[name]
        if values.ndim < 3:
            raise FvfeecError(f"'{name}' is not a field")
        return magnitude(self.cut(values)) if values.ndim == 4 else self.cut(values)

    def cut(self, values: Array) -> Array:
        """The section of any array that is shaped like the fields."""
        return values[self._selection]

    def symbol(self, axis: str) -> str:
        """What x, y or z stands for, such as R."""
        return SYMBOLS[self.snapshot.geometry.system][AXES.index(axis)]

    @property
    def title(self) -> str:
        parts = {"t": self.snapshot.time} | {self.symbol(axis): at for axis, at in self.position.items()}
        return ", ".join(f"{name} = {value:.4g}" for name, value in parts.items())
