"""Draws a run of fvfeec: a snapshot or slice, the history, a probe, profiles, a spectrum, or a movie."""
from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Sequence

import matplotlib
from matplotlib.figure import Figure

from . import derived, plot
from .errors import FvfeecError
from .run import Run
from .series import Series
from .snapshot import Snapshot

EXAMPLES = f"""\
names:
  rho, p, a passive scalar, {', '.join(derived.SCALARS)};
  u, B, {', '.join(derived.VECTORS)} for their magnitudes; ux, Bz, current_z, ... for components

examples:
  %(prog)s output/orszag_tang rho current_z --time 3
  %(prog)s output/orszag_tang p --at y=1.96
  %(prog)s output/orszag_tang --history kinetic magnetic
  %(prog)s output/orszag_tang mach --movie
  %(prog)s output/convection --probe centre T uz
  %(prog)s output/convection --profile flux
  %(prog)s output/convection --slice mid temperature --movie
"""


def place(text: str) -> tuple[str, float]:
    axis, _, value = text.partition("=")
    return axis.strip(), float(value)


def positive(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise ValueError(text)
    return float(text)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fvfeec-plot", description=__doc__, epilog=EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("run", type=Path, help="an output folder, or one snapshot file")
    parser.add_argument("names", nargs="*", help="what to draw, one panel each (default: rho)")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--history", action="store_true", help="the names are columns of history.csv")
    kind.add_argument("--probe", metavar="NAME", help="the names are variables at this probe (default: all)")
    kind.add_argument("--profile", action="store_true", help="the names are profiles (default: all)")
    kind.add_argument("--spectrum", action="store_true", help="kinetic and magnetic energy by wave number")
    kind.add_argument("--movie", action="store_true", help="every snapshot, as .gif or (with ffmpeg) .mp4")
    parser.add_argument("--slice", metavar="NAME", help="this slice's files in place of the snapshots")
    when = parser.add_mutually_exclusive_group()
    when.add_argument("--time", type=float, help="the snapshot nearest to this time (default: the last)")
    when.add_argument("--index", type=int, help="the snapshot with this number")
    parser.add_argument("--at", type=place, action="append", default=[], metavar="AXIS=VALUE",
                        help="cut here; give it twice for a line through a 3D run")
    parser.add_argument("--log", action="store_true", help="a logarithmic scale")
    parser.add_argument("--limits", type=float, nargs=2, metavar=("LOW", "HIGH"), help="the range of values")
    parser.add_argument("--colormap", metavar="NAME", help="one of Matplotlib's")
    parser.add_argument("--field-lines", type=int, default=20, metavar="N", help="0 for none (default: 20)")
    parser.add_argument("--fps", type=positive, default=10, help="frames per second (default: 10)")
    parser.add_argument("--dpi", type=positive, default=130, help="pixels per inch (default: 130)")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE",
                        help="its ending gives the format (default: RUN_NAMES.png, in the current folder)")
    return parser


def check(options: argparse.Namespace) -> None:
    if options.colormap is not None and options.colormap not in matplotlib.colormaps:
        raise FvfeecError(f"Matplotlib has no colour map '{options.colormap}'")
    if options.limits and not options.limits[0] < options.limits[1]:
        raise FvfeecError("--limits needs LOW below HIGH")
    in_time = options.history or options.probe is not None
    if (in_time or options.movie) and (options.time, options.index) != (None, None):
        raise FvfeecError("--time and --index choose a snapshot, but --history, --probe and --movie show all "
                          "times")
    if options.slice is not None and (in_time or options.profile):
        raise FvfeecError("--slice does not go with --history, --probe or --profile")
    if options.profile and options.at:
        raise FvfeecError("--at is for snapshots and movies: a profile is a mean over planes")
    if (in_time or options.spectrum) and (options.at or options.limits or options.colormap):
        raise FvfeecError("--at, --limits and --colormap are for snapshots and movies")
    if options.spectrum and options.names:
        raise FvfeecError("--spectrum shows the kinetic and the magnetic energy, and takes no names")


def chosen_series(options: argparse.Namespace) -> Series:
    run = Run(options.run)
    return run if options.slice is None else run.slice(options.slice)


def chosen_snapshot(options: argparse.Namespace) -> Snapshot:
    if options.run.is_file() and options.slice is None:
        return Snapshot(options.run)
    run = chosen_series(options)
    if options.time is not None:
        return run.at(options.time)
    return run[-1 if options.index is None else options.index]


def subject_of(options: argparse.Namespace) -> str:
    """The part of the picture's name that says what it shows."""
    if options.history:
        return "history"
    if options.probe is not None:
        return f"probe_{options.probe}"
    if options.profile:
        return "_".join(["profile", *options.names])
    shown = "spectrum" if options.spectrum else "_".join(options.names or ["rho"])
    return shown if options.slice is None else f"{options.slice}_{shown}"


def draw(options: argparse.Namespace) -> Path:
    names = options.names or ["rho"]
    subject = subject_of(options)
    stem = options.run.stem if options.run.is_file() else options.run.resolve().name
    output: Path = options.output or Path(f"{stem}_{subject}.{'gif' if options.movie else 'png'}")
    style = {"at": dict(options.at), "log": options.log, "limits": dict.fromkeys(names, options.limits),
             "colormap": options.colormap, "field_lines": options.field_lines}
    if options.movie:
        plot.write_movie(chosen_series(options), output, names, fps=options.fps, dpi=options.dpi, **style)
        return output
    if output.suffix[1:].lower() not in (formats := Figure().canvas.get_supported_filetypes()):
        raise FvfeecError(f"{output} must end in one of {', '.join(formats)}")
    if options.history:
        run = Run(options.run)
        figure = plot.history_figure(run, options.names or run.own_columns or plot.HISTORY_COLUMNS,
                                     log=options.log)
    elif options.probe is not None:
        figure = plot.probe_figure(Run(options.run), options.probe, options.names, log=options.log)
    elif options.profile:
        figure = plot.profile_figure(Run(options.run), options.names, time=options.time, index=options.index,
                                     log=options.log, limits=options.limits, colormap=options.colormap)
    elif options.spectrum:
        figure = plot.spectrum_figure(chosen_snapshot(options))
    else:
        figure = plot.snapshot_figure(chosen_snapshot(options), names, **style)
    figure.savefig(output, dpi=options.dpi)
    return output


def main(arguments: Sequence[str] | None = None) -> int:
    options = make_parser().parse_intermixed_args(arguments)
    try:
        check(options)
        print(draw(options))
    except (FvfeecError, OSError) as error:
        print(f"fvfeec-plot: {error}", file=sys.stderr)
        return 2 if isinstance(error, FvfeecError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
