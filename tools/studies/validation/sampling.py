"""Values between the nodes of a periodic square, and div B from the faces of a periodic box."""
from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fvfeec import Run, Snapshot
from fvfeec.arrays import AXES, Array, array_axis


def interpolate(values: Array, nodes: Array, x: Array, y: Array) -> Array:
    """Bilinear, in values[y, x] with the same nodes in both directions."""
    (i, s), (j, t) = (np.divmod((points - nodes[0]) / (nodes[1] - nodes[0]), 1) for points in (x, y))
    return np.asarray(sum(values[(j + dj).astype(int) % nodes.size, (i + di).astype(int) % nodes.size]
                          * (s if di else 1 - s) * (t if dj else 1 - t) for di in (0, 1) for dj in (0, 1)))


def cell_averages(snapshot: Snapshot, name: str, centres: Array, samples: int = 4) -> Array:
    """Over the cells of a coarser grid."""
    offsets = ((np.arange(samples) + 0.5) / samples - 0.5) * (centres[1] - centres[0])
    points = (centres[:, None] + offsets).ravel()
    values = interpolate(snapshot[name][0], snapshot.x, points[None, :], points[:, None])
    return np.asarray(values.reshape(centres.size, samples, centres.size, samples).mean(axis=(1, 3)))


def final_divergence(run: Run) -> Array:
    checkpoint, last = run.checkpoint, run[-1]
    divergence = np.zeros(last.shape)
    for direction, nodes in enumerate(last.coordinates):
        if nodes.size > 1:
            faces = checkpoint[f"b{AXES[direction]}"]
            divergence += (np.roll(faces, -1, array_axis(direction)) - faces) / (nodes[1] - nodes[0])
    return divergence


def draw_divergence(axes: Axes, run: Run) -> None:
    """On the first z plane."""
    last = run[-1]
    image = axes.imshow(np.log10(np.maximum(abs(final_divergence(run)[0]), 1e-16)), origin="lower",
                        cmap="gray_r", extent=(last.x[0], last.x[-1], last.y[0], last.y[-1]),
                        clim=(-16, -11))
    axes.figure.colorbar(image, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label="log10 |div B|")
    axes.set(xlabel="x", ylabel="y", title=f"t = {last.time:g}")
