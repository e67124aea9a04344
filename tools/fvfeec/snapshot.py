"""Snapshots and checkpoints. Each array is read when it is asked for, and no file stays open."""
from __future__ import annotations

import re
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from . import derived
from .arrays import AXES, Array, PathLike
from .errors import FvfeecError

FORMAT_VERSION = 1


class _StateFile:
    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)
        with self._open() as file:
            self.attributes: dict[str, Any] = dict(file.attrs)
            self.names: list[str] = sorted(name for name in file if isinstance(file[name], h5py.Dataset))
        if not {"time", "step", "format_version"} <= self.attributes.keys():
            raise FvfeecError(f"{self.path} is not a file of fvfeec: it has no time, step or format_version")
        if np.asarray(self.attributes["format_version"]).item() > FORMAT_VERSION:
            raise FvfeecError(f"{self.path} has a newer format than this package reads: update the package")
        self.time = float(np.asarray(self.attributes["time"]).item())
        self.step = int(np.asarray(self.attributes["step"]).item())

    def _open(self) -> h5py.File:
        try:
            # Without a lock, so that looking at a live run can never make its writing fail.
            return h5py.File(self.path, "r", locking=False)
        except OSError as error:
            reason = "it is damaged or not an HDF5 file" if self.path.exists() else "there is no such file"
            raise FvfeecError(f"cannot read {self.path}: {reason}") from error

    def _read(self, name: str, selection: Any = ()) -> Array:
        if name not in self.names:
            raise FvfeecError(f"{self.path} holds no '{name}', only {', '.join(self.names)}")
        with self._open() as file:
            return np.asarray(file[name][selection], dtype=np.float64)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self.path)!r}, time={self.time:g}, step={self.step})"


class Checkpoint(_StateFile):
    """The conserved unknowns: rho and energy at nodes, mx, my, mz on edges and bx, by, bz on faces."""

    def __getitem__(self, name: str) -> Array:
        return self._read(name)


class Snapshot(_StateFile):
    """The state at the nodes, by name.

    There are rho, p and the passive scalars; the vectors u, B, current and vorticity, with a last index of 3;
    their components ux, By, current_z and so on; and the quantities of `derived.SCALARS`.
    """

    @cached_property
    def x(self) -> Array:
        return self._read("x")

    @cached_property
    def y(self) -> Array:
        return self._read("y")

    @cached_property
    def z(self) -> Array:
        return self._read("z")

    @property
    def coordinates(self) -> tuple[Array, Array, Array]:
        return self.x, self.y, self.z

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.z.size, self.y.size, self.x.size

    def mesh(self) -> tuple[Array, Array, Array]:
        """x, y and z at every node, shaped like the fields."""
        z, y, x = np.meshgrid(self.z, self.y, self.x, indexing="ij")
        return x, y, z

    def _attribute(self, name: str) -> Array:
        if name not in self.attributes:
            raise FvfeecError(f"{self.path} does not record '{name}'")
        return np.ravel(self.attributes[name])

    @property
    def gamma(self) -> float:
        return float(self._attribute("gamma")[0])

    @property
    def cv(self) -> float:
        return float(self._attribute("cv")[0])

    @property
    def isothermal(self) -> bool:
        return "isothermal" in self.attributes

    @property
    def periodic(self) -> tuple[bool, ...]:
        """For x, y and z."""
        return tuple(map(bool, self._attribute("periodic")))

    @property
    def cut_axis(self) -> str | None:
        """For a slice, the axis across it, along which the run varies and the file does not."""
        return AXES[int(self._attribute("cut_axis")[0])] if "cut_axis" in self.attributes else None

    def _curl(self, name: str, axes: str) -> Array:
        """The whole vector, of which the components along `axes` must be right."""
        if self.cut_axis not in (None, axes):
            raise FvfeecError(f"{self.path} is a slice, which has no derivative along {self.cut_axis}: of "
                              f"the {name} it gives only {name}_{self.cut_axis}")
        return derived.VECTORS[name](self)

    def __getitem__(self, name: str) -> Array:
        if name in self.names:
            return self._read(name)
        if name in derived.SCALARS:
            return derived.SCALARS[name](self)
        if name in derived.VECTORS:
            return self._curl(name, AXES)
        if component := re.fullmatch(r"(u|B|b|current|vorticity)_?([xyz])", name):
            whole, axis = "B" if component[1] == "b" else component[1], component[2]
            vector = self._curl(whole, axis) if whole in derived.VECTORS else self[whole]
            return np.ascontiguousarray(vector[..., AXES.index(axis)])
        stored = [key for key in self.names if key not in tuple(AXES)]
        raise FvfeecError(f"{self.path} holds no '{name}'. It has {', '.join(stored)}, and derives "
                          f"{', '.join([*derived.VECTORS, *derived.SCALARS])} and components such as ux")
