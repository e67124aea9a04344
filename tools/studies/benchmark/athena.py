"""Times an Athena++ binary that was configured with `--prob orszag_tang -b --flux hlld`."""
from __future__ import annotations

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from fvfeec import FvfeecError
from fvfeec.program import execute


@dataclass(frozen=True)
class Timing:
    zone_steps: float
    seconds: float

    @property
    def rate(self) -> float:
        return self.zone_steps / self.seconds


def input_text(cells: int, dimensions: int, t_end: float, max_steps: int) -> str:
    """One mesh block on the unit box, with no output. In 3D the stock problem does not vary along z."""
    mesh: dict[str, object] = {}
    for axis in (1, 2, 3):
        mesh |= {f"nx{axis}": cells if axis <= dimensions else 1, f"x{axis}min": -0.5, f"x{axis}max": 0.5,
                 f"ix{axis}_bc": "periodic", f"ox{axis}_bc": "periodic"}
    blocks: dict[str, dict[str, object]] = {
        "job": {"problem_id": "benchmark"},
        "time": {"cfl_number": 0.4 if dimensions == 2 else 0.3, "tlim": t_end, "nlim": max_steps,
                 "integrator": "vl2", "xorder": 2, "ncycle_out": 0},
        "mesh": mesh,
        "hydro": {"gamma": 5 / 3},
    }
    return "".join(f"<{block}>\n" + "".join(f"{key} = {value}\n" for key, value in values.items())
                   for block, values in blocks.items())


def time_athena(program: Path, cells: int, dimensions: int, t_end: float = 1, max_steps: int = -1) -> Timing:
    """Its own count of the CPU time in its main loop."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "athinput").write_text(input_text(cells, dimensions, t_end, max_steps))
        status, stdout, stderr = execute([str(program.absolute()), "-i", "athinput"], cwd=folder)
    report = re.search(r"zone-cycles = (\d+)\s+cpu time used\s*= (\S+)", stdout)
    if status != 0 or not report:
        raise FvfeecError(f"{program} did not run Athena++'s Orszag-Tang problem: {(stdout + stderr)[-300:]}")
    return Timing(float(report[1]), float(report[2]))
