"""What the tests of the numerics share."""
import re

import numpy as np

STAGES = 2
SCHEMES = ("imex", "theta")
UNKNOWNS = ("rho", "energy", "mx", "my", "mz", "bx", "by", "bz")


def tolerances(rtol):
    return {f"{system}_ksp_rtol": rtol for system in ("alfven", "acoustic", "resistive")}


TIGHT = tolerances(1e-13)


def choices(outcome, system):
    return re.findall(rf"{system} solver: (\w+) preconditioner", outcome.stdout)


def drift(history, column, scale=None):
    """The largest change of a total, relative to `scale` or to its first value."""
    values = history[column]
    return abs(values - values[0]).max() / (scale or abs(values[0]))


def assert_positive_and_conserved(history):
    assert history["min_p"].min() > 0 and history["min_rho"].min() > 0
    assert not history["floor_mass"].any() and not history["floor_energy"].any()
    assert drift(history, "mass") < 1e-13
    assert drift(history, "energy") < 1e-13
    most_momentum = np.sqrt(2 * history["mass"][0] * history["energy"][0])
    for axis in "xyz":
        assert drift(history, f"momentum_{axis}", most_momentum) < 1e-13


def orders(errors):
    """The orders of convergence between errors on grids, or at steps, that halve."""
    return np.log2(np.divide(errors[:-1], errors[1:]))


def error(run, name, norm="l2"):
    return run.summary["errors"][name][norm]


def difference(first, second):
    """The largest difference between the final states of two runs."""
    return max(abs(first.checkpoint[name] - second.checkpoint[name]).max() for name in UNKNOWNS)


def line(snapshot, name):
    return snapshot[name][0, 0]


def speed(snapshot):
    return np.linalg.norm(snapshot["u"], axis=-1)


def variation(values):
    """The total variation, which ringing adds to."""
    return abs(np.diff(values)).sum()


def overshoot(values, low, high):
    """How far values leave the range of a jump, as a part of it."""
    return max(low - values.min(), values.max() - high, 0) / (high - low)


def closed_integral(values):
    """The sum over a plane with sides all round, whose nodes have half cells."""
    for _ in range(2):
        values = values.sum(axis=-1) - (values[..., 0] + values[..., -1]) / 2
    return values.item()
