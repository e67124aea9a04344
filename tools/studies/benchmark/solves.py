"""Rows on the iterations of the linear solves."""
from __future__ import annotations

from typing import Iterator

from .bench import Bench, Result

STEPS = 10
# Gas cannot drift through a closed side.
NO_DRIFT = {"ux": "-y*g", "uy": "x*g"}


def cube(cells: int) -> dict[str, object]:
    return {"grid": (cells,) * 3}


def stiff_vortex_3d(cells: int) -> dict[str, object]:
    return {"let_n": cells, "grid": (cells,) * 3, "domain": (-5, 5) * 3,
            "rho": "1 + 9*exp(-(x - 1)^2 - y^2 - z^2)"}


def iterations(bench: Bench) -> Iterator[Result]:
    """The vortex at Mach 0.001 with a density contrast of 10, on 50^2 to 500^2"""
    for n in map(bench.cells, (50, 100, 150, 256, 500)):
        sample = bench.run("stiff_vortex", {"let_n": n, "max_steps": STEPS})
        for system in ("alfven", "acoustic"):
            yield Result(f"stiff vortex {n}^2: {system} iterations per stage, mean",
                         sample.iterations_per_stage(system), at_most=15)
        yield Result(f"stiff vortex {n}^2: ns per zone-step", 1e9 / sample.rate)


def boundaries(bench: Bench) -> Iterator[Result]:
    """The same vortex on 150^2, between each kind of boundary"""
    n = bench.cells(150)
    for kind in ("outflow", "fixed", "wall"):
        sample = bench.run("stiff_vortex",
                           {"let_n": n, "bc_x": kind, "bc_y": kind, "max_steps": STEPS, **NO_DRIFT})
        name = f"stiff vortex {n}^2, {kind}"
        yield Result(f"{name}: acoustic iterations per stage, mean", sample.iterations_per_stage("acoustic"),
                     at_most=15)
        yield Result(f"{name}: alfven iterations per stage, mean", sample.iterations_per_stage("alfven"))


def rank_counts(bench: Bench) -> Iterator[Result]:
    """The same vortex on 48^3 with fixed sides, the tied loop and the active region, on 1, 8 and 27 ranks"""
    n = bench.cells(48)
    vortex: dict[str, object] = {**stiff_vortex_3d(n), "bc_x": "fixed", "bc_y": "fixed", **NO_DRIFT}
    counts = (1, 2) if bench.quick else (1, 8, 27)
    for problem, options in (("stiff_vortex", vortex), ("speed/tied_loop", cube(n)),
                             ("speed/active_region", cube(n))):
        samples = [bench.run(problem, {**options, "max_steps": 3}, ranks) for ranks in counts]
        for system in ("alfven", "acoustic"):
            name = f"{problem.removeprefix('speed/')} {n}^3: {system} iterations"
            found = [sample.iterations_per_stage(system) for sample in samples]
            for ranks, mean in zip(counts, found):
                yield Result(f"{name} per stage on {ranks} ranks", mean,
                             at_most=15 if system == "acoustic" else None)
            yield Result(f"{name}, most over fewest on {counts} ranks", max(found) / min(found), at_most=1.2)


def force_free(bench: Bench) -> Iterator[Result]:
    """A strong sheared field with no mean, with the chosen preconditioner and the diagonal"""
    for n in map(bench.cells, (64, 128, 256)):
        for label, choice in (("chosen", None), ("diagonal", "jacobi")):
            sample = bench.run("force_free", {"let_n": n, "max_steps": STEPS, "alfven_pc_type": choice})
            name = f"force-free {n}^2, {label}"
            yield Result(f"{name}: alfven iterations per stage, mean", sample.iterations_per_stage("alfven"))
            yield Result(f"{name}: ns per zone-step", 1e9 / sample.rate)
