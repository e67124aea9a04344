"""Measures speed, iterations and memory, on one core unless a row says otherwise. Keep the machine idle."""
from __future__ import annotations

import argparse
import json
import platform
import re
from pathlib import Path
from typing import Any, Sequence

from fvfeec import FvfeecError, find_program
from fvfeec.program import available_cores, execute

from ..common import (ROOT, cell_text, markdown_table, note, parse_with_solver_words, positive_integer,
                      run_command, select)
from . import model, size, solves, speed
from .bench import Bench

ROWS = {row.__name__: row for row in (
    speed.bandwidth, speed.stiff, speed.structured, speed.stiff_grids, speed.mach_numbers,
    speed.sonic_2d, speed.sonic_3d,
    solves.iterations, solves.boundaries, solves.rank_counts, solves.force_free,
    size.memory, size.two_ranks, size.overhead, model.many_ranks)}


def make_parser() -> argparse.ArgumentParser:
    rows = "\n".join(f"  {name:14}{row.__doc__}" for name, row in ROWS.items())
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__,
                                     epilog=f"rows:\n{rows}\n\nWords after -- go to every run of the solver.",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", help="default: all")
    parser.add_argument("--athena", type=Path, metavar="BINARY",
                        help="an Athena++ configured with --prob orszag_tang -b --flux hlld, to time in turn")
    parser.add_argument("--program", type=Path, help="default: $FVFEEC_PROGRAM, or build/fvfeec-mpi")
    parser.add_argument("--repeats", type=positive_integer, help="a time is the best of so many (default: 3)")
    parser.add_argument("--quick", action="store_true", help="small grids, to try the command; no targets")
    parser.add_argument("--output", type=Path, default=ROOT / "output" / "benchmark", metavar="DIR",
                        help="for results.md and results.json (default: output/benchmark)")
    return parser


def processor() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return model[1] if model else platform.machine()


def main(arguments: Sequence[str]) -> int:
    options, words = parse_with_solver_words(make_parser(), arguments)
    names = select(options.rows, ROWS)
    if options.athena and not options.athena.is_file():
        raise FvfeecError(f"there is no file {options.athena}")
    bench = Bench(find_program(options.program), options.athena, options.output,
                  options.repeats or (1 if options.quick else 3), options.quick, words)
    options.output.mkdir(parents=True, exist_ok=True)

    results: list[dict[str, Any]] = []
    failures = {}
    for name in names:
        note(f"{name}: {ROWS[name].__doc__}")
        try:
            for result in ROWS[name](bench):
                note(f"  {result.measure}: {cell_text(result.value)}")
                target, met = ("", None) if bench.quick else (result.target, result.met)
                results.append({"row": name, "measure": result.measure, "value": result.value,
                                "target": target, "met": met})
        except FvfeecError as error:
            note(f"  failed: {error}")
            failures[name] = str(error)

    verdict = {True: "met", False: "MISSED", None: ""}
    table = markdown_table(("Measure", "Value", "Target", ""),
                           ((r["measure"], r["value"], r["target"], verdict[r["met"]]) for r in results))
    table += "".join(f"\n{name} failed: {reason}\n" for name, reason in failures.items())
    report = {"version": execute([str(bench.program), "-version"])[1].strip(), "processor": processor(),
              "cores": available_cores(), "repeats": bench.repeats, "quick": bench.quick,
              "solver_options": words, "results": results, "failures": failures}
    (options.output / "results.md").write_text(table)
    (options.output / "results.json").write_text(json.dumps(report, indent=1) + "\n")
    print(table, end="")
    return 1 if failures else 0


if __name__ == "__main__":
    run_command("benchmark", main)
