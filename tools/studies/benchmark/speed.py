"""Rows on the time that a step takes."""
from __future__ import annotations

import math
import timeit
from functools import partial
from typing import Iterator

import numpy as np

from fvfeec.reference import ATHENA_VORTEX

from .bench import Bench, Result

# The input, its cells along each axis, its dimensions, and how many times faster than Athena++ it should be.
STRUCTURED = (("sheared_field", 128, 2, 60), ("speed/layered_field", 128, 2, 20),
              ("speed/tied_loop", 48, 3, 20), ("speed/arcade", 128, 2, 15),
              ("speed/active_region", 48, 3, 15))
# Its largest, summed over the axes.
ATHENA_CFL = {2: 0.8, 3: 0.9}


def bandwidth(bench: Bench) -> Iterator[Result]:
    """One core's bandwidth for c = a + b, at 24 bytes a point, from the caches out to memory"""
    for megabytes in (0.4, 8, 96 if bench.quick else 768):
        a, b, c = np.ones((3, int(megabytes * 1e6 / 24)))
        passes = max(1, int(100 / megabytes))
        seconds = min(timeit.repeat(partial(np.add, a, b, out=c), number=passes, repeat=5)) / passes
        yield Result(f"bandwidth over {megabytes:g} MB of arrays, GB/s", 24 * a.size / seconds / 1e9)


def stiff(bench: Bench) -> Iterator[Result]:
    """The drifting vortex at Mach 0.01 in a strong guide field, against Athena++ on the same grid"""
    ours, athena = bench.fastest(partial(bench.run, "drifting_vortex", {}),
                                 bench.athena_run(64, 2, t_end=1 if bench.quick else 3))
    yield Result("vortex 64^2: stepping seconds", ours.seconds)
    yield Result("vortex 64^2: steps", ours.summary["steps"])
    yield Result("vortex 64^2: velocity error", ours.vortex_error, at_most=0.04)
    if athena:
        seconds = ATHENA_VORTEX[64, 10_000, 100]["steps"] * 64**2 / athena.rate
        yield Result("vortex 64^2: Athena++'s seconds, from its rate on 64^2 and its steps", seconds)
        yield Result("vortex 64^2: times faster than Athena++", seconds / ours.seconds, at_least=90)


def structured(bench: Bench) -> Iterator[Result]:
    """Vortices in sheared, layered and tied fields. Athena++'s steps follow from our Courant numbers"""
    for problem, cells, dimensions, target in STRUCTURED:
        n = bench.cells(cells)
        ours, athena = bench.fastest(partial(bench.run, problem, {"grid": (n,) * dimensions}),
                                     bench.athena_run(n, dimensions, max_steps=4_000_000 // n**dimensions))
        name = f"{problem.removeprefix('speed/')} {n}^{dimensions}"
        steps = float(ours.history["courant"].sum()) / ATHENA_CFL[dimensions]
        yield Result(f"{name}: steps", ours.summary["steps"])
        yield Result(f"{name}: stepping seconds", ours.seconds)
        yield Result(f"{name}: alfven iterations per stage, mean", ours.iterations_per_stage("alfven"))
        yield Result(f"{name}: an explicit code's steps at CFL {ATHENA_CFL[dimensions]}", steps)
        if athena:
            yield Result(f"{name}: times faster than Athena++, from those steps and its rate",
                         steps * n**dimensions / athena.rate / ours.seconds, at_least=target)


def stiff_grids(bench: Bench) -> Iterator[Result]:
    """The same vortex on larger grids, at its full time step from the start"""
    cases = [(bench.cells(cells), steps) for cells, steps in ((64, 200), (256, 40), (512, 20))]
    run = partial(bench.run, "drifting_vortex")
    samples = bench.fastest(*(partial(run, {"grid": (n, n), "dt": 2.8 / n, "max_steps": steps})
                              for n, steps in cases))
    for (n, _), sample in zip(cases, samples):
        yield Result(f"vortex {n}^2: ns per zone-step", 1e9 / sample.rate)
        if sample is not samples[0]:
            yield Result(f"vortex {n}^2: that over {cases[0][0]}^2's", samples[0].rate / sample.rate,
                         at_most=2)


def mach_numbers(bench: Bench) -> Iterator[Result]:
    """The vortex with no guide field at several Mach numbers, to find where an explicit code falls behind"""
    pressures = (1, 10_000) if bench.quick else (1, 4, 16, 100, 10_000)
    *samples, athena = bench.fastest(
        *(partial(bench.run, "drifting_vortex", {"let_p0": p0, "let_guide": 0}) for p0 in pressures),
        bench.athena_run(64, 2, t_end=1 if bench.quick else 3))
    for p0, sample in zip(pressures, samples):
        name = f"vortex 64^2 at Mach {math.sqrt(0.6 / p0):.2g}"
        yield Result(f"{name}: stepping seconds", sample.seconds)
        if athena:
            # An explicit code's number of steps is linear in the sound speed.
            known = [ATHENA_VORTEX[64, p, 0]["steps"] for p in (1, 10_000)]
            seconds = float(np.interp(math.sqrt(p0), (1, 100), known)) * 64**2 / athena.rate
            yield Result(f"{name}: times faster than Athena++", seconds / sample.seconds)


def _rates(name: str, ours: float, athena: float | None, target: float) -> Iterator[Result]:
    yield Result(f"{name}: zone-steps per second", ours)
    if athena:
        yield Result(f"{name}: Athena++'s", athena)
        yield Result(f"{name}: ours over Athena++'s", ours / athena, at_least=target)


def sonic_2d(bench: Bench) -> Iterator[Result]:
    """Orszag-Tang on 256^2 to t = 2, when shocks have formed"""
    n = bench.cells(256)
    ours, athena = bench.fastest(partial(bench.run, "orszag_tang", {"grid": (n, n), "t_end": 2}),
                                 bench.athena_run(n, 2, t_end=2 / (2 * math.pi)))
    yield from _rates(f"Orszag-Tang {n}^2", ours.rate, athena and athena.rate, 1.1)
    if athena:
        yield Result(f"Orszag-Tang {n}^2: our time to t = 2 over Athena++'s", ours.seconds / athena.seconds)


def sonic_3d(bench: Bench) -> Iterator[Result]:
    """Orszag-Tang: 40 steps on 64^3, and 20 on 128^3. Athena++ runs its 2D problem on those grids"""
    for cells, steps in ((64, 40), (128, 20)):
        n = bench.cells(cells)
        run = partial(bench.run, "orszag_tang_3d", {"grid": (n, n, n), "max_steps": steps})
        ours, athena = bench.fastest(run, bench.athena_run(n, 3, max_steps=steps))
        yield from _rates(f"Orszag-Tang {n}^3", ours.rate, athena and athena.rate, 0.8)
