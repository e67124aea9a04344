"""Writes a file for the solver's -initial_file."""
from __future__ import annotations

from typing import Mapping, Sequence

import h5py
import numpy as np
from numpy.typing import ArrayLike

from .arrays import AXES, Array, PathLike
from .errors import FvfeecError


def nodes(grid: Sequence[int], domain: Sequence[float] | None = None,
          periodic: bool | Sequence[bool] = True) -> tuple[Array, Array, Array]:
    """x, y and z of the nodes for -grid and -domain, shaped to broadcast to [z, y, x]."""
    bounds = [0.0, 1.0] * len(grid) if domain is None else list(domain)
    wraps = [periodic] * len(grid) if isinstance(periodic, bool) else list(periodic)
    if not 1 <= len(grid) <= 3 or len(bounds) != 2 * len(grid) or len(wraps) != len(grid):
        raise FvfeecError("a grid has one to three directions, each with two bounds and one periodic flag")
    lines = [np.linspace(low, high, cells + (not wrap), endpoint=not wrap)
             for cells, low, high, wrap in zip(grid, bounds[::2], bounds[1::2], wraps)]
    x, y, z = lines + [np.zeros(1)] * (3 - len(grid))
    return x[None, None, :], y[None, :, None], z[:, None, None]


def write_initial_state(path: PathLike, coordinates: Sequence[ArrayLike], *, rho: ArrayLike | None = None,
                        p: ArrayLike | None = None, u: Sequence[ArrayLike] | None = None,
                        B: Sequence[ArrayLike] | None = None,
                        scalars: Mapping[str, ArrayLike] | None = None) -> None:
    """Writes values at the nodes, in the layout of a snapshot. What is left out comes from the options.

    `coordinates` are x, y and z, as `nodes` or a snapshot gives them. Each value is a number or an array that
    broadcasts to [z, y, x]. u and B are three such values.
    """
    lines = [np.ravel(np.asarray(line, dtype=np.float64)) for line in coordinates]
    lines += [np.zeros(1)] * (3 - len(lines))
    shape = tuple(line.size for line in reversed(lines))

    def field(name: str, value: ArrayLike) -> Array:
        try:
            values = np.broadcast_to(np.asarray(value, dtype=np.float64), shape)
        except ValueError as error:
            raise FvfeecError(f"{name} has shape {np.shape(value)}, but [z, y, x] is {shape}") from error
        if not np.isfinite(values).all():
            raise FvfeecError(f"{name} is not finite everywhere")
        if name in ("rho", "p") and values.min() <= 0:
            raise FvfeecError(f"{name} must be positive, but falls to {values.min():g}")
        return values

    def vector(name: str, components: Sequence[ArrayLike]) -> Array:
        if not isinstance(components, (tuple, list)) or len(components) != 3:
            raise FvfeecError(f"{name} must be a tuple of its three components")
        return np.stack([field(name + axis, value) for axis, value in zip(AXES, components)], axis=-1)

    arrays = dict(zip(AXES, lines))
    arrays |= {name: field(name, value) for name, value in (("rho", rho), ("p", p)) if value is not None}
    arrays |= {name: vector(name, value) for name, value in (("u", u), ("B", B)) if value is not None}
    for name, value in (scalars or {}).items():
        if name in (*AXES, "rho", "p", "u", "B") or not name.isidentifier():
            raise FvfeecError(f"'{name}' cannot be the name of a scalar")
        arrays[name] = field(name, value)
    with h5py.File(path, "w") as file:
        file.attrs.update(time=0.0, step=0, format_version=1)
        file.update(arrays)
