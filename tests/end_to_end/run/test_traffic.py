"""PETSc moves the data, so its profile counts the messages."""
import csv

import pytest


@pytest.mark.parametrize("pc_type, event", [("fft", "FourierInverse"), ("multigrid", "MultigridCycle")])
def test_log_view_counts_ghosts_and_transposes(simulate, tmp_path, pc_type, event):
    log = tmp_path / "log.csv"  # the printed table has only two digits
    simulate("stiff_vortex", let_n=32, max_steps=2, acoustic_pc_type=pc_type, log_view=f":{log}:ascii_csv",
             ranks=4)
    rows = list(csv.DictReader(log.read_text().splitlines()))

    def count(*events, column="Num Messages"):
        return sum(float(row[column]) for row in rows if row["Event Name"] in events)

    assert count("Halo") > 0 and count(event) > 0
    assert count("SFBcastBegin", "SFReduceBegin") >= 0.9 * count("Halo", event)
    assert count("SFBcastBegin", "SFReduceBegin", "SFSetUp") == count("summary")
    assert count("Survey", column="Num Reductions") > 0
