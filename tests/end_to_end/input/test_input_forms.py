"""Input as people type it gives the same run as a clean file. tests/options holds the rarer forms."""
import os
import re
import threading

import numpy as np
import pytest

CLEAN = """\
# A flow with no symmetry
-grid 8,6
-domain -1,1,0,2
-let_g 5/3
-gamma g
-rho g^2 + 0.1*sin(pi*x)
-p g
-ux -sin(pi*y)
-uy 0.5 - cos(pi*x)
-az 0.2*cos(pi*y)
-viscosity 1e-3
-cross_product orthogonal
-acoustic_ksp_rtol 1e-5
-max_steps 3
-t_end 1000
"""


def each_option(replacement):
    return re.sub(r"(?m)^-(\w+) (.*)$", replacement, CLEAN)


FILES = {
    "byte-order mark": CLEAN.split("\n", 1)[1].encode("utf-8-sig"),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows-1252 comments": CLEAN.replace("\n", " # Alfvén, ±5 µs – “né”\n").encode("cp1252"),
    "Windows-1251 comments": CLEAN.replace("\n", " # скорость Ѓ\n").encode("cp1251"),
    "CRLF with no last line end": CLEAN.strip().replace("\n", "\r\n"),
    "tabs": CLEAN.replace(" ", "\t").replace("\n", "\t\n\t"),
    "non-breaking spaces": CLEAN.replace(" ", "\u00a0"),
    "letter case": each_option(lambda m: f"-{m[1].upper().replace('LET_G', 'Let_g')} {m[2]}"),
    "-key = value": each_option(r"-\1 = \2"),
    "-key=value": each_option(r"-\1=\2"),
    "--key value": each_option(r"--\1 \2"),
    "one line": CLEAN.split("\n", 1)[1].replace("\n", " ") + "\n",
    "spaces after commas": CLEAN.replace(",", ", "),
    "spaces for commas": CLEAN.replace(",", " "),
    "8x6": CLEAN.replace("8,6", "8x6"),
    "exponents in integers": CLEAN.replace("8,6", "0.8e1,6").replace("steps 3", "steps 3e0"),
    "Fortran": CLEAN.replace("1e-3", "1.d-3").replace("1e-5", "1D-5").replace("0.1*", "1.d-1*"),
    "**": CLEAN.replace("^", "**"),
    "straight quotes": each_option(r'-\1 "\2"').replace('"g"', "'g'"),
    "curly quotes": each_option(r"-\1 “\2”").replace("“g”", "‘g’"),
    "Unicode minus": CLEAN.replace("-", "\u2212"),
    "en dash in Windows-1252": CLEAN.replace("-", "\u2013").encode("cp1252"),
}

WORDS = {
    "one word for each value": [word for line in CLEAN.splitlines()[1:] for word in line.split(" ", 1)],
    "split at every space": CLEAN.split("\n", 1)[1].replace(",", " ").split(),
    "--key=value": each_option(r"--\1=\2").splitlines()[1:],
    "pasted from a paper": each_option(r"—\1\n“\2”").replace("-", "\u2212").splitlines()[1:],
}


def result(outcome):
    checkpoint = outcome.run.checkpoint
    assert checkpoint.step == 3 and outcome.stderr == ""
    return np.array([checkpoint[name] for name in checkpoint.names])


@pytest.fixture(scope="module")
def clean(simulate_once):
    return simulate_once(CLEAN)


@pytest.mark.parametrize("form", FILES)
def test_a_file_gives_the_same_bits(simulate, clean, form):
    assert np.array_equal(result(simulate(FILES[form])), result(clean))


@pytest.mark.parametrize("form", WORDS)
def test_a_command_line_gives_the_same_bits(simulate, clean, form):
    assert np.array_equal(result(simulate(None, *WORDS[form])), result(clean))


def test_the_resolved_options_repeat_the_run(simulate, clean):
    resolved = clean.directory / "options.opts"
    again = simulate(resolved)
    assert np.array_equal(result(again), result(clean))
    assert again.run.options == clean.run.options
    assert simulate(None, "-version").stdout.strip() in resolved.read_text()


def test_every_rank_reads_a_wide_file(simulate, clean):
    assert simulate(FILES["UTF-16"], ranks=2).run.options == clean.run.options


def test_rank_0_alone_reads_a_file(simulate, clean, tmp_path):
    """A pipe gives its bytes once, and a second reader would wait for ever."""
    pipe = tmp_path / "pipe.opts"
    os.mkfifo(pipe)
    threading.Thread(target=pipe.write_text, args=(CLEAN,), daemon=True).start()
    assert simulate(None, "-options_file", pipe.name, ranks=2).run.options == clean.run.options


def test_the_command_line_wins_wherever_it_stands_and_then_the_later_file(simulate, tmp_path):
    (tmp_path / "first.opts").write_text(CLEAN + "-cv 2\n-cfl 0.1\n-dt_max 7\n-conductivity 1\n")
    (tmp_path / "sécond & last.opts").write_text("-cv 3\n-cfl 0.2\n-prandtl 2\n")
    simulate(None, "-cfl", "0.3", "-let_g", "1.4", "-options_file", "first.opts", "-options_file",
             "sécond & last.opts", output=False)
    resolved = (tmp_path / "output" / "sécond & last" / "options.opts").read_text().splitlines()
    assert {"-cfl 0.3", "-cv 3", "-dt_max 7", "-gamma 1.4", "-prandtl 2"} <= set(resolved)
    assert not any(line.startswith("-conductivity") for line in resolved)
