"""PETSc moves the data, so its profile counts the messages."""
import re

import pytest


def messages(profile, event, column="Mess"):
    line = re.search(rf"^{event} .*", profile, re.MULTILINE)[0]
    return float(line.split()[{"Mess": 7, "Reduct": 9}[column]])


@pytest.mark.parametrize("pc_type, event", [("fft", "FourierInverse"), ("multigrid", "MultigridCycle")])
def test_log_view_counts_ghosts_and_transposes(simulate, pc_type, event):
    profile = simulate("stiff_vortex", let_n=32, max_steps=2, acoustic_pc_type=pc_type, log_view=True,
                       ranks=4).stdout
    assert messages(profile, "Halo") > 0 and messages(profile, event) > 0
    moved = sum(messages(profile, name) for name in ("SFBcastBegin", "SFReduceBegin"))
    assert moved >= 0.9 * (messages(profile, "Halo") + messages(profile, event))
    assert messages(profile, "Survey", "Reduct") > 0
