"""Turns the summaries of a study into a table and an efficiency plot."""
from __future__ import annotations

import csv
import json
import re
from pathlib import Path
from typing import Any

from fvfeec import FvfeecError, Run
from fvfeec.plot import panels

from ..common import markdown_table
from .study import PLAN


def planned_runs(directory: Path) -> tuple[str, list[int]]:
    """The kind and the rank counts. Jobs that were submitted by hand have no plan, only their folders."""
    if not directory.is_dir():
        raise FvfeecError(f"there is no folder {directory}")
    names = (re.fullmatch(r"(strong|weak)_(\d+)", path.name) for path in directory.iterdir())
    runs = {(match[1], int(match[2])) for match in names if match}
    if (directory / PLAN).exists():
        plan = json.loads((directory / PLAN).read_text())
        runs |= {(plan["kind"], ranks) for ranks in plan["ranks"]}
    kinds = {kind for kind, _ in runs}
    if len(kinds) != 1:
        raise FvfeecError(f"{directory} must hold the runs of one study, as strong_N or as weak_N")
    return kinds.pop(), sorted(ranks for _, ranks in runs)


def measure(run: Run, ranks: int) -> dict[str, Any]:
    summary, history = run.summary, run.history
    steps = summary["steps"]
    if summary["status"] == "failed" or steps == 0:
        raise FvfeecError(f"the run {summary['status']} after {steps} steps: {summary['reason']}")
    if summary["ranks"] != ranks:
        raise FvfeecError(f"the launcher started {summary['ranks']} ranks together, not {ranks}")
    return {"ranks": ranks, "grid": run.options["grid"], "steps": steps,
            "seconds per step": summary["stepping_seconds"] / steps,
            "zone-steps per second": summary["zone_steps_per_second"],
            "iterations per step": float(sum(history[f"{system}_iterations"][1:].mean()
                                             for system in ("alfven", "acoustic", "resistive"))),
            "MB per rank": summary["peak_memory_bytes"] / ranks / 1e6}


def draw(rows: list[dict[str, Any]], kind: str, path: Path) -> None:
    ranks, rates, efficiency = ([row[key] for row in rows]
                                for key in ("ranks", "zone-steps per second", "efficiency"))
    figure, (left, right) = panels(2)
    left.loglog(ranks, [rates[0] * count / ranks[0] for count in ranks], "k:", label="ideal")
    left.loglog(ranks, rates, "o-", label="measured")
    left.set(ylabel="zone-steps per second")
    left.legend()
    right.semilogx(ranks, efficiency, "o-")
    right.axhline(1, color="black", linestyle=":")
    right.set(ylabel="parallel efficiency", ylim=(0, 1.1 * max(efficiency)))
    for axes in (left, right):
        axes.set(xlabel="ranks", xticks=ranks, xticklabels=map(str, ranks))
        axes.set_xticks([], minor=True)
    figure.suptitle(f"{kind.capitalize()} scaling")
    figure.savefig(path, dpi=120)


def report(directory: Path) -> int:
    """Efficiency is the speed per rank over that of the smallest run. Returns 1 if a run gave no timing."""
    kind, counts = planned_runs(directory)
    rows, gaps = [], []
    for ranks in counts:
        try:
            rows.append(measure(Run(directory / f"{kind}_{ranks}"), ranks))
        except FvfeecError as error:
            gaps.append(f"\nNo timing for {ranks} ranks: {error}. See the job's log, {kind}_{ranks}.log.\n")
    text = "".join(gaps)
    if rows:
        base = rows[0]["zone-steps per second"] / rows[0]["ranks"]
        for row in rows:
            row["efficiency"] = row["zone-steps per second"] / row["ranks"] / base
        text = markdown_table(list(rows[0]), (list(row.values()) for row in rows)) + text
        with open(directory / "scaling.csv", "w", newline="") as file:
            csv.writer(file).writerows([list(rows[0]), *(row.values() for row in rows)])
        draw(rows, kind, directory / "scaling.png")
    (directory / "scaling.md").write_text(text)
    print(text + (f"\nThe plot is {directory / 'scaling.png'}" if rows else ""))
    return 1 if gaps else 0
