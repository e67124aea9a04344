"""The shipped inputs, and the commands in tools/, with the real program on tiny problems."""
import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fvfeec

ROOT = Path(__file__).resolve().parents[3]
INPUTS = sorted((ROOT / "inputs").rglob("*.opts"))


def tool(name, *words, expect=0):
    done = subprocess.run([ROOT / "tools" / name, *map(str, words)], capture_output=True, text=True,
                          timeout=200, env={**os.environ, "PYTHON": sys.executable})
    assert done.returncode == expect, done.stdout + done.stderr
    return done


@pytest.mark.parametrize("path", INPUTS, ids=lambda path: str(path.relative_to(ROOT / "inputs")))
def test_every_input_is_accepted_and_says_what_to_expect(simulate, path):
    assert path.read_text().startswith("# ")
    assert "expect" in path.read_text().lower()
    # The program warns that two of the paper's own settings may be unstable.
    assert all("unstable" in line and path.parent.name == "paper"
               for line in simulate(path, check=True).stderr.splitlines())


def test_derived_fields_of_a_real_snapshot(simulate):
    snapshot = simulate("orszag_tang", grid=(64, 48), cv=2, max_steps=1).run[0]
    x, y, _ = snapshot.mesh()
    np.testing.assert_allclose(snapshot["temperature"], 0.6 / (2 / 3 * 2))
    np.testing.assert_allclose(snapshot["mach"], np.hypot(np.sin(x), np.sin(y)), atol=1e-12)
    np.testing.assert_allclose(snapshot["current_z"], 2 * np.cos(2 * x) + np.cos(y), atol=0.04)


def test_launch_raises_the_message_of_a_refusal(tmp_path):
    with pytest.raises(fvfeec.FvfeecError, match="status 2.*-gamma"):
        fvfeec.launch(ROOT / "inputs" / "rotor.opts", tmp_path / "run", {"gamma": 0.5})


def test_validation_keeps_its_runs_and_continues_a_broken_one(tmp_path):
    assert tool("validate", "rp0", "--output", tmp_path).stderr.count("running") == 6
    report = (tmp_path / "report.md").read_text()
    assert "- Met." in report and (tmp_path / "rp0.png").exists()

    (tmp_path / "runs" / "rp0" / "rp0_mhd_speed_t_0.01" / "summary.json").unlink()
    log = tool("validate", "rp0", "--output", tmp_path).stderr
    assert (log.count("running"), log.count("continuing")) == (0, 1)
    assert (tmp_path / "report.md").read_text() == report


def test_benchmark_writes_its_table_and_json(tmp_path):
    table = tool("benchmark", "stiff_grids", "--quick", "--output", tmp_path).stdout
    results = json.loads((tmp_path / "results.json").read_text())["results"]
    assert len(results) == 5
    assert all(result["value"] > 0 and result["measure"] in table for result in results)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["results.json", "results.md"]


def test_benchmark_names_a_row_that_failed(tmp_path):
    done = tool("benchmark", "stiff", "--quick", "--output", tmp_path, "--", "-cfl", "-1", expect=1)
    assert "stiff failed" in done.stdout and "-cfl" in done.stdout


@pytest.mark.parametrize("kind, grids", [("strong", ["12,8,8"] * 2), ("weak", ["12,8,8", "12,16,24"])])
def test_a_local_scaling_study(tmp_path, kind, grids):
    study = tmp_path / "a study"
    ranks = 2 if kind == "strong" else 6
    words = [kind, "--local", "--ranks", f"1,{ranks}", "--grid", "12,8,8", "--steps", 2, "--output", study]
    tool("scaling", *words)
    one, many = rows = list(csv.DictReader((study / "scaling.csv").read_text().splitlines()))
    assert [row["grid"] for row in rows] == grids
    speed_up = float(many["zone-steps per second"]) / float(one["zone-steps per second"])
    assert float(many["efficiency"]) == pytest.approx(speed_up / ranks)
    assert (study / "scaling.png").exists()

    assert "not empty" in tool("scaling", *words, expect=2).stderr
    (study / f"{kind}_1" / "summary.json").unlink()
    assert "No timing for 1 ranks" in tool("scaling", "report", study, expect=1).stdout


@pytest.mark.parametrize("name", ["validate", "benchmark"])
def test_an_unknown_name_is_refused_with_the_known_ones(name):
    assert "there is no 'nothing', only" in tool(name, "nothing", expect=2).stderr


def test_the_solver_starts_from_a_file_that_the_package_wrote(simulate, tmp_path):
    x, y, _ = nodes = fvfeec.nodes((12, 8), (0, 1, -1, 1), periodic=(True, False))
    rho, dye = 2 + np.sin(2 * np.pi * x) * y, y + 0 * x
    fvfeec.write_initial_state(tmp_path / "start.h5", nodes, rho=rho, u=(y, 0, 0), scalars={"dye": dye})
    first = simulate("-grid 12,8\n-domain 0,1,-1,1\n-bc_y wall\n-p 3\n-bx 0.5\n-t_end 1e-3\n",
                     initial_file=tmp_path / "start.h5", ranks=2).run[0]
    for name, values in {"rho": rho, "dye": dye, "ux": dye, "p": 3, "Bx": 0.5}.items():
        np.testing.assert_allclose(first[name], values, atol=1e-12, err_msg=name)
