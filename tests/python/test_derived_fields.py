import numpy as np
import pytest

import fvfeec
from fvfeec.plot import flux_function
from fvfeec.section import Section


@pytest.mark.parametrize("periodic", [True, False])
def test_current_and_vorticity_converge_at_second_order(make_run, periodic):
    def errors(cells):
        snapshot = make_run((cells, 2 * cells), periodic)[0]
        x, y, _ = snapshot.mesh()
        current = np.stack([0 * x, np.sin(x), 2 * np.cos(2 * x) + np.cos(y)], axis=-1)
        return np.array([abs(snapshot["current"] - current).max(),
                         abs(snapshot["vorticity_z"] - np.cos(x) - np.cos(y)).max()])

    np.testing.assert_allclose(errors(32) / errors(64), 4, rtol=0.05)


def test_quantities_of_a_point(make_run):
    snapshot = make_run((4, 4))[0]
    # At x = y = pi/2: rho = 2, p = 3, u = (-1, 1, 0) and B = (-1, 0, 0), with gamma = 1.4 and cv = 2.
    expected = {"temperature": 3 / (0.4 * 2 * 2), "speed": 2**0.5, "mach": (2 / 2.1) ** 0.5, "alfven_mach": 2,
                "magnetic_pressure": 0.5, "beta": 6}
    assert {name: snapshot[name][0, 1, 1] for name in expected} == pytest.approx(expected)


def test_the_spectrum_puts_each_mode_in_its_shell(make_run):
    spectrum = fvfeec.spectrum(make_run((12, 10, 8))[0])
    np.testing.assert_allclose(spectrum["k"][:4], [0, 1, 2, 3])
    np.testing.assert_allclose(spectrum["kinetic"][:4], [0, 1, 0, 0], atol=1e-14)
    np.testing.assert_allclose(spectrum["magnetic"][:4], [0, 0.5, 0.25, 0], atol=1e-14)


def test_a_closed_box_has_no_spectrum(make_run):
    with pytest.raises(fvfeec.FvfeecError, match="no periodic direction"):
        fvfeec.spectrum(make_run(periodic=False)[0])


def test_field_lines_are_contours_of_the_vector_potential(make_run):
    snapshot = make_run((128, 96))[0]
    x, y, _ = snapshot.mesh()
    assert np.ptp(flux_function(Section(snapshot)) - (np.cos(y) + np.cos(2 * x) / 2)[0]) < 3e-3


def test_sections_take_the_nearest_nodes(make_run):
    snapshot = make_run((8, 4, 2))[0]
    plane, line = Section(snapshot, {"y": 1.5}), Section(snapshot, {"x": 0.8, "z": 3})
    assert (plane.axes, line.axes, Section(snapshot).axes) == (["x", "z"], ["y"], ["x", "y"])
    np.testing.assert_array_equal(plane["dye"], snapshot["dye"][:, 1, :])
    np.testing.assert_array_equal(line["dye"], snapshot["dye"][1, :, 1])
