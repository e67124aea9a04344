"""The problems of inputs/geometry."""
from __future__ import annotations

from functools import partial

import numpy as np

from fvfeec import Run, reference

from .lab import Lab, effort, required
from .physics import Answer, Case, judge, peak, run_case

case = partial(Case, folder="geometry")


def shock_radius(run: Run) -> float:
    """Where the density falls through half of its peak."""
    rho, radii = run[-1]["rho"].ravel(), run[-1].x
    outer = slice(int(np.argmax(rho)), None)
    return float(np.interp(-rho.max() / 2, -np.minimum.accumulate(rho[outer]), radii[outer]))


def curved_grids(lab: Lab) -> None:
    """Cylindrical and spherical grids: Couette and Taylor, a pinch, the MRI, Sedov's blast, Parker's wind"""
    judge(lab, case("couette", [Answer("error", 0, 1e-3)]),
          case("taylor_vortices", [Answer("critical_Re", 68.19, 0.01)]),
          case("gold_hoyle", [Answer("error", 0, 0.01, peak)], most_steps=200),
          case("mri", [Answer("growth", 0.3888, 0.02)],
               options={"t_end": 20, **({} if lab.full else {"grid": (48, 1, 96)})}),
          case("parker", [Answer("far_ux", 2.456704, 0.01)]))
    blast = run_case(lab, case("sedov", []))
    lab.table(("Problem", "Steps", "Retries", "Radius"), [("sedov", *effort(blast), shock_radius(blast))])
    lab.check("sedov, relative error of the radius", abs(shock_radius(blast) / 1.033 - 1), 0.02)


def jump_places(run: Run) -> list[float]:
    """Of Brio and Wu's compound wave, contact and slow shock: where each has made half of its jump."""
    last = run[-1]

    def place(name: str, start: float, end: float) -> float:
        within = (last.x > start) & (last.x < end)
        values = last[name].ravel()[within]
        return float(np.interp(0.5, np.maximum.accumulate((values - values[0]) / (values[-1] - values[0])),
                               last.x[within]))

    return [place("by", -0.05, 0), place("rho", 0.03, 0.1), place("by", 0.1, 0.2)]


def stretched_grids(lab: Lab) -> None:
    """Stretched grids: Shercliff's duct, the stiff vortex, and Brio and Wu's tube"""
    ducts = [case("shercliff", [Answer("flow_rate", 7.680e-3, 0.015)], most_steps=2000)]
    if lab.full:
        ducts.append(case("shercliff", [Answer("flow_rate", 7.902e-4, 0.015)], options={"let_Ha": 5000},
                          variant="Ha_5000"))
    judge(lab, *ducts)

    vortex = run_case(lab, case("stretched_vortex", []))
    for name, error in reference.vortex_errors(vortex).items():
        lab.check(f"stretched_vortex, error in {name}", error, 0.04)
    lab.check("stretched_vortex, steps", vortex.summary["steps"], 700)

    stretched = jump_places(run_case(lab, case("stretched_brio_wu", [])))
    even = jump_places(required(lab.run("brio_wu", "tubes/brio_wu", {"grid": 600, "domain": (-0.5, 0.5)})))
    lab.table(("Wave", "Speed on stretched cells", "On even cells as wide as those at the shock"),
              ((wave, f"{10 * one:.4f}", f"{10 * other:.4f}")
               for wave, one, other in zip(("compound", "contact", "slow shock"), stretched, even)))
    lab.check("Largest difference of those speeds", 10 * max(abs(np.subtract(stretched, even))), 0.015)


def mapped_waves(lab: Lab) -> None:
    """The order of a smooth wave on a stretched, a cylindrical and a spherical grid"""
    rows, orders = [], []
    for wave in ("stretched", "cylindrical", "spherical"):
        runs = [run_case(lab, case(f"{wave}_wave", [], options={"let_n": n}, variant=str(n)))
                for n in (32, 64, 128)]
        for name in runs[0].summary["errors"]:
            errors = [run.summary["errors"][name]["l2"] for run in runs]
            orders.append(float(np.log2(errors[0] / errors[2]) / 2))
            rows.append((wave, name, *(f"{error:.2e}" for error in errors), f"{orders[-1]:.2f}"))
    lab.table(("Grid", "Variable", "L2 error on 32 cells", "64", "128", "Order"), rows)
    lab.check("Least order", min(orders), at_least=1.8)
