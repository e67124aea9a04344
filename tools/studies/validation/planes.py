"""Orszag-Tang and the rotor in two dimensions."""
from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fvfeec import Run, Snapshot, reference
from fvfeec.plot import draw_field_lines, draw_map, panels
from fvfeec.section import Section

from .lab import PLAIN_ALFVENIC, UNPRECONDITIONED, Lab, Options, effort, legend_below, legend_label, required
from .sampling import cell_averages, draw_divergence, interpolate

QUICK: Options = {"grid": (64, 64)}


def draw_beside_reference(ours: Axes, theirs: Axes, snapshot: Snapshot, plane: reference.Plane) -> None:
    limits = (float(plane.values["rho"].min()), float(plane.values["rho"].max()))
    draw_map(ours, Section(snapshot), "rho", limits=limits)
    ours.set(title=f"t = {snapshot.time:g}")
    theirs.imshow(plane.values["rho"], origin="lower", extent=plane.facts["domain"] * 2, clim=limits)
    theirs.set(title=f"reference, t = {plane.time:g}", xlabel="x", ylabel="y")


def tabulate(lab: Lab, runs: dict[str, Run], plane: reference.Plane) -> None:
    def difference(run: Run, name: str) -> float:
        averages = cell_averages(run.at(plane.time), name, plane.x)
        return float(abs(averages - plane.values[name]).mean() / plane.values[name].mean())

    lab.table(("Run", "Steps", "Retries", "Largest div B", "Difference in ρ", "Difference in p"),
              ((legend_label(label, run), *effort(run), run.history["max_div_b"].max(),
                difference(run, "rho"), difference(run, "p")) for label, run in runs.items()))
    lab.check("Largest div B", max(run.history["max_div_b"].max() for run in runs.values()), 1e-11)


def planes(lab: Lab) -> None:
    """The four planes on 128² at the default settings, beside Athena++ on the same grid"""
    targets = {"orszag_tang": 1.15, "rotor": 1.15, "orszag_tang_viscous": 1.15,
               "orszag_tang_viscous_weak": 1.4}
    rows, ratios = [], {}
    for plane in map(reference.plane, targets):
        run = required(lab.run(plane.name, plane.input, {**plane.options(), "output_dt": plane.time}))
        errors, ratios[plane.name] = plane.errors(run[-1]), plane.ratio(run[-1])
        rows.append((plane.name, f"{run.summary['steps']} ({plane.facts['athena_steps']})",
                     *(f"{errors[name]:.3g} ({plane.athena_errors[name]:.3g})" for name in ("rho", "p")),
                     ratios[plane.name]))
    lab.table(("Problem", "Steps (Athena++)", "Error in ρ (Athena++)", "Error in p (Athena++)", "Ratio"),
              rows)
    for name, target in targets.items():
        lab.check(f"Ratio for {name}", ratios[name], target)


def orszag_tang(lab: Lab) -> None:
    """The ideal Orszag-Tang vortex to t = 5"""
    run = required(lab.run("paper", "paper/orszag_tang", {} if lab.full else QUICK, parallel=True))
    plane, last = reference.plane("orszag_tang"), Section(run[-1])
    figure, axes = panels(6, size=(4.3, 3.5))
    draw_beside_reference(axes[0], axes[1], run.at(plane.time), plane)
    draw_divergence(axes[2], run)
    for panel, section, name in zip(axes[3:], (Section(run[0]), last, last), ("B", "B", "rho")):
        draw_map(panel, section, name)
        panel.set(title=section.title)
        if name == "B":
            draw_field_lines(panel, section, 14, "white")
    lab.figure(figure)
    tabulate(lab, {"the paper's settings": run}, plane)


def rotor(lab: Lab) -> None:
    """The rotor, and its two cuts with and without conservation of helicity"""
    runs = lab.compare("paper/rotor", {"plain": PLAIN_ALFVENIC, "conserving helicity": {}},
                       {**UNPRECONDITIONED, **({} if lab.full else QUICK)}, parallel=True)
    plane, shown = reference.plane("rotor"), required(runs["conserving helicity"])
    names = ("rho", "p", "speed", "magnetic_pressure")
    figure, axes = panels(6, size=(4.3, 3.5))
    draw_beside_reference(axes[0], axes[1], shown[-1], plane)
    draw_divergence(axes[2], shown)
    for panel, name in zip(axes[3:], names[1:]):
        draw_map(panel, Section(shown[-1]), name)
    lab.figure(figure)

    figure, axes = panels(8, columns=4, size=(3.5, 2.8))
    distance = np.linspace(-0.49, 0.49, 800)
    for row, angle, title in ((axes[:4], np.pi / 4, "π/4"), (axes[4:], -np.pi / 16, "−π/16")):
        x, y = distance * np.cos(angle), distance * np.sin(angle)
        for panel, name in zip(row, names):
            if name in plane.values:
                panel.plot(distance, interpolate(plane.values[name], plane.x, x, y), color="black",
                           linewidth=0.8, label="reference", zorder=3)
            for label, run in runs.items():
                panel.plot(distance, interpolate(run[-1][name][0], run[-1].x, x, y), linewidth=1.2,
                           label=legend_label(label, run))
            panel.set(xlabel=f"distance along the line at {title}", ylabel=name)
    legend_below(figure, axes[0])
    lab.figure(figure, "rotor_cuts")

    figure, axes = panels(3, size=(4.2, 2.8))
    for panel, column in zip(axes, ("alfven_iterations", "acoustic_iterations", "courant")):
        for label, run in runs.items():
            panel.plot(run.history["time"][1:], run.history[column][1:], linewidth=0.8, label=label)
        panel.set(xlabel="t", ylabel=column, ylim=(0, None))
    axes[0].legend(fontsize="small")
    lab.figure(figure, "rotor_iterations")
    tabulate(lab, runs, plane)


def viscous_2d(lab: Lab) -> None:
    """The viscous and resistive Orszag-Tang vortex in two dimensions"""
    run = required(lab.run("paper", "paper/orszag_tang_viscous", {} if lab.full else QUICK, parallel=True))
    plane, last = reference.plane("orszag_tang_viscous_weak"), Section(run[-1])
    figure, axes = panels(4, columns=2, size=(4.3, 3.5))
    draw_beside_reference(axes[0], axes[1], last.snapshot, plane)
    draw_map(axes[2], last, "B")
    draw_field_lines(axes[2], last, color="white")
    draw_map(axes[3], last, "speed")
    view = axes[3].axis()
    axes[3].streamplot(*last.coordinates, last["ux"], last["uy"], color="white", linewidth=0.5, arrowsize=0.5)
    axes[3].axis(view)
    lab.figure(figure)
    tabulate(lab, {"the paper's settings": run}, plane)
