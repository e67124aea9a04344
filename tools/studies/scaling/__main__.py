"""Submits a scaling study to SLURM, or runs it here, and makes its table and efficiency plot."""
from __future__ import annotations

import argparse
import shlex
import shutil
from pathlib import Path
from typing import Sequence

from fvfeec import FvfeecError, find_program

from ..common import ROOT, input_file, parse_with_solver_words, positive_integer, run_command
from .report import report
from .study import Study

EXAMPLES = """\
Words after -- go to the solver. FVFEEC_LAUNCHER replaces mpirun, for example by "srun --mpi=pmix".

examples:
  tools/scaling strong --local --ranks 1,2,4 --grid 64,64,64
  tools/scaling weak --ranks 1,8,64,512 --sbatch="--partition=short --account=plasma"
  tools/scaling report output/weak_scaling
"""


def integers(text: str) -> list[int]:
    return [positive_integer(word) for word in text.split(",")]


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tools/scaling", description=__doc__, epilog=EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    for kind, meaning, cells in (("strong", "the whole grid", 128), ("weak", "the grid of one rank", 64)):
        study = commands.add_parser(kind, help=f"a study in which {meaning} stays the same", epilog=EXAMPLES,
                                    formatter_class=argparse.RawDescriptionHelpFormatter)
        study.add_argument("--ranks", type=integers, required=True, metavar="N,N,...")
        study.add_argument("--input", type=Path, default=input_file("orszag_tang_3d"), metavar="FILE",
                           help="the options file (default: inputs/orszag_tang_3d.opts)")
        study.add_argument("--grid", type=integers, default=[cells] * 3, metavar="NX[,NY[,NZ]]",
                           help=f"{meaning} (default: {cells},{cells},{cells})")
        study.add_argument("--steps", type=positive_integer, default=20, help="default: 20")
        study.add_argument("--output", type=Path, default=ROOT / "output" / f"{kind}_scaling", metavar="DIR",
                           help=f"a new folder (default: output/{kind}_scaling)")
        study.add_argument("--program", type=Path, help="default: $FVFEEC_PROGRAM, or build/fvfeec-mpi")
        where = study.add_mutually_exclusive_group()
        where.add_argument("--local", action="store_true", help="run here with mpirun, not under SLURM")
        where.add_argument("--sbatch", type=shlex.split, default=[], metavar="OPTIONS",
                           help='for every job, written with "=": --sbatch="--time=10"')
        study.add_argument("--wait", action="store_true", help="wait for the jobs, and print the table")
    commands.add_parser("report", help="make the table and the plot again").add_argument("study", type=Path)
    return parser


def main(arguments: Sequence[str]) -> int:
    options, words = parse_with_solver_words(make_parser(), arguments)
    if options.command == "report":
        return report(options.study)
    if not options.local and not shutil.which("sbatch"):
        raise FvfeecError("there is no sbatch here: add --local to run the study with mpirun")
    study = Study(options.command, options.output.absolute(), sorted(set(options.ranks)),
                  ",".join(map(str, options.grid)), find_program(options.program), options.input,
                  ["-max_steps", str(options.steps), *words])
    study.prepare()
    if options.local:
        study.run_here()
    else:
        study.submit(options.sbatch, options.wait)
        if not options.wait:
            print(f"When the jobs have run, {study.directory} will hold scaling.md and scaling.png.")
            return 0
    return report(study.directory)


if __name__ == "__main__":
    run_command("scaling", main)
