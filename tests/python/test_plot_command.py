import numpy as np
import pytest
from PIL import Image

from fvfeec import plot
from fvfeec.plot_command import main


@pytest.mark.parametrize("grid, words", [((24,), ["rho", "uy"]),
                                         ((24, 16), ["current_z", "B", "--time", "0.5"]),
                                         ((24, 16), ["--at", "y=1", "beta", "--log"]),
                                         ((12, 10, 8), ["mach", "--at", "x=2"]),
                                         ((24, 16), ["--history"]),
                                         ((24, 16), ["--spectrum"])])
def test_each_kind_of_plot_gives_a_picture(make_run, tmp_path, capsys, grid, words):
    picture = tmp_path / "picture.png"
    assert main([str(make_run(grid).directory), *words, "--dpi", "50", "-o", str(picture)]) == 0
    assert capsys.readouterr().out.strip() == str(picture)
    pixels = np.asarray(Image.open(picture).convert("RGB"), dtype=int)
    assert (np.ptp(pixels, axis=-1) > 40).sum() > 50, "nothing was drawn in colour"


def test_a_map_shows_the_values_at_their_coordinates(make_run):
    snapshot = make_run((8, 4))[0]
    (image,) = plot.snapshot_figure(snapshot, ["dye"]).axes[0].images
    np.testing.assert_array_equal(image.get_array(), snapshot["dye"][0])
    np.testing.assert_allclose(image.get_extent(), np.pi * np.array([-1 / 8, 15 / 8, -1 / 4, 7 / 4]))
    assert image.origin == "lower"


def test_a_movie_has_a_frame_for_each_snapshot(make_run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main([str(make_run().directory), "--movie", "--dpi", "30"]) == 0
    assert Image.open(tmp_path / "a run_rho.gif").n_frames == 3


@pytest.mark.parametrize("words, message", [(["pressure"], "no 'pressure'"),
                                            (["--at", "y=9"], "y = 9 is outside"),
                                            (["--at", "r=1"], "not one of x, y and z"),
                                            (["--at", "x=1", "--at", "y=1"], "single point"),
                                            (["--index", "7"], "3 snapshots"),
                                            (["uz", "--log"], "no positive value"),
                                            (["--history", "heat"], "no column 'heat'"),
                                            (["--colormap", "sunset"], "no colour map"),
                                            (["--movie", "--time", "1"], "choose a snapshot"),
                                            (["-o", "picture.doc"], "must end in")])
def test_a_mistake_gets_one_line(make_run, tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    assert main([str(make_run().directory), *words]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
