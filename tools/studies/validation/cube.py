"""Orszag-Tang in three dimensions."""
from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fvfeec import Snapshot
from fvfeec.derived import magnitude
from fvfeec.plot import panels

from .lab import Lab, effort, required
from .sampling import draw_divergence


def draw_walls(axes: Axes, snapshot: Snapshot, name: str) -> None:
    """The planes x = 0, y = 0 and z = 0, seen from inside the box."""
    values = snapshot[name]
    values = magnitude(values) if values.ndim == 4 else values
    walls = values[:, :, 0], values[:, 0], values[0]
    levels = np.linspace(min(wall.min() for wall in walls), max(wall.max() for wall in walls), 40)
    a, b = np.meshgrid(snapshot.x, snapshot.x)
    axes.contourf(walls[0], a, b, levels=levels, zdir="x", offset=0)
    axes.contourf(a, walls[1], b, levels=levels, zdir="y", offset=0)
    floor = axes.contourf(a, b, walls[2], levels=levels, zdir="z", offset=0)
    axes.set(xlim=(0, 1), ylim=(0, 1), zlim=(0, 1), xticks=[], yticks=[], zticks=[], box_aspect=(1, 1, 1),
             title=f"{name}, t = {snapshot.time:g}")
    for axis, label in zip((axes.xaxis, axes.yaxis, axes.zaxis), "xyz"):
        axis.set_label_text(label)
        axis.labelpad = -12
    axes.view_init(elev=28, azim=45)
    axes.figure.colorbar(floor, ax=axes, shrink=0.7, ticks=MaxNLocator(5))


def viscous_3d(lab: Lab) -> None:
    """The viscous and resistive Orszag-Tang vortex in three dimensions"""
    size = {} if lab.full else {"grid": (24, 24, 24)}
    run = required(lab.run("paper", "paper/orszag_tang_viscous_3d", size, parallel=True))
    figure = Figure(figsize=(12.6, 7), layout="constrained")
    for time, row in zip((0.25, 0.5), figure.subplots(2, 3, subplot_kw={"projection": "3d"})):
        for axes, name in zip(row, ("current", "magnetic_pressure", "p")):
            draw_walls(axes, run.at(time), name)
    lab.figure(figure)

    history = run.history
    coarse = required(lab.run("imex", "orszag_tang_viscous_3d", size, parallel=True))
    figure, (energies, divergence, plane) = panels(3, size=(4.2, 3.2))
    for color, name in (("C0", "kinetic"), ("C1", "magnetic")):
        energies.plot(history["time"], history[name], color=color, label=name)
        energies.plot(coarse.history["time"], coarse.history[name], "--", color=color,
                      label=f"imex on {coarse[0].x.size}³")
    energies.set(xlabel="t", ylabel="energy")
    energies.legend(fontsize="small")
    divergence.plot(history["time"], history["max_div_b"])
    divergence.set(xlabel="t", ylabel="largest |div B|")
    draw_divergence(plane, run)
    lab.figure(figure, "viscous_3d_history")
    lab.table(("Steps", "Retries", "Least pressure", "Relative drift of the energy", "Largest div B"),
              [(*effort(run), history["min_p"].min(), np.ptp(history["energy"]) / history["energy"][0],
                history["max_div_b"].max())])
    lab.check("Largest div B", history["max_div_b"].max(), 1e-11)
