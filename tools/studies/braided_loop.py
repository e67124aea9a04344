"""Draws a run of inputs/sides/braided_loop.opts: field lines in 3D, and the current along them.

    PYTHONPATH=tools python3 -m studies.braided_loop output/braided_loop -o docs/figures/braided_loop.png
"""
from __future__ import annotations

import argparse
from typing import Any, Sequence

import numpy as np
from matplotlib import colors
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d.art3d import Line3DCollection

from fvfeec import open_run
from fvfeec.arrays import Array
from fvfeec.snapshot import Snapshot

from .common import run_command

# The centre of each bundle of lines on the lower wall.
BUNDLES = {"tab:orange": (-0.42, 0.0), "gold": (-0.2, -0.14), "tab:red": (-0.2, 0.14),
           "tab:green": (0.0, 0.0), "tab:cyan": (0.2, -0.14), "tab:blue": (0.2, 0.14),
           "tab:purple": (0.42, 0.0)}
RADIUS = 0.025
STEPS = 200


def interpolate(snapshot: Snapshot, field: Array, points: Array) -> Array:
    """A vector field at points [..., (x, y, z)], linearly. The box is periodic along x and y."""
    nodes = snapshot.x, snapshot.y, snapshot.z
    place = (points - [line[0] for line in nodes]) / [line[1] - line[0] for line in nodes]
    cell = np.floor(place).astype(int)
    values = np.zeros_like(points)
    for corner in np.ndindex(2, 2, 2):
        i, j, k = np.moveaxis(cell + corner, -1, 0)
        weight = np.prod(1 - abs(place - cell - corner), axis=-1, keepdims=True)
        values += weight * field[k.clip(0, len(snapshot.z) - 1), j % len(snapshot.y), i % len(snapshot.x)]
    return values


def trace(snapshot: Snapshot, feet: Array) -> Array:
    """The lines from points on the lower wall, as [step, line, (x, y, z)]. Bz is positive throughout."""
    field = snapshot["B"]
    rise = field / field[..., 2:] * (snapshot.z[-1] - snapshot.z[0]) / STEPS
    path = [feet]
    for _ in range(STEPS):
        middle = path[-1] + interpolate(snapshot, rise, path[-1]) / 2
        path.append(path[-1] + interpolate(snapshot, rise, middle))
    return np.array(path)


def bundle(snapshot: Snapshot, x: float, y: float) -> Array:
    angles = np.linspace(0, 2 * np.pi, 14, endpoint=False)
    return trace(snapshot, np.column_stack([x + RADIUS * np.cos(angles), y + RADIUS * np.sin(angles),
                                            np.full_like(angles, snapshot.z[0])]))


def draw_lines(axes: Any, bundles: dict[str, Array]) -> None:
    """In short pieces, which Matplotlib sorts by depth, so that the bundles pass behind each other."""
    pieces, shades = [], []
    for colour, paths in bundles.items():
        for number in range(paths.shape[1]):
            light = 0.85 + 0.15 * np.cos(2 * np.pi * number / paths.shape[1])
            for step in range(0, STEPS, 2):
                pieces.append(paths[step:step + 3, number])
                shades.append(light * np.array(colors.to_rgb(colour)))
    azimuth, elevation = np.radians([axes.azim, axes.elev])
    eye = np.array([np.cos(azimuth), np.sin(azimuth), np.tan(elevation) / 4])
    order = np.argsort(np.mean(pieces, axis=1) @ eye)
    axes.add_collection(Line3DCollection(np.array(pieces)[order], colors=np.array(shades)[order],
                                         linewidths=1.1, capstyle="round"))


def draw(snapshot: Snapshot) -> Figure:
    bundles = {colour: bundle(snapshot, *centre) for colour, centre in BUNDLES.items()}
    figure = Figure(figsize=(10, 5.4))
    left: Any = figure.add_axes((-0.02, 0.08, 0.5, 0.84), projection="3d", elev=16, azim=-72)
    draw_lines(left, bundles)
    ticks = (-0.5, 0, 0.5)
    left.set(xlim=(-0.6, 0.6), ylim=(-0.6, 0.6), zlim=snapshot.z[[0, -1]], xticks=ticks, yticks=ticks,
             xlabel="x", ylabel="y", zlabel="z")
    left.set_box_aspect((1, 1, 1.6))
    left.grid(False)
    figure.text(0.24, 0.94, "Field lines, coloured by their lower feet", ha="center", size="large")

    middle = len(snapshot.z) // 2
    field = snapshot["B"][middle]
    current = np.stack([snapshot[f"current_{axis}"][middle] for axis in "xyz"], axis=-1)
    along = (current * field).sum(axis=-1) / np.linalg.norm(field, axis=-1)
    right = figure.add_axes((0.51, 0.1, 0.46, 0.79))
    image = right.pcolormesh(snapshot.x, snapshot.y, along, shading="gouraud", cmap="RdBu_r",
                             norm=colors.CenteredNorm())
    for colour, paths in bundles.items():
        right.plot(*paths[STEPS // 2, :, :2].T, "o", color=colour, markersize=3.5, markeredgecolor="white",
                   markeredgewidth=0.4)
    right.set(xlabel="x", ylabel="y", aspect="equal", xticks=ticks, yticks=ticks,
              title=f"Current along the field at z = {snapshot.z[middle]:g}, t = {snapshot.time:g}")
    figure.colorbar(image, shrink=0.85, label="J·B / |B|")
    return figure


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("run", help="the output folder")
    parser.add_argument("-o", "--output", default="braided_loop.png", help="default: %(default)s")
    options = parser.parse_args(arguments)
    draw(open_run(options.run)[-1]).savefig(options.output, dpi=110)
    print(options.output)
    return 0


if __name__ == "__main__":
    run_command("braided_loop", main)
