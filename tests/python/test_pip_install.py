"""Installs with the system's setuptools and libraries, so that no network is needed."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TOOLS = Path(__file__).resolve().parents[2] / "tools"


@pytest.mark.parametrize("source", ["checkout", "git"])
def test_the_installed_package_works_without_the_checkout(make_run, tmp_path, source):
    checkout, target = tmp_path / "checkout", tmp_path / "installed"
    left_out = shutil.ignore_patterns("__pycache__", "build", "*.egg-info")
    shutil.copytree(TOOLS, checkout / "tools", ignore=left_out)
    requirement = str(checkout / "tools")
    if source == "git":
        for words in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
            subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.org", *words],
                           cwd=checkout, check=True, capture_output=True)
        requirement = f"git+{checkout.as_uri()}#subdirectory=tools"
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps",
                    "--no-build-isolation", "--target", target, requirement], check=True)
    shutil.rmtree(checkout)

    def output(*command):
        return subprocess.run(command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(target)},
                              check=True, stdout=subprocess.PIPE, text=True).stdout.strip()

    assert output(target / "bin" / "fvfeec-plot", make_run().directory, "--dpi", "30") == "a run_rho.png"
    assert (tmp_path / "a run_rho.png").exists()
    assert (target / "fvfeec" / "py.typed").exists()
    code = "from fvfeec import reference as r; print(r.__file__, r.tube('brio_wu').values['rho'].size)"
    assert output(sys.executable, "-c", code) == f"{target}/fvfeec/reference/__init__.py 1000"
