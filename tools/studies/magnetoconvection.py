"""Draws a run of inputs/physics/magnetoconvection.opts: the field, the flow, and the Nusselt number.

    PYTHONPATH=tools python3 -m studies.magnetoconvection output/magnetoconvection
"""
from __future__ import annotations

from typing import Sequence

import numpy as np
from matplotlib import colors
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fvfeec import Run
from fvfeec.arrays import Array
from fvfeec.snapshot import Snapshot

from .common import run_command
from .showcase import draw_run


def unrolled(snapshot: Snapshot, name: str) -> Array:
    """From a quarter of a period before x = 0, and one period long, so that no sheet lies on the edge."""
    values = np.roll(snapshot[name][0], len(snapshot.x) // 4, axis=1)
    return np.column_stack([values, values[:, 0]])


def places(snapshot: Snapshot) -> Array:
    count = len(snapshot.x)
    return np.asarray((np.arange(count + 1) - count // 4) * (snapshot.x[1] - snapshot.x[0]))


def integral(values: Array, nodes: Array) -> Array:
    """Along the first axis, by trapezoids."""
    return np.asarray((np.cumsum(values, axis=0) - (values + values[0]) / 2) * (nodes[1] - nodes[0]))


def draw_field(axes: Axes, snapshot: Snapshot, imposed: float) -> None:
    x, y, bx, by = places(snapshot), snapshot.y, unrolled(snapshot, "Bx"), unrolled(snapshot, "By")
    image = axes.pcolormesh(x, y, np.hypot(bx, by) / imposed, shading="gouraud", cmap="magma", vmin=0)
    potential = integral(bx, y) - integral(by[0], x)
    spacing = imposed * (x[-1] - x[0]) / 16
    axes.contour(x, y, potential, spacing * (np.arange(-32, 32) + 0.5), colors="white", linewidths=0.5,
                 linestyles="solid", alpha=0.7)
    axes.figure.colorbar(image, label="|B| over the imposed field")
    axes.set(title=f"Field at t = {snapshot.time:g}")


def draw_flow(axes: Axes, snapshot: Snapshot) -> None:
    x, y, temperature = places(snapshot), snapshot.y, unrolled(snapshot, "temperature")
    excess = 100 * (temperature / temperature[:, :-1].mean(axis=1, keepdims=True) - 1)
    image = axes.pcolormesh(x, y, excess, shading="gouraud", cmap="RdBu_r", norm=colors.CenteredNorm())
    every = max(len(y) // 12, 1)
    inner = np.s_[every // 2::every]
    axes.quiver(x[inner], y[inner], *(unrolled(snapshot, name)[inner, inner] for name in ("ux", "uy")),
                pivot="middle", width=0.003)
    axes.figure.colorbar(image, label="T over its mean at that height, %")
    axes.set(title="Temperature and flow")


def draw(run: Run) -> Figure:
    figure = Figure(figsize=(11, 4.7), layout="constrained")
    (field, flow), (nusselt, peak) = figure.subplots(2, 2, height_ratios=(1.6, 1))
    draw_field(field, run[-1], float(run[0]["By"].mean()))
    draw_flow(flow, run[-1])
    for axes in (field, flow):
        axes.set(xlabel="x", ylabel="y", aspect="equal", xlim=places(run[-1])[[0, -1]], ylim=(0, 1))
    history = run.history
    for axes, column, label in ((nusselt, "nusselt", "Nusselt number"), (peak, "field", "largest |B|/B₀")):
        axes.plot(history["time"][1:], history[column][1:], linewidth=1)
        axes.set(xlabel="t, in free falls", ylabel=label, xlim=(0, history["time"][-1]))
    return figure


def main(arguments: Sequence[str]) -> int:
    return draw_run(arguments, __doc__, draw, "magnetoconvection.png")


if __name__ == "__main__":
    run_command("magnetoconvection", main)
