"""Draws a run of inputs/physics/condensing_loop.opts: temperature and density along the loop, against time.

    PYTHONPATH=tools python3 -m studies.condensing_loop output/condensing_loop
"""
from __future__ import annotations

from typing import Sequence

from matplotlib import colors
from matplotlib.figure import Figure

from fvfeec import Run

from .common import run_command
from .showcase import draw_run

# A profile's name, its label, its colours and their range.
PANELS = (("T", "temperature, K", "inferno", (2e4, 1.5e6)),
          ("n", "electrons per m³", "viridis", (4e14, 5e16)))


def draw(run: Run) -> Figure:
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    panels = figure.subplots(len(PANELS), sharex=True)
    for axes, (name, label, colormap, limits) in zip(panels, PANELS):
        profile = run.profile(name)
        hours, megametres = profile.times / 3600, profile.coordinates / 1e6
        image = axes.pcolormesh(hours, megametres, profile.values.T, shading="nearest", cmap=colormap,
                                norm=colors.LogNorm(*limits))
        figure.colorbar(image, label=label, pad=0.015)
        axes.set(ylabel="along the loop, Mm", xlim=hours[[0, -1]], ylim=megametres[[0, -1]])
    panels[-1].set(xlabel="hours")
    return figure


def main(arguments: Sequence[str]) -> int:
    return draw_run(arguments, __doc__, draw, "condensing_loop.png")


if __name__ == "__main__":
    run_command("condensing_loop", main)
