"""How a section with two axes lies on the page."""
from __future__ import annotations

import numpy as np

from .arrays import AXES, Array
from .geometry import SYMBOLS
from .section import Section


class Plane:
    """A radius and an angle are drawn as a disc or a meridional plane, and any other pair as a rectangle.

    `lines` are the section's coordinates. On a stretched or curved grid they reach both ends of the box.
    """

    def __init__(self, section: Section) -> None:
        self.geometry = geometry = section.snapshot.geometry
        self.directions = first, second = [AXES.index(axis) for axis in section.axes]
        self.lines = [geometry.cell_ends(d) if geometry.is_mapped else geometry.nodes[d]
                      for d in (first, second)]
        self.is_polar = first == 0 and geometry.is_angle(second)
        self.is_meridional = self.is_polar and second != geometry.azimuth
        self.labels = [SYMBOLS[geometry.system][d] for d in (first, second)]
        if self.is_polar:
            self.labels = ["R", "z"] if self.is_meridional else ["X", "Y"]
        self._section = section
        # A cone of constant theta is seen from above.
        is_cone = self.is_polar and second == 2
        self._shrinkage = float(np.sin(section.position.get("y", geometry.nodes[1][0]))) if is_cone else 1.0

    def values(self, name: str) -> Array:
        return self._completed(self._section[name])

    def scale_factor(self, direction: int) -> Array:
        whole = np.broadcast_to(self.geometry.scale_factor(direction), self._section.snapshot.shape)
        return self._completed(self._section.cut(whole))

    def _completed(self, values: Array) -> Array:
        rows, columns = (np.arange(line.size) % size for line, size in zip(self.lines[::-1], values.shape))
        return np.asarray(values[np.ix_(rows, columns)])

    def to_page(self, first: Array, second: Array) -> tuple[Array, Array]:
        """For each pair of places along the two lines."""
        first, second = np.meshgrid(first, second)
        if not self.is_polar:
            return first, second
        near, far = self._shrinkage * first * np.cos(second), self._shrinkage * first * np.sin(second)
        return (far, near) if self.is_meridional else (near, far)

    def from_page(self, across: Array, up: Array) -> tuple[Array, Array]:
        if not self.is_polar:
            return across, up
        angle = np.arctan2(across, up) if self.is_meridional else np.arctan2(up, across)
        start = self.lines[1][0]
        return np.hypot(across, up) / self._shrinkage, start + (angle - start) % (2 * np.pi)

    def tiles(self, values: Array) -> tuple[Array, Array, Array]:
        """The corners on the page of a tile around each node, and their values. Arcs take several tiles."""
        first, second = (np.concatenate([line[:1], (line[:-1] + line[1:]) / 2, line[-1:]])
                         for line in self.lines)
        parts = int(np.ceil(np.diff(second).max() / np.radians(2))) if self.is_polar else 1
        second = np.interp(np.arange((second.size - 1) * parts + 1) / parts, np.arange(second.size), second)
        return (*self.to_page(first, second), np.repeat(values, parts, axis=0))

    def resampled_vector(self, name: str, pixels: int = 300) -> tuple[Array, Array, Array, Array]:
        """Even lines across and up the page, and a vector's direction along them: nan outside the box."""
        across, up = (np.linspace(side.min(), side.max(), pixels) for side in self.to_page(*self.lines))
        places = self.from_page(*np.meshgrid(across, up))
        lengths = [self.scale_factor(direction) for direction in self.directions]
        # Both rates of the coordinates are multiplied by both lengths, which keeps the direction.
        first, second = (self._interpolated(self.values(name + AXES[direction]) * length, places)
                         for direction, length in zip(self.directions, lengths[::-1]))
        if not self.is_polar:
            return across, up, first, second
        radius, angle = places
        near = first * np.cos(angle) - radius * second * np.sin(angle)
        far = first * np.sin(angle) + radius * second * np.cos(angle)
        return (across, up, far, near) if self.is_meridional else (across, up, near, far)

    def _interpolated(self, values: Array, places: tuple[Array, Array]) -> Array:
        indices = [np.interp(place, line, np.arange(line.size), left=np.nan, right=np.nan)
                   for place, line in zip(places, self.lines)]
        i, j = (np.minimum(np.nan_to_num(index).astype(int), line.size - 2)
                for index, line in zip(indices, self.lines))
        low, high = (values[row, i] + (indices[0] - i) * (values[row, i + 1] - values[row, i])
                     for row in (j, j + 1))
        return np.asarray(low + (indices[1] - j) * (high - low))
