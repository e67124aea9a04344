"""The problems of inputs/physics. Each run measures its own result, which is only read and judged here."""
from __future__ import annotations

import math
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Sequence

import numpy as np

from fvfeec import Run
from fvfeec.arrays import Array

from ..common import input_file
from .lab import Lab, Options, effort, required


def last(values: Array) -> float:
    return float(values[-1])


def peak(values: Array) -> float:
    """Step 0 has no rates."""
    return float(np.max(values[1:]))


def least(values: Array) -> float:
    return float(np.min(values))


@dataclass(frozen=True)
class Answer:
    """A column of the history, and how far it may be from the right value: relatively, unless that is 0."""
    column: str
    right: float
    tolerance: float
    read: Callable[[Array], float] = last

    def measured(self, run: Run) -> float:
        return self.read(run.history[self.column])

    def error(self, run: Run) -> float:
        return abs(self.measured(run) - self.right) / (abs(self.right) or 1)


@dataclass(frozen=True)
class Case:
    problem: str
    answers: Sequence[Answer]
    most_steps: int | None = None
    options: Options = field(default_factory=dict)
    variant: str = ""
    parallel: bool = False
    folder: str = "physics"

    @property
    def name(self) -> str:
        return f"{self.problem}_{self.variant}" if self.variant else self.problem


def cells(run: Run) -> str:
    return "×".join(count for count in str(run.options["grid"]).split(",") if count != "1")


def included_words(path: Path) -> list[str]:
    """Of the files that an options file names with -options_file, and those that they name."""
    def words(file: Path) -> list[str]:
        return [word for line in file.read_text().splitlines() for word in line.partition("#")[0].split()]

    own = words(path)
    files = [path.parent / name for option, name in zip(own, own[1:]) if option == "-options_file"]
    return [word for file in files for word in (*words(file), *included_words(file))]


def run_case(lab: Lab, case: Case) -> Run:
    """The lab knows a kept run by its own file alone, so the folder's name stands for the included ones."""
    problem = f"{case.folder}/{case.problem}"
    included = " ".join(included_words(input_file(problem)))
    name = f"{case.name}_{zlib.crc32(included.encode()):08x}" if included else case.name
    return required(lab.run(name, problem, case.options, parallel=case.parallel))


def judge(lab: Lab, *cases: Case) -> None:
    runs = [(case, run_case(lab, case)) for case in cases]
    lab.table(("Problem", "Cells", "Steps", "Retries", "Column", "Right", "Measured"),
              ((case.name, cells(run), *effort(run), answer.column, f"{answer.right:g}",
                f"{answer.measured(run):.7g}") for case, run in runs for answer in case.answers))
    for case, run in runs:
        for answer in case.answers:
            measure = f"relative error of {answer.column}" if answer.right else f"|{answer.column}|"
            lab.check(f"{case.name}, {measure}", answer.error(run), answer.tolerance)
        if case.most_steps:
            lab.check(f"{case.name}, steps", run.summary["steps"], case.most_steps)


def sources(lab: Lab) -> None:
    """Stiff cooling, the inertial oscillation and an isothermal shock"""
    judge(lab, Case("stiff_cooling", [Answer("error", 0, 1e-6)], most_steps=400),
          Case("inertial", [Answer("error", 0, 5e-3, peak)]),
          Case("inertial", [Answer("error", 0, 1e-4, peak)], options={"dt_max": 0.005}, variant="short_step"),
          Case("isothermal_shock", [Answer("compression", 25, 1e-3), Answer("shock_speed", 0.2, 1e-3)]))


def onset(lab: Lab) -> None:
    """The onset of convection: in a polytrope, and between plates with a field or rotation"""
    def benard(problem: str, critical: float, variant: str = "", **options: float) -> Case:
        return Case(problem, [Answer("critical_Ra", critical, 0.01)], options=options, variant=variant)

    cases = [Case("polytrope", [Answer("growth", 0, 0.002)], most_steps=1000), benard("benard", 1707.76),
             benard("benard_field", 3757.2), benard("benard_rotating", 4712.0)]
    if lab.full:
        cases += [benard("benard_field", 17102.8, "Q_1000",
                         let_Q=1000, let_k=5.814, let_Ra=17103, let_slope=0.3205),
                  benard("benard_rotating", 2151.3, "Ta_1000",
                         let_Ta=1000, let_k=3.485, let_Ra=2151, let_slope=0.3465)]
    judge(lab, *cases)


def diffusion(lab: Lab) -> None:
    """Implicit viscosity and conduction: decaying waves, Spitzer's law, and conduction along the field"""
    waves = [Answer(column, math.exp(-1), 0.01) for column in ("density_wave", "shear_wave")]
    judge(lab, Case("diffusing_waves", waves, most_steps=10),
          Case("spitzer", [Answer("error", 0, 0.002)]),
          Case("sovinec", [Answer("centre", 1, 0.03)], most_steps=500),
          Case("ring", [Answer("error", 0, 0.008), Answer("least_T", 10, 1e-4, least)], most_steps=400))


def field_growth(lab: Lab) -> None:
    """Growth rates of the field: slab tearing and the Roberts dynamo"""
    judge(lab, Case("slab_tearing", [Answer("growth", 0.015506, 0.05)], most_steps=1000),
          Case("roberts_dynamo", [Answer("growth", 0.1005, 0.03)], parallel=lab.full,
               options={} if lab.full else {"grid": (16, 16, 16)}))


def cavities(lab: Lab) -> None:
    """The heated cavity at Ra = 1e6, with a constant viscosity and with Sutherland's"""
    options: Options = {} if lab.full else {"grid": (32, 32), "t_end": 3}
    of_nusselt, of_pressure = (0.01, 0.01) if lab.full else (0.2, 0.08)
    if not lab.full:
        lab.page.append("The quick runs do not resolve the layers at the walls, and end before they are "
                        "steady. Their bounds, 20% and 8%, catch only gross faults.\n")
    judge(lab, *(Case(problem, [Answer("nusselt", nusselt, of_nusselt),
                                Answer("pressure", pressure, of_pressure)],
                      options=options, parallel=lab.full)
                 for problem, nusselt, pressure in (("heated_cavity", 8.85978, 0.856338),
                                                    ("sutherland_cavity", 8.6866, 0.924487))))


def taylor_green(lab: Lab) -> None:
    """The peak of dissipation in the Taylor-Green vortex at Re = 1600"""
    if not lab.full:
        lab.page.append("The quick run does not resolve the small eddies. Its bound, 20%, catches only gross "
                        "faults.\n")
    judge(lab, Case("taylor_green", [Answer("dissipation", 0.012849, 0.05 if lab.full else 0.2, peak)],
                    options={} if lab.full else {"grid": (24, 24, 24)}, parallel=lab.full))
