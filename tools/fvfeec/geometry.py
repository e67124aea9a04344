"""The grid of a file: where its values lie, and the volumes that they stand for."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Sequence

import numpy as np

from .arrays import Array, along

SYMBOLS = {"cartesian": ("x", "y", "z"), "cylindrical": ("R", "φ", "z"), "spherical": ("r", "θ", "φ")}


@dataclass(frozen=True)
class Geometry:
    """Directions are 0, 1 and 2 for x, y and z, whatever `system` makes of those."""

    system: str
    nodes: Sequence[Array]
    domain: Array  # [direction, low or high]
    periodic: Sequence[bool]
    stretched: Sequence[bool]

    @classmethod
    def from_nodes(cls, nodes: Sequence[Array], periodic: Sequence[bool]) -> Geometry:
        """A Cartesian one, in which a period is closed by a cell like the last."""
        lines = [line if line.size > 1 else line[0] + np.arange(2) for line in nodes]
        wraps = [bool(flag) and line.size > 1 for flag, line in zip(periodic, nodes)]
        domain = [(line[0], line[-1] + wrap * (line[-1] - line[-2])) for line, wrap in zip(lines, wraps)]
        uneven = [bool(np.any(abs(np.diff(line, 2)) > 1e-9 * np.ptp(line))) for line in nodes]
        return cls("cartesian", nodes, np.array(domain), wraps, uneven)

    @property
    def is_curved(self) -> bool:
        return self.system != "cartesian"

    @property
    def is_mapped(self) -> bool:
        return self.is_curved or any(self.stretched)

    @property
    def azimuth(self) -> int:
        """The direction of phi, on a curved grid."""
        return 2 if self.system == "spherical" else 1

    def is_angle(self, direction: int) -> bool:
        return self.is_curved and 0 < direction <= self.azimuth

    def cell_ends(self, direction: int) -> Array:
        """The nodes, and the high end of a periodic box."""
        nodes = self.nodes[direction]
        return np.append(nodes, self.domain[direction, 1]) if self.periodic[direction] else nodes

    def places(self, direction: int, staggered: bool = False) -> Array:
        """What is staggered lies midway between two nodes, unless the direction has one cell."""
        nodes, ends = self.nodes[direction], self.cell_ends(direction)
        return (ends[:-1] + ends[1:]) / 2 if staggered and nodes.size > 1 else nodes

    def _halves(self, direction: int) -> tuple[Array, Array]:
        """The measures of each cell's lower and upper half, as the solver splits it."""
        ends = self.cell_ends(direction)
        width = np.diff(ends)

        def half(node: Array, step: Array) -> Array:
            if self.system == "spherical" and direction == 1:
                return np.asarray(2 * np.sin(node + step / 4) * np.sin(width / 4))
            if self.system == "spherical" and direction == 0:
                return np.asarray(width * (node**2 / 2 + (6 * node + step) * step / 24))
            return width / 2 * (node + step / 4 if self.is_curved and direction == 0 else 1)

        lower, upper = half(ends[:-1], width), half(ends[1:], -width)
        if self.system != "spherical" or direction != 0 or ends[0] != 0:
            return lower, upper
        # Around a centre, each node counts a little of its inner half to its outer one.
        excess = np.cumsum(width**3) / 12
        shifts = (excess - excess[-1] * (ends[1:] / ends[-1])**3)[:-1]
        shifts /= max(1.0, float(np.max(2 * np.abs(shifts) / np.minimum(lower[1:], upper[:-1]))))
        return lower + np.append(0, shifts), upper - np.append(shifts, 0)

    def measures(self, direction: int, staggered: bool = False) -> Array:
        """This direction's factor in the volume around each place."""
        if self.nodes[direction].size == 1:
            is_theta = self.system == "spherical" and direction == 1
            return np.array([2.0 if is_theta else np.ptp(self.domain[direction])])
        lower, upper = self._halves(direction)
        if staggered:
            return np.asarray(lower + upper)
        if self.periodic[direction]:
            return lower + np.roll(upper, 1)
        return np.asarray(np.append(lower, 0) + np.insert(upper, 0, 0))

    def volumes(self, staggered: Sequence[bool] = (False, False, False)) -> Array:
        x, y, z = (along(direction, self.measures(direction, staggered[direction])) for direction in range(3))
        return x * y * z

    def scale_factor(self, direction: int) -> Array:
        """At the nodes, the length of a unit step in a coordinate. It broadcasts to [z, y, x]."""
        if not self.is_angle(direction):
            return np.ones((1, 1, 1))
        radius, theta = along(0, self.nodes[0]), along(1, self.nodes[1])
        return np.asarray(radius * np.where(theta == np.pi, 0, np.sin(theta))) if direction == 2 else radius

    def cartesian_vector(self, vector: Array) -> Array:
        """From physical components at the nodes, the last index."""
        if not self.is_curved:
            return vector
        outwards, around, upwards = vector[..., 0], vector[..., self.azimuth], vector[..., 2]
        if self.system == "spherical":
            sine, cosine = np.sin(along(1, self.nodes[1])), np.cos(along(1, self.nodes[1]))
            outwards = sine * vector[..., 0] + cosine * vector[..., 1]
            upwards = cosine * vector[..., 0] - sine * vector[..., 1]
        phi = along(self.azimuth, self.nodes[self.azimuth])
        return np.stack([np.cos(phi) * outwards - np.sin(phi) * around,
                         np.sin(phi) * outwards + np.cos(phi) * around, upwards], axis=-1)

    def cartesian_points(self) -> Array:
        """The nodes in space, with a last index of 3."""
        parts = [along(d, self.nodes[d]) * (not self.is_angle(d)) for d in range(3)]
        return self.cartesian_vector(np.stack(np.broadcast_arrays(*parts), axis=-1))
