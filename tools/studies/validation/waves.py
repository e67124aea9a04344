"""The Alfvén wave: convergence, and conservation of helicity."""
from __future__ import annotations

import math

import numpy as np

from fvfeec import Run
from fvfeec.arrays import Array
from fvfeec.plot import panels

from . import printed
from .lab import LINE_STYLES, Lab, Options, effort, legend_below, legend_label, required

NORMS = ("l1", "l2", "linf")


def wave_errors(run: Run, variable: str) -> list[float]:
    unit = math.sqrt(4 * math.pi) if variable.startswith("b") else 1
    return [unit * required(run).summary["errors"][variable][norm] for norm in NORMS]


def alfven_wave(lab: Lab) -> None:
    """The two convergence tables, each error with the paper's in brackets"""
    cells = printed.CELLS if lab.full else printed.CELLS[:2]
    figure, axes = panels(2)
    shares, orders = [], []
    for panel, (product, table) in zip(axes, printed.ERRORS.items()):
        runs = [lab.run(f"{product}_{n}", "paper/alfven_wave", {"grid": (n, n), "cross_product": product})
                for n in cells]
        rows = []
        for index, (variable, known) in enumerate(table.items()):
            ours, paper = np.array([wave_errors(run, variable) for run in runs]), np.array(known[:len(cells)])
            order, paper_order = (np.log2(errors[:-1, 1] / errors[1:, 1]) for errors in (ours, paper))
            for row, n in enumerate(cells):
                rows.append((variable if row == 0 else "", n,
                             *(f"{a:.2e} ({b:.2e})" for a, b in zip(ours[row], paper[row])),
                             f"{order[row - 1]:.2f} ({paper_order[row - 1]:.2f})" if row else ""))
            if variable in ("ux", "bx"):
                shares += list(ours[:, 1] / paper[:, 1])
                orders += list(order)
            panel.loglog(cells, ours[:, 1], "-", color=f"C{index}", label=variable)
            panel.loglog(cells, paper[:, 1], "x", color=f"C{index}")
        panel.set(xlabel="cells", ylabel="L2 error (crosses: the paper's)", title=f"{product} cross product",
                  xticks=cells, xticklabels=map(str, cells))
        panel.set_xticks([], minor=True)
        lab.page.append(f"With the {product} cross product:\n")
        lab.table(("", "Cells", "L1", "L2", "L∞", "Order of L2"), rows)
    axes[0].legend()
    lab.figure(figure)
    lab.check("Least L2 error of ux and bx over the paper's", min(shares), at_least=0.8)
    lab.check("Largest L2 error of ux and bx over the paper's", max(shares), 1.02)
    lab.check("Least order of those", min(orders), at_least=1.85)


def drift(run: Run, column: str) -> Array:
    values = run.history[column]
    return np.asarray(abs(values - values[0]))


def helicity(lab: Lab) -> None:
    """Helicity and magnetic energy under each cross product, Sb = 0, Sb(ε) and the explicit scheme"""
    variants: dict[str, Options] = {
        "orthogonal, Sb(ε)": {},
        "orthogonal, Sb = 0": {"picard_b_tol": 0},
        "compact, Sb(ε)": {"cross_product": "compact"},
        "compact, Sb = 0": {"cross_product": "compact", "picard_b_tol": 0},
        "explicit": {"cross_product": "compact", "picard_b_tol": 0, "theta_b": 0, "theta_p": 0,
                     "dt_speed": "mhd", "rusanov_speed": "mhd", "reconstruction": "minmod", "c_eta": 1}}
    wave = lab.compare("paper/helicity", variants, {} if lab.full else {"grid": (20, 20)})
    flow = lab.compare("helicity_3d", variants, {} if lab.full else {"grid": (12, 10, 8)})
    figure, axes = panels(3, size=(4.2, 3.4))
    for panel, runs, column, title in zip(axes, (wave, wave, flow), ("helicity", "magnetic", "helicity"),
                                          ("the paper's wave", "the paper's wave", "3D flow, no symmetry")):
        for (label, run), style in zip(runs.items(), LINE_STYLES):
            panel.semilogy(run.history["time"][1:], np.maximum(drift(run, column)[1:], 1e-18),
                           linestyle=style, label=legend_label(label, run))
        panel.set(xlabel="t", ylabel="change in helicity", title=title)
    axes[1].set(ylabel="change in magnetic energy")
    legend_below(figure, axes[0])
    lab.figure(figure)
    lab.table(("Run", "Wave: change in helicity", "Wave: in magnetic energy", "3D flow: in helicity",
               "Retries"),
              ((label, drift(wave[label], "helicity").max(), drift(wave[label], "magnetic").max(),
                drift(flow[label], "helicity").max(), effort(wave[label])[1] + effort(flow[label])[1])
               for label in variants))
    lab.check("3D drift with the orthogonal product and Sb(ε)",
              drift(required(flow["orthogonal, Sb(ε)"]), "helicity").max(), 1e-11)
    lab.check("3D drift with the compact product", drift(flow["compact, Sb(ε)"], "helicity").max(),
              at_least=1e-8)
