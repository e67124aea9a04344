"""Snapshots and checkpoints. Each array is read when it is asked for, and no file stays open."""
from __future__ import annotations

import re
from functools import cached_property
from pathlib import Path
from typing import Any, Sequence

import h5py
import numpy as np

from . import derived
from .arrays import AXES, Array, PathLike
from .errors import FvfeecError
from .geometry import Geometry

FORMAT_VERSION = 2


class _StateFile:
    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)
        with self._open() as file:
            self.attributes: dict[str, Any] = dict(file.attrs)
            # Those with a dot are copies for ParaView.
            self.names: list[str] = sorted(name for name in file if isinstance(file[name], h5py.Dataset)
                                           and not name.endswith((".drawn", ".xyz")))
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

    def _attribute(self, name: str) -> Array:
        if name not in self.attributes:
            raise FvfeecError(f"{self.path} does not record '{name}'")
        return np.ravel(self.attributes[name])

    @cached_property
    def geometry(self) -> Geometry:
        if "domain" not in self.attributes:  # the solver did not write it
            return Geometry.from_nodes([self._read(axis) for axis in AXES],
                                       self.attributes.get("periodic", (False,) * 3))
        domain = self._attribute("domain").reshape(3, 2)
        periodic = list(map(bool, self._attribute("periodic")))
        nodes = [self._read(axis) if axis in self.names else
                 np.linspace(low, high, int(cells) + (not wraps), endpoint=not wraps)
                 for axis, (low, high), cells, wraps in zip(AXES, domain, self._attribute("cells"), periodic)]
        system = self.attributes.get("coordinates", "cartesian")
        stretched = list(map(bool, self.attributes.get("stretched", (False,) * 3)))
        return Geometry(system.decode() if isinstance(system, bytes) else system, nodes, domain, periodic,
                        stretched)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self.path)!r}, time={self.time:g}, step={self.step})"


class Checkpoint(_StateFile):
    """The conserved unknowns: rho and energy at nodes, mx, my, mz on edges and bx, by, bz on faces."""

    def __getitem__(self, name: str) -> Array:
        return self._read(name)

    def _staggered(self, name: str) -> Sequence[bool]:
        if name not in self.names or name[0] in AXES:
            raise FvfeecError(f"{self.path} holds no '{name}' that fills the grid")
        vector = re.fullmatch(r"(?:first_|held_)?([mb])([xyz])", name)
        return [vector is not None and (axis == vector[2]) == (vector[1] == "m") for axis in AXES]

    def mesh(self, name: str) -> tuple[Array, Array, Array]:
        """x, y and z where an unknown lives, shaped like it."""
        lines = [self.geometry.places(d, staggered) for d, staggered in enumerate(self._staggered(name))]
        z, y, x = np.meshgrid(*lines[::-1], indexing="ij")
        return x, y, z

    def volumes(self, name: str) -> Array:
        """Around each of those places, as in the history's integrals."""
        return self.geometry.volumes(self._staggered(name))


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

    def cartesian_mesh(self) -> tuple[Array, Array, Array]:
        """The same points in space, which differ on a curved grid."""
        x, y, z = np.moveaxis(self.geometry.cartesian_points(), -1, 0)
        return x, y, z

    def cartesian(self, name: str) -> Array:
        """A vector with Cartesian components in place of the physical ones."""
        if (vector := self[name]).ndim != 4:
            raise FvfeecError(f"'{name}' is not a vector")
        return self.geometry.cartesian_vector(vector)

    @property
    def volumes(self) -> Array:
        """Around each node, as in the history's integrals."""
        if np.any(np.ptp(self.geometry.domain, axis=1) == 0):
            raise FvfeecError(f"{self.path} is a slice, which has no volume")
        return self.geometry.volumes()

    def integral(self, values: str | Array) -> float:
        """Over the box, of a scalar's name or of values at the nodes."""
        field = self[values] if isinstance(values, str) else np.asarray(values)
        if field.ndim > 3 or (isinstance(values, str) and field.ndim < 3):
            raise FvfeecError("only a scalar field has an integral: name a component of a vector")
        return float((field * self.volumes).sum())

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
