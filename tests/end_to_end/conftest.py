"""The `simulate` fixture runs the real program ($FVFEEC_PROGRAM, or build/fvfeec-mpi) in a temporary folder.

    run = simulate("orszag_tang", grid=(32, 32), t_end=0.1, ranks=2).run
    run[-1]["rho"], run.history["mass"], run.summary["errors"], run.checkpoint["bx"]

    refused = simulate("-grid 8\\n-rho 1\\n-p -1\\n-t_end 1\\n", expect=2)
    assert "-p" in refused.stderr
"""
import contextlib
import fcntl
import itertools
import os
import subprocess
from pathlib import Path

import pytest

from fvfeec.program import Outcome, command_line, end_process, execute, local_environment, option_words

INPUTS = Path(__file__).resolve().parents[2] / "inputs"
# Otherwise mpirun lingers for two seconds after each run that exits with an error.
os.environ.setdefault("OMPI_MCA_odls_base_sigkill_timeout", "0")
# A rank that spins while it waits makes tests crawl on a busy machine.
os.environ.setdefault("OMPI_MCA_mpi_yield_when_idle", "1")


@contextlib.contextmanager
def turn_at_the_cores(ranks):
    """Tests run two at a time. Several ranks crawl beside a busy process, so they go alone."""
    with open(__file__) as lock:
        fcntl.flock(lock, fcntl.LOCK_EX if ranks > 1 else fcntl.LOCK_SH)
        yield


class Simulator:
    """Starts the program with `folder` as its working directory.

    problem:   a name under inputs/ without ".opts", a Path, the text (with a newline) or bytes of an
               options file, or None
    words:     command-line words, passed as they are
    options:   name=value becomes `-name value`; True is a flag, and a tuple gets commas
    output:    the output folder, under `folder`: by default a new one; False passes no -output_dir
    """

    def __init__(self, folder):
        self.folder = folder
        self._numbers = itertools.count()
        self._started = []

    def __call__(self, problem=None, *words, ranks=1, output=None, expect=0, timeout=120, env=None,
                 **options):
        """Runs to the end and asserts that the exit status is `expect`, unless that is None."""
        command, directory = self._prepare(problem, words, ranks, output, options)
        with turn_at_the_cores(ranks):
            result = execute(command, ranks, timeout=timeout, cwd=self.folder, environment=env)
        outcome = Outcome(command, *result, directory)
        assert expect is None or outcome.status == expect, (
            f"status {outcome.status} from {' '.join(command)}\n{outcome.stdout[-1500:]}\n{outcome.stderr}")
        return outcome

    def start(self, problem=None, *words, ranks=1, output=None, env=None, **options):
        """Returns the running process, in its own session, with `.directory`. The test's end ends it."""
        command, directory = self._prepare(problem, words, ranks, output, options)
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                                   cwd=self.folder, env={**local_environment(ranks), **(env or {})},
                                   start_new_session=True)
        process.directory = directory
        self._started.append(process)
        return process

    def close(self):
        for process in self._started:
            if process.poll() is None:
                end_process(process)

    def _prepare(self, problem, words, ranks, output, options):
        number = next(self._numbers)
        if isinstance(problem, bytes) or (isinstance(problem, str) and "\n" in problem):
            text, problem = problem, self.folder / f"case_{number}.opts"
            problem.write_bytes(text if isinstance(text, bytes) else text.encode())
        elif isinstance(problem, str):
            problem = INPUTS / f"{problem}.opts"
        directory = self.folder if output is False else self.folder / (output or f"run_{number}")
        arguments = [*option_words({"options_file": problem}), *words,
                     *option_words({**options, "output_dir": output is not False and directory})]
        return command_line(arguments, ranks), directory


@pytest.fixture
def simulate(tmp_path):
    simulator = Simulator(tmp_path)
    yield simulator
    simulator.close()


@pytest.fixture(scope="module")
def simulate_once(tmp_path_factory):
    """The same, for a module's own fixture whose run several tests look at."""
    simulator = Simulator(tmp_path_factory.mktemp("shared"))
    yield simulator
    simulator.close()


@pytest.fixture(scope="session")
def inputs():
    return INPUTS
