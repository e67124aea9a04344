"""Lustre fixes a file's striping as it is created, so only a file that MPI-IO creates follows its hints."""
import subprocess

import pytest
from run_support import PROBLEM, fingerprints

from fvfeec.program import command_line, execute

SPY = r"""
#include <mpi.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int MPI_File_open(MPI_Comm comm, const char* name, int mode, MPI_Info hints, MPI_File* file) {
  int rank;
  MPI_Comm_rank(comm, &rank);
  if (rank == 0) fprintf(stderr, "%s %s\n", access(name, F_OK) ? "creates" : "finds", strrchr(name, '/') + 1);
  MPI_Barrier(comm);
  return PMPI_File_open(comm, name, mode, hints, file);
}
"""


@pytest.fixture(scope="module")
def spy(tmp_path_factory):
    library = tmp_path_factory.mktemp("spy") / "spy.so"
    subprocess.run(["mpicc", "-shared", "-fPIC", "-xc", "-", "-o", library], input=SPY, text=True, check=True)
    return library


@pytest.mark.parametrize("folder", ["run", "run 12:30"])
@pytest.mark.parametrize("io", ["ompio", "^ompio"])
def test_mpi_creates_the_files(simulate, spy, tmp_path, folder, io):
    (tmp_path / folder).mkdir()
    for left_by_a_crash in ("checkpoint.h5.part", "snapshot_00007.h5.trial"):
        (tmp_path / folder / left_by_a_crash).touch()
    outcome = simulate(PROBLEM, ranks=2, output=folder, max_steps=1,
                       env={"LD_PRELOAD": str(spy), "OMPI_MCA_io": io})
    assert outcome.stderr.splitlines() == ["creates snapshot_00000.h5.part", "creates checkpoint.h5.part"]
    assert not fingerprints(outcome.directory, "*.part", "*.trial")


def test_a_folder_that_one_rank_cannot_see_is_refused(tmp_path):
    """As on a disk that each node has for itself."""
    (tmp_path / "case.opts").write_text(PROBLEM)
    (tmp_path / "other node" / "run").mkdir(parents=True)
    rank = command_line(["-options_file", tmp_path / "case.opts", "-output_dir", "run"])
    command = ["mpirun", "-n", "1", *rank, ":", "-n", "1", "-wdir", str(tmp_path / "other node"), *rank]
    status, _, stderr = execute(command, 2, timeout=60, cwd=tmp_path)
    assert status == 1 and "cannot write run/snapshot_00000.h5: No such file or directory" in stderr
    assert not fingerprints(tmp_path / "run", "snapshot_*")
