"""The CSV files of a run."""
from __future__ import annotations

import csv
from pathlib import Path

import numpy as np

from .arrays import Array
from .errors import FvfeecError


def read_columns(path: Path) -> dict[str, Array]:
    """By their names. A last row that a live or killed run has not finished is left out."""
    lines = path.read_text(encoding="utf-8", errors="replace").split("\n")[:-1]
    if not lines:
        raise FvfeecError(f"{path} is empty")
    names = next(csv.reader(lines[:1]))
    try:
        rows = np.loadtxt(lines[1:], delimiter=",", ndmin=2) if lines[1:] else np.empty((0, len(names)))
    except ValueError as error:
        raise FvfeecError(f"{path} is damaged: {error}") from error
    return dict(zip(names, rows.T))
