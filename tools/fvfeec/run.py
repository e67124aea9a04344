"""An output folder."""
from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any, Iterable

from .arrays import Array, PathLike
from .columns import read_columns
from .errors import FvfeecError
from .options import read_resolved_options
from .profiles import Profile
from .series import Series
from .snapshot import Checkpoint

PROBED = ("rho", "p", "T", "ux", "uy", "uz", "bx", "by", "bz")


class Run(Series):
    """The files of one run, and the sequence of its snapshots. Nothing is cached: the run may be live."""

    def __init__(self, directory: PathLike) -> None:
        super().__init__(directory, "snapshot")

    def __repr__(self) -> str:
        return f"Run({str(self.directory)!r})"

    def _file(self, name: str) -> Path:
        path = self.directory / name
        if not path.is_file():
            raise FvfeecError(f"{self.directory} holds no {name}")
        return path

    def _names(self, pattern: str) -> list[str]:
        """What the pattern's group matches in the names of the files."""
        matches = (re.fullmatch(pattern, path.name) for path in self.directory.iterdir())
        return sorted({match[1] for match in matches if match})

    def _lacks(self, kind: str, name: str, known: Iterable[str]) -> FvfeecError:
        others = ", ".join(known)
        return FvfeecError(f"{self.directory} has no {kind} '{name}'" + (others and f", only {others}"))

    @property
    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self._file("checkpoint.h5"))

    @property
    def summary(self) -> dict[str, Any]:
        path = self._file("summary.json")
        try:
            return dict(json.loads(path.read_text(encoding="utf-8")))
        except ValueError as error:
            raise FvfeecError(f"{path} is damaged: {error}") from error

    @property
    def options(self) -> dict[str, str]:
        """Every resolved option, by its name without the dash."""
        return read_resolved_options(self._file("options.opts"))

    @property
    def history(self) -> dict[str, Array]:
        """The columns of history.csv. A last row that a live or killed run has not finished is left out."""
        return read_columns(self._file("history.csv"))

    @property
    def own_columns(self) -> list[str]:
        """The names of the history's columns that the -history_ options ask for."""
        options = self.options if (self.directory / "options.opts").is_file() else {}
        return [name.split("_", 2)[2] for name in options if name.startswith("history_")]

    @property
    def probes(self) -> dict[str, dict[str, Array]]:
        """For each probe, its columns of the history as "rho", "p", "T", "ux" and so on, with "time"."""
        history, own = self.history, self.own_columns
        names = [column[:-len("_rho")] for column in history if column.endswith("_rho")]
        probes = {name: {"time": history["time"]} for name in names
                  if all(f"{name}_{variable}" in history for variable in PROBED)}
        # The built-in columns come first, and one such as mass_source is no part of a probe named mass.
        first = min((list(history).index(f"{name}_rho") for name in probes), default=0)
        for column in list(history)[first:]:
            owners = [name for name in probes if column.startswith(name + "_") and column not in own]
            if owners:
                name = max(owners, key=len)
                probes[name][column[len(name) + 1:]] = history[column]
        return probes

    def probe(self, name: str) -> dict[str, Array]:
        if name not in (probes := self.probes):
            raise self._lacks("probe", name, probes)
        return probes[name]

    @property
    def profiles(self) -> dict[str, Profile]:
        """By axis and name, such as "z_flux" for -profile_z_flux."""
        return {name: self.profile(name) for name in self._names(r"profile_([xyz]_\w+)\.csv")}

    def profile(self, name: str) -> Profile:
        """By axis and name, or by the name alone if only one axis has it."""
        known = self._names(r"profile_([xyz]_\w+)\.csv")
        found = [name] if name in known else [full for full in known if full[2:] == name]
        if len(found) != 1:
            raise self._lacks("profile", name, found or known)
        return Profile(self.directory / f"profile_{found[0]}.csv")

    @property
    def slices(self) -> dict[str, Series]:
        """Each is a sequence of snapshots that have one node along the axis of the cut."""
        return {name: Series(self.directory, f"slice_{name}") for name in self._names(r"slice_(\w+)_\d+\.h5")}

    def slice(self, name: str) -> Series:
        if name not in (slices := self.slices):
            raise self._lacks("slice", name, slices)
        return slices[name]


def open_run(directory: PathLike) -> Run:
    """Opens the output folder of a run."""
    return Run(directory)
