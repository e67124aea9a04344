"""Figures of a run. The `draw_` functions fill Matplotlib axes; the others make a whole figure."""
from __future__ import annotations

from pathlib import Path
from typing import Any, Mapping, Optional, Sequence, Tuple

import numpy as np
from matplotlib import animation, cm, colors
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import derived
from .arrays import AXES, Array, PathLike
from .errors import FvfeecError
from .plane import Plane
from .profiles import Profile
from .run import Run
from .section import Section
from .series import Series
from .snapshot import Snapshot

Limits = Optional[Tuple[float, float]]

HISTORY_COLUMNS = ("kinetic", "magnetic", "dt", "courant")
PROFILE_LINES = 12


def panels(count: int, columns: int = 3, size: tuple[float, float] = (4.6, 3.8),
           figure: Figure | None = None) -> tuple[Figure, list[Axes]]:
    """A figure with `count` axes, each of `size` inches, in rows of at most `columns`."""
    rows = -(-count // columns)
    columns = -(-count // rows)
    figure = figure or Figure(layout="constrained")
    figure.set_size_inches(size[0] * columns, size[1] * rows)
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def value_range(values: Array, name: str, log: bool = False) -> tuple[float, float]:
    """Of the values that can be drawn."""
    usable = values[np.isfinite(values) & (values > 0 if log else True)]
    if not usable.size:
        raise FvfeecError(f"'{name}' has no {'positive' if log else 'finite'} value to draw")
    return float(usable.min()), float(usable.max())


def draw_line(axes: Axes, section: Section, name: str, *, log: bool = False, limits: Limits = None,
              **style: Any) -> None:
    values = section[name]
    axes.plot(section.coordinates[0], values, **style)
    axes.set(xlabel=section.symbol(section.axes[0]), ylabel=name, yscale="log" if log else "linear")
    if limits and limits[0] < limits[1]:
        axes.set_ylim(*limits)


def draw_map(axes: Axes, section: Section, name: str, *, log: bool = False, limits: Limits = None,
             colormap: str | None = None) -> None:
    """Values of both signs get a diverging colour map that is centred on zero."""
    plane = Plane(section)
    values = plane.values(name)
    low, high = limits or value_range(values, name, log)
    signed = low < 0 < high
    if log and low <= 0:
        raise FvfeecError("the limits of a logarithmic scale must be positive")
    scale = (colors.LogNorm(low, high) if log else
             colors.CenteredNorm(halfrange=max(-low, high)) if signed and colormap is None else
             colors.Normalize(low, high))
    # A zero takes the lowest colour of a logarithmic scale. Only negative values are left blank.
    values = np.where(values == 0, low, values) if log else values
    style = {"norm": scale, "cmap": colormap or ("RdBu_r" if signed else "viridis")}
    if plane.geometry.is_mapped:
        image = axes.pcolormesh(*plane.tiles(values), rasterized=True, **style)
    else:
        extent = [edge for line in section.coordinates
                  for edge in (1.5 * line[0] - 0.5 * line[1], 1.5 * line[-1] - 0.5 * line[-2])]
        image = axes.imshow(values, origin="lower", extent=extent, **style)
    slenderness = np.ptp(axes.get_xlim()) / np.ptp(axes.get_ylim())
    is_to_scale = plane.is_polar or not any(map(plane.geometry.is_angle, plane.directions))
    axes.set(xlabel=plane.labels[0], ylabel=plane.labels[1],
             aspect="equal" if is_to_scale and 1 / 5 < slenderness < 5 else "auto")
    axes.figure.colorbar(image, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label=name)


def flux_function(section: Section) -> Array:
    """The A whose contours are the field lines of a 2D run: B = (dA/dy, -dA/dx) in the section's axes.

    On a curved grid it is the flux per unit of the third coordinate, such as R A_phi.
    """
    rows, columns = (line.size for line in section.coordinates[::-1])
    return _flux_on(Plane(section))[:rows, :columns]


def _flux_on(plane: Plane) -> Array:
    def integral(values: Array, line: Array) -> Array:
        steps = ((values[1:] + values[:-1]).T / 2 * np.diff(line)).T
        return np.concatenate([np.zeros_like(values[:1]), np.cumsum(steps, axis=0)])

    lengths = [plane.scale_factor(direction) for direction in range(3)]
    first, second = (plane.values("B" + AXES[d]) * lengths[d - 1] * lengths[d - 2] for d in plane.directions)
    along = integral(first, plane.lines[1])
    # Each column's constant is fitted to all rows, so that a current sheet in one of them leaves no streak.
    return np.asarray(along - along.mean(axis=0) - integral(second.mean(axis=0), plane.lines[0]))


def draw_field_lines(axes: Axes, section: Section, count: int = 20, color: str = "black") -> None:
    """True field lines in 2D; in a slice of a 3D run, lines along the part of B that lies in the slice."""
    view = axes.axis()
    plane = Plane(section)
    if min(section.snapshot.shape) > 1 or section.snapshot.cut_axis:
        field = plane.resampled_vector("B") if plane.geometry.is_mapped else (
            *(np.linspace(line[0], line[-1], line.size) for line in section.coordinates),
            *(section["B" + axis] for axis in section.axes))
        axes.streamplot(*field, color=color, linewidth=0.5, density=count / 25, arrowsize=0.5)
    elif np.ptp(flux := _flux_on(plane)) > 0:
        levels = np.linspace(flux.min(), flux.max(), count + 2)[1:-1]
        axes.contour(*plane.to_page(*plane.lines), flux, levels, colors=color, linewidths=0.5,
                     linestyles="solid", alpha=0.7)
    axes.axis(view)


def snapshot_figure(snapshot: Snapshot, names: Sequence[str] = ("rho",), *,
                    at: Mapping[str, float] | None = None, field_lines: int = 20, log: bool = False,
                    limits: Mapping[str, Limits] | None = None, colormap: str | None = None,
                    figure: Figure | None = None) -> Figure:
    """A line or a map of each name, whichever the snapshot and `at` leave."""
    section = Section(snapshot, at)
    figure, all_axes = panels(len(names), size=(5.4, 4.4), figure=figure)
    for axes, name in zip(all_axes, names):
        if len(section.axes) == 1:
            draw_line(axes, section, name, log=log, limits=(limits or {}).get(name))
            continue
        draw_map(axes, section, name, log=log, limits=(limits or {}).get(name), colormap=colormap)
        if field_lines > 0 and "B" in snapshot.names:
            draw_field_lines(axes, section, field_lines)
    figure.suptitle(section.title)
    return figure


def history_figure(run: Run, names: Sequence[str] = HISTORY_COLUMNS, *,
                   log: bool = False, figure: Figure | None = None) -> Figure:
    return _columns_figure(run.history, "the history", names, log, figure)


def probe_figure(run: Run, probe: str, names: Sequence[str] = (), *, log: bool = False,
                 figure: Figure | None = None) -> Figure:
    """The variables at a probe against time: by default, all that are not always zero."""
    columns = run.probe(probe)
    names = names or [name for name, values in columns.items()
                      if name != "time" and ((values if log else abs(values)) > 0).any()]
    figure = _columns_figure(columns, f"the probe {probe}", names, log, figure)
    figure.suptitle(f"probe {probe}")
    return figure


def _columns_figure(columns: Mapping[str, Array], owner: str, names: Sequence[str], log: bool,
                    figure: Figure | None) -> Figure:
    if unknown := [name for name in names if name not in columns]:
        raise FvfeecError(f"{owner} has no column '{unknown[0]}', only {', '.join(columns)}")
    figure, all_axes = panels(len(names), size=(4.6, 3.2), figure=figure)
    for axes, name in zip(all_axes, names):
        value_range(columns[name], name, log)
        axes.plot(columns["time"], columns[name])
        axes.set(xlabel="t", ylabel=name, yscale="log" if log else "linear")
    return figure


def draw_profile(axes: Axes, profile: Profile, index: int | None = None, *, log: bool = False,
                 limits: Limits = None, colormap: str | None = None) -> None:
    """The profile with this index, or else some from the first to the last, coloured by time."""
    count = profile.times.size
    if index is not None and not -count <= index < count:
        raise FvfeecError(f"{profile.path} has {count} times, so none is number {index}")
    value_range(profile.values if index is None else profile.values[index], profile.name, log)
    if index is not None or count == 1:
        axes.plot(profile.coordinates, profile.values[index or 0])
        axes.set_title(f"t = {profile.times[index or 0]:.4g}")
    else:
        first, last = float(profile.times[0]), float(profile.times[-1])
        scale = cm.ScalarMappable(colors.Normalize(first, last), colormap)
        for n in sorted({profile.index_at(time) for time in np.linspace(first, last, PROFILE_LINES)}):
            axes.plot(profile.coordinates, profile.values[n], color=scale.to_rgba(profile.times[n]))
        axes.figure.colorbar(scale, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label="t")
    axes.set(xlabel=profile.axis, ylabel=profile.name, yscale="log" if log else "linear")
    if limits:
        axes.set_ylim(*limits)


def profile_figure(run: Run, names: Sequence[str] = (), *, time: float | None = None,
                   index: int | None = None, figure: Figure | None = None, **style: Any) -> Figure:
    """A panel for each profile that is named, or else for all."""
    profiles = [run.profile(name) for name in names] or list(run.profiles.values())
    if not profiles:
        raise FvfeecError(f"{run.directory} has no profiles: -profile_x_NAME and its like write them")
    figure, all_axes = panels(len(profiles), size=(5.4, 4.0), figure=figure)
    for axes, profile in zip(all_axes, profiles):
        draw_profile(axes, profile, index if time is None else profile.index_at(time), **style)
    return figure


def spectrum_figure(snapshot: Snapshot, figure: Figure | None = None) -> Figure:
    spectrum = derived.spectrum(snapshot)
    names = [name for name in ("kinetic", "magnetic") if spectrum[name][1:].any()]
    if not names:
        raise FvfeecError(f"{snapshot.path} has a uniform flow and field, so there is no spectrum to draw")
    figure, (axes,) = panels(1, size=(5.4, 4.2), figure=figure)
    for name in names:
        axes.loglog(spectrum["k"][1:], spectrum[name][1:], label=name)
    axes.set(xlabel="k", ylabel="energy per volume in the shell", title=f"t = {snapshot.time:.4g}")
    axes.legend()
    return figure


def write_movie(run: Series, path: PathLike, names: Sequence[str] = ("rho",), *, fps: float = 10,
                dpi: float = 100, at: Mapping[str, float] | None = None, log: bool = False,
                limits: Mapping[str, Limits] | None = None, **style: Any) -> None:
    """A frame for each snapshot, all on one scale. A .gif needs nothing more; other formats need ffmpeg."""
    kind = "pillow" if Path(path).suffix.lower() == ".gif" else "ffmpeg"
    if not animation.writers.is_available(kind):
        raise FvfeecError(f"{path} needs ffmpeg, which is not installed: ask for a .gif")
    snapshots = list(run) or [run[0]]

    def whole_range(name: str) -> tuple[float, float]:
        values = (Section(snapshot, at)[name] for snapshot in snapshots)
        usable = (frame[np.isfinite(frame) & (frame > 0 if log else True)] for frame in values)
        extremes = [(frame.min(), frame.max()) for frame in usable if frame.size]
        return value_range(np.array(extremes), name, log)

    scales = {name: (limits or {}).get(name) or whole_range(name) for name in names}
    figure, _ = panels(len(names), size=(5.4, 4.4))
    writer = animation.writers[kind](fps=fps)
    with writer.saving(figure, str(path), dpi):
        for snapshot in snapshots:
            figure.clear()
            snapshot_figure(snapshot, names, at=at, log=log, limits=scales, figure=figure, **style)
            writer.grab_frame()
