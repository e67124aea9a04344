"""Runs the solver on this machine."""
from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Mapping, Sequence

from .arrays import PathLike
from .errors import FvfeecError
from .run import Run

PROGRAM = "fvfeec-mpi"


def find_program(path: PathLike | None = None) -> Path:
    """The given path, else $FVFEEC_PROGRAM, else this checkout's build, else the one on the PATH."""
    named = path or os.environ.get("FVFEEC_PROGRAM")
    if named:
        found = shutil.which(Path(named).absolute()) or shutil.which(os.fspath(named))
        if not found:
            raise FvfeecError(f"{named} is not a program")
    else:
        found = shutil.which(Path(__file__).resolve().parents[2] / "build" / PROGRAM) or shutil.which(PROGRAM)
        if not found:
            raise FvfeecError(f"cannot find {PROGRAM}: build it, or set FVFEEC_PROGRAM to its path")
    return Path(found).absolute()


def available_cores() -> int:
    """The hardware threads that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    """Removed when Python ends."""
    return tempfile.TemporaryDirectory(prefix="fvfeec-")


def local_environment(ranks: int) -> dict[str, str]:
    """The environment, with Open MPI set for one machine: a quick start, as root too, on any number of ranks.

    What the user has set wins.
    """
    settings = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_hwloc_base_binding_policy": "none",
                "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
                "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_ess_singleton_isolated": "1",
                "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    # Programs that start at once without mpirun would race for the same session folder.
    settings["OMPI_MCA_orte_tmpdir_base"] = tempfile.mkdtemp(dir=_scratch().name)
    if ranks > available_cores():
        settings["OMPI_MCA_mpi_yield_when_idle"] = "1"
    return {**settings, **os.environ}


def option_words(options: Mapping[str, object]) -> list[str]:
    """Command-line words for options. True is a flag, None and False are left out, lists get commas."""
    words = []
    for name, value in options.items():
        if value is True:
            words.append(f"-{name}")
        elif isinstance(value, (list, tuple)):
            words += [f"-{name}", ",".join(map(str, value))]
        elif value is not None and value is not False:
            words += [f"-{name}", str(value)]
    return words


def command_line(arguments: Sequence[object], ranks: int = 1, program: PathLike | None = None) -> list[str]:
    """One rank needs no mpirun."""
    launcher = ["mpirun", "-n", str(ranks)] if ranks != 1 else []
    return [*launcher, str(find_program(program)), *map(str, arguments)]


@dataclass(frozen=True)
class Outcome:
    """What the program did."""

    command: list[str]
    status: int
    stdout: str
    stderr: str
    directory: Path

    @property
    def run(self) -> Run:
        return Run(self.directory)


def end_process(process: subprocess.Popen[str]) -> None:
    """Asks first, so that mpirun ends its ranks and the run leaves a checkpoint."""
    process.terminate()
    try:
        process.communicate(timeout=20)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def execute(command: Sequence[str], ranks: int = 1, *, timeout: float | None = None,
            cwd: PathLike | None = None,
            environment: Mapping[str, str] | None = None) -> tuple[int, str, str]:
    """Exit status, standard output and standard error of a command that starts `ranks` ranks."""
    try:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, encoding="utf-8", errors="replace", cwd=cwd,
                                   env={**local_environment(ranks), **(environment or {})})
    except OSError as error:
        raise FvfeecError(f"cannot start {command[0]}: {error.strerror}") from error
    try:
        stdout, stderr = process.communicate(timeout=timeout)
    except subprocess.TimeoutExpired as error:
        end_process(process)
        raise FvfeecError(f"no end after {timeout:g} s: {' '.join(command)}") from error
    except KeyboardInterrupt:
        end_process(process)
        raise
    return process.returncode, stdout, stderr


def launch(options_file: PathLike | None, output_dir: PathLike, options: Mapping[str, object] | None = None,
           *, words: Sequence[str] = (), ranks: int = 1, program: PathLike | None = None,
           timeout: float | None = None, check: bool = True) -> Outcome:
    """Runs the solver to its end. With `check`, a failure raises its message.

    `options` win over the file's, and further command-line `words` win over both.
    """
    chosen = {name: value for name, value in (options or {}).items() if f"-{name}" not in words}
    arguments = option_words({"options_file": options_file, **chosen, "output_dir": output_dir})
    command = command_line([*arguments, *words], ranks, program)
    outcome = Outcome(command, *execute(command, ranks, timeout=timeout), Path(output_dir))
    if check and outcome.status != 0:
        raise FvfeecError(f"{PROGRAM} ended with status {outcome.status}: {outcome.stderr.strip()}")
    return outcome
