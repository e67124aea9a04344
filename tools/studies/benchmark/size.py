"""Rows on large grids: memory, two ranks, set-up and output."""
from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Iterator

from .bench import Bench, Result, Sample
from .solves import cube, stiff_vortex_3d


def memory(bench: Bench) -> Iterator[Result]:
    """Peak memory on 128^3, summed over the ranks, with set-up and output"""
    n = bench.cells(128)
    for name, problem, options, ranks in (("Orszag-Tang", "orszag_tang_3d", cube(n), 1),
                                          ("Orszag-Tang on 2 ranks", "orszag_tang_3d", cube(n), 2),
                                          ("viscous Orszag-Tang", "orszag_tang_viscous_3d", cube(n), 1),
                                          ("stiff vortex", "stiff_vortex", stiff_vortex_3d(n), 1)):
        peak = bench.run(problem, {**options, "max_steps": 2}, ranks).summary["peak_memory_bytes"]
        yield Result(f"{name}, {n}^3: bytes per cell", peak / n**3, at_most=600)


def two_ranks(bench: Bench) -> Iterator[Result]:
    """Parallel efficiency of two ranks on 128^3"""
    n = bench.cells(128)
    run = partial(bench.run, "orszag_tang_3d", {"grid": (n, n, n), "max_steps": 8})

    def halves() -> Sample:
        """Two programs that share the memory, but send no message and never wait. Gives the slower."""
        half = partial(bench.run, "orszag_tang_3d",
                       {"grid": (n, n, n // 2), "domain": (0, 1, 0, 1, 0, 0.5), "let_k": "4*pi",
                        "max_steps": 8})
        with ThreadPoolExecutor(2) as pool:
            jobs = [pool.submit(half) for _ in range(2)]
        return max((job.result() for job in jobs), key=lambda sample: sample.seconds)

    one, two, apart = bench.fastest(partial(run, ranks=1), partial(run, ranks=2), halves)
    yield Result(f"Orszag-Tang {n}^3: zone-steps per second on one rank", one.rate)
    yield Result(f"Orszag-Tang {n}^3: efficiency of two ranks", two.rate / one.rate / 2, at_least=0.85)
    yield Result(f"Orszag-Tang {n}^3: that of two separate runs on its halves", apart.rate / one.rate)


def overhead(bench: Bench) -> Iterator[Result]:
    """Set-up, two snapshots and a checkpoint, for ten times the cells, less the start-up on a tiny grid"""
    def seconds(n: int) -> float:
        options = {"grid": (n, n, n), "t_end": 1e-6}
        samples = (bench.run("orszag_tang_3d", options) for _ in range(bench.repeats))
        return min(sample.wall_seconds - sample.seconds for sample in samples)

    few, many = (32, 69) if bench.quick else (64, 138)
    start_up = seconds(8)
    small, large = seconds(few) - start_up, seconds(many) - start_up
    yield Result("start-up on 8^3: seconds", start_up)
    yield Result(f"set-up and output on {few}^3: seconds", small)
    yield Result(f"set-up and output on {many}^3: seconds", large)
    yield Result("set-up and output: time for ten times the cells (about 10 is linear)", large / small)
