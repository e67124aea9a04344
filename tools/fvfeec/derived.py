"""Quantities that follow from a snapshot's fields. `snapshot["mach"]` finds them by name."""
from __future__ import annotations

from typing import TYPE_CHECKING, Callable

import numpy as np

from .arrays import Array, array_axis
from .errors import FvfeecError

if TYPE_CHECKING:
    from .snapshot import Snapshot


def magnitude(vector: Array) -> Array:
    return np.asarray(np.linalg.norm(vector, axis=-1))


def derivative(snapshot: Snapshot, values: Array, direction: int) -> Array:
    """Along x (0), y (1) or z (2), at second order: centred, and one-sided on a boundary."""
    nodes, axis = snapshot.coordinates[direction], array_axis(direction)
    if nodes.size == 1:
        return np.zeros_like(values)
    spacing = float(nodes[1] - nodes[0])
    if snapshot.periodic[direction]:
        return (np.roll(values, -1, axis) - np.roll(values, 1, axis)) / (2 * spacing)
    return np.asarray(np.gradient(values, spacing, axis=axis, edge_order=2 if nodes.size > 2 else 1))


def curl(snapshot: Snapshot, vector: Array) -> Array:
    return np.stack([derivative(snapshot, vector[..., c], b) - derivative(snapshot, vector[..., b], c)
                     for b, c in ((1, 2), (2, 0), (0, 1))], axis=-1)


def _ratio(numerator: Array, denominator: Array) -> Array:
    """Infinite, with no warning, where there is nothing to divide by."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return numerator / denominator


VECTORS: dict[str, Callable[[Snapshot], Array]] = {
    "current": lambda s: curl(s, s["B"]),
    "vorticity": lambda s: curl(s, s["u"]),
}

SCALARS: dict[str, Callable[[Snapshot], Array]] = {
    "temperature": lambda s: s["p"] / ((s.gamma - 1) * s.cv * s["rho"]),
    "speed": lambda s: magnitude(s["u"]),
    "mach": lambda s: _ratio(s["speed"], np.sqrt((1 if s.isothermal else s.gamma) * s["p"] / s["rho"])),
    "alfven_mach": lambda s: _ratio(s["speed"] * np.sqrt(s["rho"]), magnitude(s["B"])),
    "magnetic_pressure": lambda s: magnitude(s["B"]) ** 2 / 2,
    "beta": lambda s: _ratio(s["p"], s["magnetic_pressure"]),
}


def spectrum(snapshot: Snapshot) -> dict[str, Array]:
    """Wave numbers "k", and the "kinetic" and "magnetic" energy per volume in the shell around each.

    The transform runs along the periodic directions, and the others are averaged over. The shells are as wide
    as the largest of their fundamental wave numbers, and add up to the mean energy of the nodes.
    """
    directions = [d for d in range(3) if snapshot.periodic[d] and snapshot.coordinates[d].size > 1]
    if not directions:
        raise FvfeecError(f"{snapshot.path} has no periodic direction to take a spectrum along")
    squares, width = np.zeros(snapshot.shape), 0.0
    for direction in directions:
        nodes = snapshot.coordinates[direction]
        k = 2 * np.pi * np.fft.fftfreq(nodes.size, nodes[1] - nodes[0])
        squares += np.expand_dims(k**2, [axis for axis in range(3) if axis != array_axis(direction)])
        width = max(width, abs(k[1]))
    shells = np.rint(np.sqrt(squares) / width).astype(int).ravel()

    def energy(vector: Array) -> Array:
        modes = np.fft.fftn(vector, axes=[array_axis(d) for d in directions], norm="ortho")
        return np.asarray(np.bincount(shells, (abs(modes) ** 2).sum(axis=-1).ravel()) / (2 * shells.size))

    kinetic = energy(np.sqrt(snapshot["rho"])[..., None] * snapshot["u"])
    return {"k": np.arange(kinetic.size, dtype=np.float64) * width, "kinetic": kinetic,
            "magnetic": energy(snapshot["B"])}
