"""Starts the jobs of a study. The job scripts decide grids and folders, under SLURM and here alike."""
from __future__ import annotations

import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from fvfeec import FvfeecError
from fvfeec.program import local_environment

from ..common import ROOT, note

PLAN = "study.json"


@dataclass(frozen=True)
class Study:
    kind: str
    directory: Path
    ranks: Sequence[int]
    grid: str
    program: Path
    options_file: Path
    words: Sequence[str]

    def prepare(self) -> None:
        """Jobs may wait for days, so they get their own copy of the options file."""
        if not self.options_file.is_file():
            raise FvfeecError(f"there is no file {self.options_file}")
        if self.directory.exists() and any(self.directory.iterdir()):
            raise FvfeecError(f"{self.directory} is not empty: remove it, or name another with --output")
        self.directory.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(self.options_file, self.directory / "problem.opts")
        (self.directory / PLAN).write_text(json.dumps({"kind": self.kind, "ranks": list(self.ranks)}) + "\n")

    def abandon(self) -> None:
        """Undoes `prepare`, so that the corrected command finds an empty folder."""
        for name in ("problem.opts", PLAN):
            (self.directory / name).unlink()

    def _job(self) -> list[str]:
        return [str(ROOT / "jobscripts" / f"{self.kind}_scaling.slurm"), str(self.directory), self.grid,
                "-options_file", str(self.directory / "problem.opts"), *self.words]

    def run_here(self) -> None:
        for ranks in self.ranks:
            note(f"running on {ranks} rank{'s' * (ranks > 1)}")
            environment = {**local_environment(ranks), "SLURM_NTASKS": str(ranks),
                           "FVFEEC_PROGRAM": str(self.program)}
            with open(self.directory / f"{self.kind}_{ranks}.log", "w") as log:
                subprocess.run(["bash", *self._job()], env=environment, stdin=subprocess.DEVNULL, stdout=log)

    def _sbatch(self, log: str, *arguments: str) -> str:
        # To sbatch, a % in the name of a log starts a pattern.
        output = str(self.directory / log).replace("%", "%%")
        done = subprocess.run(["sbatch", "--parsable", f"--output={output}", *arguments], text=True,
                              capture_output=True, env={**os.environ, "FVFEEC_PROGRAM": str(self.program)})
        # With --wait the status is the job's, so only a missing job number means that it was refused.
        job = done.stdout.strip().partition(";")[0]
        if not job.isdigit():
            raise FvfeecError(f"sbatch refused the job for {log}: {done.stderr.strip()}")
        return job

    def submit(self, sbatch_options: Sequence[str], wait: bool) -> None:
        """All the jobs or none, and then one that makes the report."""
        jobs: list[str] = []
        try:
            for ranks in self.ranks:
                jobs.append(self._sbatch(f"{self.kind}_{ranks}.log", *sbatch_options, f"--ntasks={ranks}",
                                         *self._job()))
                note(f"job {jobs[-1]}: {ranks} rank{'s' * (ranks > 1)}")
            self._sbatch("report.log", *sbatch_options, f"--dependency=afterany:{':'.join(jobs)}",
                         *["--wait"] * wait, str(ROOT / "jobscripts" / "scaling_report.slurm"),
                         str(ROOT / "tools" / "scaling"), str(self.directory))
        except FvfeecError:
            if jobs:
                note(f"cancelling jobs {', '.join(jobs)}")
                subprocess.run(["scancel", *jobs])
            self.abandon()
            raise
