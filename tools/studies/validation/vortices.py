"""The stationary vortex of the paper, and the drifting one."""
from __future__ import annotations

import numpy as np

from fvfeec import reference
from fvfeec.plot import draw_map, panels
from fvfeec.section import Section

from .lab import LINE_STYLES, PLAIN_ALFVENIC, Lab, Options, effort, finished, legend_label, required


def drifting_vortex(lab: Lab) -> None:
    """The drifting vortex at the default settings, beside Athena++"""
    rows, coarse = [], []
    for (n, p0, guide), athena in reference.ATHENA_VORTEX.items():
        if n == 64 or lab.full:
            run = required(lab.run(f"{n}_{p0}_{guide}", "drifting_vortex",
                                   {"grid": (n, n), "let_p0": p0, "let_guide": guide}))
            errors = reference.vortex_errors(run)
            coarse += [errors["u"]] * (n == 64)
            rows.append((n, p0, guide, f"{run.summary['steps']} ({athena['steps']})",
                         *(f"{errors[name]:.4f} ({athena[name]})" for name in ("u", "B"))))
    lab.table(("Cells", "p₀", "Bz", "Steps (Athena++)", "Error in u (Athena++)", "Error in B (Athena++)"),
              rows)
    lab.check("Largest velocity error on 64²", max(coarse), 0.065)


def stationary_vortex(lab: Lab) -> None:
    """The stationary vortex: its magnetic energy under each time step, θb and reconstruction"""
    def plain(speed: str, theta: float, **more: object) -> Options:
        return {**PLAIN_ALFVENIC, "dt_speed": speed, "theta_b": theta, **more}

    groups: dict[str, dict[str, Options]] = {
        "flow dt": {"θb = 1": plain("flow", 1), "θb = 0.5": plain("flow", 0.5),
                    "θb = 0.5, conserving helicity": {}},
        "Alfven dt": {f"{name}, θb = {theta}": plain("alfven", theta, reconstruction=name)
                      for name, theta in (("minmod", 1), ("feec", 1), ("feec", 0.5))},
        "MHD dt": {f"θb = {theta}": plain("mhd", theta) for theta in (1, 0.5, 0)}}
    size: Options = {} if lab.full else {"grid": (32, 32), "t_end": 50}
    runs = lab.compare("paper/stationary_vortex", {f"{group}, {label}": options for group in groups
                                                   for label, options in groups[group].items()}, size)
    figure, axes = panels(9, size=(4.2, 3.2))
    for magnetic, kinetic, group in zip(axes[3:6], axes[6:], groups):
        for label, style in zip(groups[group], LINE_STYLES):
            history = (run := runs[f"{group}, {label}"]).history
            for panel, name in ((magnetic, "magnetic"), (kinetic, "kinetic")):
                panel.plot(history["time"], history[name] / history[name][0], linestyle=style,
                           label=legend_label(label, run))
                panel.set(xlabel="t", ylabel=f"{name} energy over its first value")
                panel.ticklabel_format(useOffset=False)
        magnetic.set(title=group)
        magnetic.legend(fontsize="small")
    # The unstable run would flatten the other two curves.
    axes[4].set_ylim(0.985, 1.02)
    best = runs["flow dt, θb = 0.5, conserving helicity"]
    for panel, snapshot, title in zip(axes, (best[0], best[-1], runs["Alfven dt, feec, θb = 1"][-1]),
                                      ("", ", conserving helicity", ", feec, θb = 1")):
        draw_map(panel, Section(snapshot), "B", log=True, limits=(1e-6, 0.2))
        panel.set(title=f"t = {snapshot.time:.4g}{title}")
    lab.figure(figure)
    lab.table(("Run", "Steps", "Retries", "Early dt", "Magnetic energy left", "Kinetic energy left"),
              ((legend_label(label, run), *effort(run), float(np.median(run.history["dt"][1:100])),
                *(run.history[name][-1] / run.history[name][0] for name in ("magnetic", "kinetic")))
               for label, run in runs.items()))
    lab.check("Runs that failed, other than feec with θb = 0.5, which nothing damps",
              sum(not finished(run) for label, run in runs.items() if "feec, θb = 0.5" not in label), 0)
