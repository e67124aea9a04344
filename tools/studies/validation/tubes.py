"""The Riemann problems."""
from __future__ import annotations

from typing import Mapping

import numpy as np
from matplotlib.axes import Axes

from fvfeec import Run, reference
from fvfeec.arrays import Array
from fvfeec.plot import panels

from .lab import UNPRECONDITIONED, Lab, Options, effort, finished, legend_label

TIME_STEPS: dict[str, Options] = {"flow dt, θb = 1": {}, "flow dt, θb = 0.55": {"theta_b": 0.55},
                                  "MHD dt, θb = 1": {"dt_speed": "mhd"}}


def draw_profile(axes: Axes, tube: reference.Tube, runs: Mapping[str, Run], name: str) -> None:
    def reference_values() -> Array:
        if name == "|B|":
            return np.asarray(np.sqrt(sum(tube.values[f"B{axis}"] ** 2 for axis in "xyz")))
        return tube.values[name]

    axes.plot(tube.x, reference_values(), color="black", linewidth=0.8, label="reference", zorder=3)
    for label, run in runs.items():
        last = run[-1]
        values = np.linalg.norm(last["B"], axis=-1) if name == "|B|" else last[name]
        axes.plot(last.x, values[0, 0], linewidth=1.3, label=legend_label(label, run))
    axes.set(xlabel="x", ylabel=name)


def worst_error(tube: reference.Tube, run: Run) -> float:
    return max(tube.errors(run[-1]).values()) if finished(run) else float("nan")


def rp0(lab: Lab) -> None:
    """RP0, a contact at rest, under each Rusanov speed"""
    exact = lab.compare("paper/rp0",
                        {"flow speed, t = 1000": {}, "flow speed, one step of 1000": {"dt": 1000}})
    exact |= lab.compare("tubes/contact", {"imex, t = 1000": {}, "imex, one step of 1000": {"dt": 1000}})
    smeared = lab.compare("paper/rp0",
                          {f"{speed} speed, t = 0.01": {"rusanov_speed": speed, "dt_speed": speed}
                           for speed in ("alfven", "mhd")}, {"t_end": 0.01})
    figure, (axes,) = panels(1, size=(6, 3.6))
    for label, run in [next(iter(exact.items())), *smeared.items()]:
        axes.plot(run[-1].x, run[-1]["rho"][0, 0], ".-", label=legend_label(label, run))
    axes.set(xlabel="x", ylabel="rho")
    axes.legend()
    lab.figure(figure)

    def change(run: Run) -> float:
        """Relative to each field's size, or to 1 for the velocity."""
        first, last = run[0], run[-1]
        return max(float(abs(last[name] - first[name]).max() / max(abs(first[name]).max(), 1))
                   for name in ("rho", "p", "u", "B")) if finished(run) else float("nan")

    lab.table(("Run", "Steps", "Largest change"),
              ((label, run.summary["steps"], change(run)) for label, run in (exact | smeared).items()))
    lab.check("Largest change with the flow speed, or under imex", np.max([*map(change, exact.values())]),
              1e-12)


def against_time_step(lab: Lab, name: str, variables: tuple[str, ...],
                      variants: Mapping[str, Options]) -> None:
    tube = reference.tube(name)
    runs = lab.compare(f"paper/{name}", variants, UNPRECONDITIONED)
    figure, axes = panels(6, size=(4.2, 3))
    for panel, variable in zip(axes, variables):
        draw_profile(panel, tube, runs, variable)
    axes[0].legend(fontsize="small")
    for index, run in enumerate(runs.values()):
        history = {key: column[1:] for key, column in run.history.items()}
        axes[3].plot(history["time"], history["courant"], color=f"C{index}")
        for panel, system in zip(axes[4:], ("alfven", "acoustic")):
            panel.plot(history["step"], history[f"{system}_iterations"], color=f"C{index}", linewidth=0.8)
            panel.set(xlabel="step", ylabel=f"{system} iterations")
    axes[3].set(xlabel="t", ylabel="dt over the explicit limit")
    lab.figure(figure)
    lab.table(("Run", "Steps", "Retries", "Median Courant number", "Alfvénic iterations",
               "Acoustic iterations", "Largest error"),
              ((label, *effort(run), np.median(run.history["courant"]),
                *(run.history[f"{system}_iterations"].sum() for system in ("alfven", "acoustic")),
                worst_error(tube, run)) for label, run in runs.items()))


def rp1(lab: Lab) -> None:
    """RP1, Brio and Wu's tube, against dt and θ, with unpreconditioned iterations"""
    against_time_step(lab, "brio_wu", ("rho", "ux", "By"),
                      {**TIME_STEPS, "flow dt, θb = 0.55, CFL 0.5": {"theta_b": 0.55, "cfl": 0.5}})


def rp2(lab: Lab) -> None:
    """RP2, the seven waves, against dt and θ, with unpreconditioned iterations"""
    against_time_step(lab, "seven_waves", ("rho", "By", "|B|"), TIME_STEPS)


def inflow_change(run: Run) -> float:
    """The largest relative change at the two ends."""
    first, last = run[0], run[-1]
    return max(float(abs(last[name][0, 0, [0, -1]] / first[name][0, 0, [0, -1]] - 1).max())
               for name in ("rho", "p", "ux", "By"))


def high_mach(lab: Lab) -> None:
    """The fluxes on the Mach 15 and Mach 25 tubes"""
    variants: dict[str, dict[str, Options]] = {
        "mach15_shocks": {"Rusanov": {"c_h": 0}, "Rusanov, c_h = 0.05": {},
                          "upwind": {"c_h": 0, "flux": "upwind"}},
        "mach25_shocks": {"Rusanov": {}, "Rusanov, θb = 0.55": {"theta_b": 0.55},
                          "the same at CFL 0.7": {"theta_b": 0.55, "cfl": 0.7},
                          "upwind": {"flux": "upwind"}}}
    figure, axes = panels(6, size=(4.2, 3))
    rows = []
    for row, name in zip((axes[:3], axes[3:]), variants):
        tube, runs = reference.tube(name), lab.compare(f"paper/{name}", variants[name])
        for panel, variable in zip(row, ("rho", "p", "By")):
            draw_profile(panel, tube, runs, variable)
        row[1].set(title=name)
        row[1].legend(fontsize="small", loc="lower center")
        rows += [(name, label, *effort(run), run.history["min_p"].min(), worst_error(tube, run),
                  inflow_change(run)) for label, run in runs.items()]
    lab.figure(figure)
    lab.table(("Tube", "Flux", "Steps", "Retries", "Least pressure", "Largest error", "Change in the inflow"),
              rows)


def tubes(lab: Lab) -> None:
    """All ten tubes under both integrators at their defaults, beside Athena++"""
    figure, axes = panels(len(reference.TUBES) + 2, columns=4, size=(3.5, 2.8))
    rows, ratios, errors = [], {}, []
    for panel, tube in zip(axes, map(reference.tube, reference.TUBES)):
        runs = lab.compare(tube.input, {"theta": {"scheme": "theta"}, "imex": {}})
        draw_profile(panel, tube, runs, "rho")
        panel.set(title=tube.name)
        ratio = {label: tube.ratio(run[-1]) if finished(run) else float("nan") for label, run in runs.items()}
        ratios[tube.name] = ratio["imex"]
        errors.append(worst_error(tube, runs["theta"]))
        rows.append((tube.name, max(tube.athena_errors.values()), worst_error(tube, runs["imex"]),
                     ratio["imex"], errors[-1], ratio["theta"], sum(effort(run)[1] for run in runs.values())))
    axes[-1].legend(*axes[0].get_legend_handles_labels(), loc="center")
    for panel in axes[len(reference.TUBES):]:
        panel.axis("off")
    lab.figure(figure)
    lab.table(("Tube", "Athena++: largest error", "imex: largest error", "imex: ratio",
               "theta: largest error", "theta: ratio", "Retries"), rows)
    lab.check("Largest ratio under imex", np.max([*ratios.values()]), 1.3)
    lab.check("The same at Mach 15 and 25", np.max([ratios["mach15_shocks"], ratios["mach25_shocks"]]), 0.3)
    lab.check("Largest error under theta", np.max(errors), 0.04)
