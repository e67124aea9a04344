"""ParaView's readers on the XDMF series. tools/check-paraview runs this."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from fvfeec.run import Run

# Fields that tell the axes apart, and that the staggered grid holds exactly.
PROBLEM = """
-rho 20 + x + 2*y + 3*z
-p 30 - 3*x + y - 2*z
-ux 0.1
-uy 0.2
-uz 0.3
-bx 0.4
-by 0.5
-bz 0.6
-scalar_dye x*x + y*z
-t_end 0.03
-output_dt 0.01
"""
# The box has another count, origin and spacing along each axis.
CELLS = (13, 9, 7)
SIDES = ((-1, 1), (2, 5), (0.25, 0.75))
READERS = {"XDMFReader": "FileNames", "Xdmf3ReaderS": "FileName", "Xdmf3ReaderT": "FileName"}


@pytest.fixture(scope="module", params=[(1, "double"), (2, "double"), (3, "double"), (3, "single")], ids=str)
def run(request, simulate_once):
    dimension, precision = request.param
    sides = {f"bc_{axis}": "outflow" for axis in "xyz"[:dimension]}
    folder = simulate_once(PROBLEM, ranks=2, grid=CELLS[:dimension], domain=sum(SIDES[:dimension], ()),
                           snapshot_precision=precision, **sides).directory
    return Run(folder.rename(folder.with_name(f"é & {folder.name}: moved")))


def read(reader, time):
    """The coordinates of ParaView's points, and its arrays."""
    reader.UpdatePipeline(time)
    # servermanager.Fetch of ParaView 5.11 gives every axis of a rectilinear grid the coordinates of x.
    data = reader.GetClientSideObject().GetOutputDataObject(0)
    while data.IsA("vtkMultiBlockDataSet"):
        data = data.GetBlock(0)
    points = np.array([data.GetPoint(n) for n in range(data.GetNumberOfPoints())])
    arrays = map(data.GetPointData().GetArray, range(data.GetPointData().GetNumberOfArrays()))
    return points, {array.GetName(): vtk_to_numpy(array).copy() for array in arrays}


@pytest.mark.parametrize("name", READERS)
def test_values_lie_at_their_coordinates(run, name):
    reader = getattr(simple, name)(**{READERS[name]: [str(run.directory / "snapshots.xmf")]})
    assert list(reader.TimestepValues) == pytest.approx([0, 0.01, 0.02, 0.03])

    points, start = read(reader, 0)
    x, y, z = points.T
    for axis, nodes in enumerate(run[0].shape[::-1]):
        expected = np.linspace(*SIDES[axis], CELLS[axis] + 1) if nodes > 1 else [0]
        assert np.unique(points[:, axis]) == pytest.approx(expected, abs=1e-12)
    bounds = np.stack([points.min(axis=0), points.max(axis=0)], axis=1).ravel()
    assert reader.GetDataInformation().GetBounds() == pytest.approx(bounds)  # what the window shows
    assert start["rho"] == pytest.approx(20 + x + 2 * y + 3 * z)
    assert start["p"] == pytest.approx(30 - 3 * x + y - 2 * z)
    assert start["dye"] == pytest.approx(x * x + y * z, abs=1e-6)
    assert start["u"] == pytest.approx(np.tile([0.1, 0.2, 0.3], (len(x), 1)))
    assert start["B"] == pytest.approx(np.tile([0.4, 0.5, 0.6], (len(x), 1)))

    for snapshot in run:
        points, arrays = read(reader, snapshot.time)
        assert points == pytest.approx(np.stack(snapshot.mesh(), axis=-1).reshape(-1, 3), abs=1e-12)
        assert sorted(arrays) == ["B", "dye", "p", "rho", "u"]
        for field, values in arrays.items():
            assert np.array_equal(values.ravel(), snapshot[field].ravel())


@pytest.fixture(scope="module")
def sliced(simulate_once):
    return simulate_once(PROBLEM, ranks=2, grid=CELLS, domain=sum(SIDES, ()), slice_dt=0.01,
                         **{f"bc_{axis}": "outflow" for axis in "xyz"}, profile_y_heat="p",
                         slice_x="x=0.3", slice_y="y=3.1", slice_z="z=0.4").run


@pytest.mark.parametrize("axis", "xyz")
@pytest.mark.parametrize("name", READERS)
def test_a_slice_lies_where_it_was_cut(sliced, name, axis):
    reader = getattr(simple, name)(**{READERS[name]: [str(sliced.directory / f"slice_{axis}.xmf")]})
    assert list(reader.TimestepValues) == pytest.approx([0, 0.01, 0.02, 0.03])
    for cut in sliced.slice(axis):
        points, arrays = read(reader, cut.time)
        assert points == pytest.approx(np.stack(cut.mesh(), axis=-1).reshape(-1, 3), abs=1e-12)
        assert sorted(arrays) == ["B", "dye", "p", "rho", "u"]
        for field, values in arrays.items():
            assert np.array_equal(values.ravel(), cut[field].ravel())


CURVED = {
    "disc": "-coordinates cylindrical -grid 9,16 -domain 1,2,0,2*pi -rho 20 + x*cos(y) -uy x",
    "drum": "-coordinates cylindrical -grid 9,16,5 -domain 1,2,0,2*pi,0,1 -rho 20 + x*cos(y) + 3*z -uy x",
    "rod": "-coordinates cylindrical -grid 9,1,5 -domain 1,2,0,0,0,1 -rho 20 + x + 3*z -uy x",
    "line": "-coordinates spherical -grid 9 -domain 1,2 -rho 20 + x -uz x",
    "shell": "-coordinates spherical -grid 9,12 -domain 1,2,0,pi -bc_y axis -uz x*sin(y)\n"
             "-rho 20 + x*sin(y) + 3*x*cos(y)",
}


@pytest.mark.parametrize("shape", CURVED)
@pytest.mark.parametrize("name", READERS)
def test_a_curved_grid_has_its_true_shape(simulate, name, shape):
    run = simulate(CURVED[shape] + "\n-p 1\n-bc_x wall\n-stretch_x 2^s\n-t_end 0.01\n").run
    reader = getattr(simple, name)(**{READERS[name]: [str(run.directory / "snapshots.xmf")]})
    points, start = read(reader, 0)
    x, y, z = points.T
    assert sorted(start) == ["B", "p", "rho", "u"]
    assert start["rho"] == pytest.approx(20 + x + 3 * z)
    assert start["u"] == pytest.approx(np.stack([-y, x, 0 * z], axis=-1), abs=1e-12)
    if shape == "disc":  # two polygons, with no gap
        whole = simple.IntegrateVariables(Input=reader)
        area = simple.servermanager.Fetch(whole).GetCellData().GetArray("Area").GetValue(0)
        assert area == pytest.approx(8 * np.sin(np.pi / 8) * (2**2 - 1))


def test_a_profile_opens_as_a_table(sliced):
    profile = sliced.profile("heat")
    reader = simple.CSVReader(FileName=[str(profile.path)])
    reader.UpdatePipeline()
    table = reader.GetClientSideObject().GetOutputDataObject(0)
    assert vtk_to_numpy(table.GetColumnByName("heat")) == pytest.approx(profile.values.ravel())
