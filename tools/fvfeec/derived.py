"""Quantities that follow from a snapshot's fields. `snapshot["mach"]` finds them by name."""
from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Callable

import numpy as np

from .arrays import AXES, Array, along, array_axis
from .errors import FvfeecError

if TYPE_CHECKING:
    from .snapshot import Snapshot


def magnitude(vector: Array) -> Array:
    return np.asarray(np.linalg.norm(vector, axis=-1))


def derivative(snapshot: Snapshot, values: Array, direction: int) -> Array:
    """By the coordinate x (0), y (1) or z (2), at second order: centred, and one-sided on a boundary."""
    nodes, axis = snapshot.coordinates[direction], array_axis(direction)
    if nodes.size == 1:
        return np.zeros_like(values)
    if snapshot.geometry.stretched[direction]:
        if not snapshot.periodic[direction]:
            return np.asarray(np.gradient(values, nodes, axis=axis, edge_order=2 if nodes.size > 2 else 1))
        period = np.ptp(snapshot.geometry.domain[direction])
        turns, around = np.divmod(np.arange(-1, nodes.size + 1), nodes.size)
        slopes = np.gradient(values.take(around, axis), nodes[around] + turns * period, axis=axis)
        return np.asarray(slopes.take(np.arange(1, nodes.size + 1), axis))
    spacing = float(nodes[1] - nodes[0])
    if snapshot.periodic[direction]:
        return (np.roll(values, -1, axis) - np.roll(values, 1, axis)) / (2 * spacing)
    return np.asarray(np.gradient(values, spacing, axis=axis, edge_order=2 if nodes.size > 2 else 1))


def _widened_derivative(snapshot: Snapshot, vector: Array, component: int, direction: int) -> Array:
    """The derivative by length of (h v) over h, for a component v and its scale factor h."""
    geometry = snapshot.geometry
    length = geometry.scale_factor(direction)
    slope: Array = derivative(snapshot, vector[..., component], direction) / np.where(length, length, np.inf)
    if direction >= component or not geometry.is_angle(component):
        return slope
    lever = geometry.scale_factor(component if direction == 1 else 1)
    growth = np.cos(along(1, snapshot.y)) if direction == 1 else np.ones(1)
    # On an axis v and h vanish together, and their ratio tends to that of their slopes.
    return np.asarray(slope + np.where(lever == 0, slope, _ratio(growth * vector[..., component], lever)))


def curl(snapshot: Snapshot, vector: Array) -> Array:
    slope = partial(_widened_derivative, snapshot, vector)
    result: Array = np.stack([slope(c, b) - slope(b, c) for b, c in ((1, 2), (2, 0), (0, 1))], axis=-1)
    geometry = snapshot.geometry
    if geometry.is_curved:
        # On an axis only the part along it has a direction, and at a sphere's centre none has.
        on_axis = np.broadcast_to(geometry.scale_factor(geometry.azimuth) == 0, snapshot.shape)
        result[on_axis, geometry.azimuth - 1:geometry.azimuth + 1] = 0
    return result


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
    as the largest of their fundamental wave numbers, and add up to the mean energy of the nodes. On a
    stretched or curved grid the means are by volume, and an angle is averaged over.
    """
    geometry = snapshot.geometry
    varying = [d for d in range(3) if snapshot.coordinates[d].size > 1]
    directions = [d for d in varying if snapshot.periodic[d] and not geometry.is_angle(d)]
    if not directions:
        raise FvfeecError(f"{snapshot.path} has no periodic direction to take a spectrum along"
                          + ": an angle has no one wave number" * geometry.is_curved)
    if stretched := [AXES[d] for d in directions if geometry.stretched[d]]:
        raise FvfeecError(f"{snapshot.path} is stretched along {stretched[0]}: a spectrum needs even nodes")
    weights = np.ones(snapshot.shape)
    for direction in varying if geometry.is_mapped else ():
        weights *= along(direction, geometry.measures(direction))
    squares, width = np.zeros(snapshot.shape), 0.0
    for direction in directions:
        nodes = snapshot.coordinates[direction]
        k = 2 * np.pi * np.fft.fftfreq(nodes.size, nodes[1] - nodes[0])
        squares += np.expand_dims(k**2, [axis for axis in range(3) if axis != array_axis(direction)])
        width = max(width, abs(k[1]))
    shells = np.rint(np.sqrt(squares) / width).astype(int).ravel()

    def energy(vector: Array) -> Array:
        modes = np.fft.fftn(vector, axes=[array_axis(d) for d in directions], norm="ortho")
        power = weights * (abs(modes) ** 2).sum(axis=-1)
        return np.asarray(np.bincount(shells, power.ravel()) / (2 * weights.sum()))

    kinetic = energy(np.sqrt(snapshot["rho"])[..., None] * snapshot["u"])
    return {"k": np.arange(kinetic.size, dtype=np.float64) * width, "kinetic": kinetic,
            "magnetic": energy(snapshot["B"])}
