"""What an experiment works with: runs that are kept and reused, and its page of the report."""
from __future__ import annotations

import io
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterable, Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from fvfeec import FvfeecError, Run, launch
from fvfeec.program import option_words

from ..common import cell_text, input_file, markdown_table, note

Options = Mapping[str, object]

UNPRECONDITIONED: Options = {"alfven_pc_type": "none", "acoustic_pc_type": "none"}
# The paper's input files conserve helicity; these options go back to one pass with the compact product.
PLAIN_ALFVENIC: Options = {"cross_product": "compact", "picard_b_tol": 0, "alfven_ksp_rtol": 1e-6}
# So that curves that coincide all show.
LINE_STYLES = ("-", "--", ":", "-.", "-")


def finished(run: Run) -> bool:
    return bool(run.summary["status"] == "finished")


def concluded(run: Run) -> bool:
    """A step that fails is a result too. An interruption or a full disk is not."""
    if not (run.directory / "summary.json").exists():
        return False
    return finished(run) or (run.summary["status"] == "failed" and run.summary["reason"].startswith("step "))


def required(run: Run) -> Run:
    """For a run without which an experiment has nothing to show."""
    if not finished(run):
        raise FvfeecError(f"{run.directory} failed: {run.summary['reason']}")
    return run


def legend_label(label: str, run: Run) -> str:
    return label if finished(run) else f"{label} (failed at t = {run.summary['time']:.3g})"


def legend_below(figure: Figure, axes: Axes) -> None:
    """The curves of `axes`, in one row under the whole figure."""
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="lower center", ncols=len(labels), frameon=False)
    margin = 0.3 / figure.get_figheight()
    figure.get_layout_engine().set(rect=(0, margin, 1, 1 - margin))


def effort(run: Run) -> tuple[int, int]:
    """Steps and retries."""
    return run.summary["steps"], int(run.history["retries"].sum())


@dataclass
class Lab:
    name: str
    directory: Path
    program: Path
    full: bool
    ranks: int
    rerun: bool
    page: list[str] = field(default_factory=list)
    missed: list[str] = field(default_factory=list)

    def run(self, name: str, problem: str, options: Options | None = None, *, parallel: bool = False) -> Run:
        """Reuses a run of the same problem that came to its end, or failed, and continues a broken one."""
        folder = self.directory / "runs" / self.name / name
        lines = (line.partition("#")[0].split() for line in input_file(problem).read_text().splitlines())
        request = json.dumps([*(" ".join(line) for line in lines if line), option_words(options or {})])
        record = folder.with_name(f"{name}.json")
        same = not self.rerun and folder.is_dir() and record.exists() and record.read_text() == request
        if same and concluded(Run(folder)):
            note(f"  kept {name}")
            return Run(folder)

        note(f"  {'continuing' if same else 'running'} {name}")
        folder.mkdir(parents=True, exist_ok=True)
        if not same:
            # Otherwise an interruption here could leave the old run's results under the new request.
            for stale in (record, folder / "summary.json", *folder.glob("checkpoint*.h5")):
                stale.unlink(missing_ok=True)
            record.write_text(request)
        start: Options = {"restart": "auto"} if (folder / "checkpoint.h5").exists() else {"overwrite": True}
        outcome = launch(input_file(problem), folder, {**(options or {}), **start, "checkpoint_minutes": 5},
                         ranks=self.ranks if parallel else 1, program=self.program, check=False)
        folder.with_name(f"{name}.log").write_text(outcome.stdout + outcome.stderr)
        if not concluded(outcome.run):
            raise FvfeecError(f"{folder} did not reach its end: {outcome.stderr.strip() or 'it was stopped'}")
        return outcome.run

    def compare(self, problem: str, variants: Mapping[str, Options], common: Options | None = None, *,
                parallel: bool = False) -> dict[str, Run]:
        """A run for each label."""
        def folder_name(label: str) -> str:
            text = f"{Path(problem).name} {label}".replace("θ", "theta_").replace("ε", "eps")
            return "_".join("".join(c if c.isalnum() or c == "." else " " for c in text).split())

        return {label: self.run(folder_name(label), problem, {**(common or {}), **options}, parallel=parallel)
                for label, options in variants.items()}

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self.page.append(markdown_table(header, rows))

    def figure(self, figure: Figure, name: str | None = None, dpi: int = 80) -> None:
        """With a palette, which keeps the file small."""
        pixels, path = io.BytesIO(), self.directory / f"{name or self.name}.png"
        figure.savefig(pixels, format="png", dpi=dpi)
        picture = Image.open(pixels).convert("RGB")
        # The default method gives no colour to a thin line beside a large map.
        picture.quantize(256, Image.MAXCOVERAGE, kmeans=1, dither=0).save(path, optimize=True)
        self.page.append(f"![{path.stem}]({path.name})\n")

    def check(self, claim: str, value: float, at_most: float = float("inf"),
              at_least: float = -float("inf")) -> None:
        bounds = [f"at {word} {bound:g}" for word, bound in (("least", at_least), ("most", at_most))
                  if abs(bound) < float("inf")]
        met = at_least <= value <= at_most
        line = f"{claim}: {cell_text(float(value))}, which should be {' and '.join(bounds)}"
        self.page.append(f"- {'Met' if met else 'MISSED'}. {line}.\n")
        if not met:
            self.missed.append(line)
