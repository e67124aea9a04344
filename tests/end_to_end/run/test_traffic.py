"""PETSc moves the data, so its profile counts the messages."""
import re

import pytest


def messages(profile, event):
    """The column `Mess` of an event's line."""
    return float(re.search(rf"^{event} .*", profile, re.MULTILINE)[0].split()[7])


@pytest.mark.parametrize("pc_type, event", [("fft", "FourierInverse"), ("multigrid", "MultigridCycle")])
def test_log_view_counts_ghosts_and_transposes(simulate, pc_type, event):
    profile = simulate("stiff_vortex", let_n=32, max_steps=2, acoustic_pc_type=pc_type, log_view=True,
                       ranks=4).stdout
    assert messages(profile, "Halo") > 0 and messages(profile, event) > 0
    moved = sum(messages(profile, name) for name in ("SFBcastBegin", "SFReduceBegin"))
    assert moved >= 0.9 * (messages(profile, "Halo") + messages(profile, event))
