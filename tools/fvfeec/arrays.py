"""Types that the modules share."""
from __future__ import annotations

import os
from typing import Union

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
PathLike = Union[str, "os.PathLike[str]"]

AXES = "xyz"


def array_axis(direction: int) -> int:
    """The index, in an array stored [z, y, x], of direction 0 (x), 1 (y) or 2 (z)."""
    return 2 - direction


def along(direction: int, line: Array) -> Array:
    """Values along one direction, shaped to broadcast to [z, y, x]."""
    return line.reshape([-1 if axis == array_axis(direction) else 1 for axis in range(3)])
