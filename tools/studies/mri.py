"""Draws a run of inputs/geometry/mri.opts: the field at three times, and its growth.

    PYTHONPATH=tools python3 -m studies.mri output/mri
"""
from __future__ import annotations

from typing import Sequence

import numpy as np
from matplotlib import colors
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fvfeec import Run
from fvfeec.snapshot import Snapshot

from .common import run_command
from .showcase import draw_run

LINEAR_RATE = 0.3888


def draw_field(axes: Axes, snapshot: Snapshot, imposed: float) -> None:
    radius, height = snapshot.x, snapshot.z
    image = axes.pcolormesh(radius, height, snapshot["By"][:, 0] / imposed, shading="gouraud", cmap="RdBu_r",
                            norm=colors.CenteredNorm())
    through = radius * snapshot["Bz"][:, 0]
    flux = np.cumsum((through[:, 1:] + through[:, :-1]) / 2 * np.diff(radius), axis=1)
    axes.contour(radius[1:], height, flux, imposed * 1.5 * (np.arange(-8, 20) + 0.5) / 12, colors="black",
                 linewidths=0.5, linestyles="solid")
    axes.figure.colorbar(image, label="Bφ over the imposed field", location="bottom")
    axes.set(title=f"t = {snapshot.time:g}", xlabel="R", aspect="equal")


def draw(run: Run) -> Figure:
    figure = Figure(figsize=(11, 4.9), layout="constrained")
    *fields, growth = figure.subplots(1, 4, width_ratios=(1, 1, 1, 1.7))
    for axes, time in zip(fields, (30, 40, 60)):
        draw_field(axes, min(run, key=lambda snapshot: abs(snapshot.time - time)), float(run[0]["Bz"].mean()))
    fields[0].set(ylabel="z")
    times, field = run.history["time"], np.sqrt(run.history["radial"])
    growth.semilogy(times[1:], field[1:], label="measured")
    linear = np.array([8, 30])
    growth.semilogy(linear, 2 * np.interp(20, times, field) * np.exp(LINEAR_RATE * (linear - 20)), "k--",
                    label="slope of linear theory")
    growth.set(xlabel="t, in radians of the inner cylinder", ylabel="root mean square of the radial field",
               ylim=(1e-7, None))
    growth.legend(loc="lower right")
    return figure


def main(arguments: Sequence[str]) -> int:
    return draw_run(arguments, __doc__, draw, "mri.png")


if __name__ == "__main__":
    run_command("mri", main)
