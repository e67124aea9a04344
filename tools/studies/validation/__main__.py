"""Runs the paper's experiments and published problems, and writes report.md with each result and its bound.

Runs are kept: the command continues where it was interrupted, and redraws without running again.
"""
from __future__ import annotations

import argparse
from pathlib import Path
from typing import Sequence

from fvfeec import FvfeecError, find_program

from ..common import ROOT, note, positive_integer, run_command, select
from . import cube, geometry, physics, planes, tubes, vortices, waves
from .lab import Lab

# Cheapest first.
EXPERIMENTS = {experiment.__name__: experiment for experiment in (
    tubes.rp0, tubes.rp1, tubes.rp2, tubes.high_mach, tubes.tubes, physics.sources, physics.onset,
    physics.diffusion, geometry.curved_grids, geometry.stretched_grids, geometry.mapped_waves,
    waves.helicity, planes.planes, physics.field_growth, vortices.drifting_vortex,
    waves.alfven_wave, planes.viscous_2d, planes.orszag_tang, planes.rotor, physics.taylor_green,
    physics.cavities, cube.viscous_3d, vortices.stationary_vortex)}


def make_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:19}{experiment.__doc__}" for name, experiment in EXPERIMENTS.items())
    parser = argparse.ArgumentParser(prog="tools/validate", description=__doc__,
                                     epilog=f"experiments:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("experiments", nargs="*", help="default: all")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--quick", action="store_true", help="small grids (the default)")
    size.add_argument("--full", action="store_true", help="the full sizes, up to 500² and 150³")
    parser.add_argument("--ranks", type=positive_integer, default=1, help="for the large runs (default: 1)")
    parser.add_argument("--rerun", action="store_true",
                        help="ignore kept runs, as after a change to the solver")
    parser.add_argument("--program", type=Path, help="default: $FVFEEC_PROGRAM, or build/fvfeec-mpi")
    parser.add_argument("--output", type=Path, metavar="DIR", help="default: output/validation/quick or full")
    return parser


def main(arguments: Sequence[str]) -> int:
    options = make_parser().parse_args(arguments)
    names, program = select(options.experiments, EXPERIMENTS), find_program(options.program)
    directory = options.output or ROOT / "output" / "validation" / ("full" if options.full else "quick")
    (directory / "pages").mkdir(parents=True, exist_ok=True)

    faults = []
    for name in names:
        note(f"{name}: {EXPERIMENTS[name].__doc__}")
        lab = Lab(name, directory, program, options.full, options.ranks, options.rerun)
        try:
            EXPERIMENTS[name](lab)
        except FvfeecError as error:
            lab.page.append(f"FAILED. {error}\n")
            lab.missed.append(str(error))
        faults += [f"{name}: {fault}" for fault in lab.missed]
        heading = f"## {EXPERIMENTS[name].__doc__} ({'full size' if options.full else 'quick'})\n"
        (directory / "pages" / f"{name}.md").write_text("\n".join([heading, *lab.page]), encoding="utf-8")
        pages = filter(Path.exists, (directory / "pages" / f"{known}.md" for known in EXPERIMENTS))
        report = "\n".join(["# Validation\n", *(page.read_text(encoding="utf-8") for page in pages)])
        (directory / "report.md").write_text(report, encoding="utf-8")

    print("\n".join([*faults, f"{len(faults)} checks missed. The report is {directory / 'report.md'}"]))
    return 1 if faults else 0


if __name__ == "__main__":
    run_command("validate", main)
