"""Usage: check_vtk.py RUN PVD

Compares what VTK interpolates inside the cells of a series with the run's own polynomials, which
are read with nothing but aledg-run(5). meshio must find the same points and values as VTK.
"""

import sys
from pathlib import Path
from xml.etree import ElementTree

import meshio
import netCDF4
import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

Array = NDArray[np.float64]


def basis(degree: int, xi: Array) -> Array:
    """The Lagrange polynomials of the Gauss-Lobatto nodes at xi, first direction fastest."""
    inner = np.polynomial.Legendre.basis(degree).deriv().roots()
    points = (np.concatenate(([-1], inner, [1])) + 1) / 2
    product = np.ones(1)
    for x in xi:
        line = [np.prod([(x - q) / (p - q) for q in points if q != p]) for p in points]
        product = np.kron(line, product)
    return product


def check_frame(run: netCDF4.Dataset, frame: int, path: Path) -> None:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    cells, dimension, nodes = run["position"].shape[1:]
    assert grid.GetNumberOfCells() == cells
    data = grid.GetPointData()
    assert data.HasArray("vorticity") and data.HasArray("Q")
    other = meshio.read(path)
    assert [block.data.shape for block in other.cells] == [(cells, nodes)]
    np.testing.assert_array_equal(other.points, vtk_to_numpy(grid.GetPoints().GetData()))
    for name in ("velocity", "pressure", "vorticity", "Q"):
        np.testing.assert_array_equal(
            other.point_data[name].squeeze(), vtk_to_numpy(data.GetArray(name))
        )
    random = np.random.default_rng(frame)
    for index in range(cells):
        cell = grid.GetCell(index)
        xi = random.random(3) * (np.arange(3) < dimension)
        position, weights = [0.0] * 3, [0.0] * nodes
        cell.EvaluateLocation(reference(0), xi, position, weights)
        ids = [cell.GetPointId(i) for i in range(nodes)]
        velocity = weights @ vtk_to_numpy(data.GetArray("velocity"))[ids]
        pressure = weights @ vtk_to_numpy(data.GetArray("pressure"))[ids]
        for name, value, degree in (
            ("position", position[:dimension], run.degree),
            ("velocity", velocity[:dimension], run.degree),
            ("pressure", pressure, run.degree - 1),
        ):
            expected = np.asarray(run[name][frame, index]) @ basis(degree, xi[:dimension])
            np.testing.assert_allclose(value, expected, rtol=0, atol=1e-10, err_msg=name)


def main() -> None:
    run, collection = netCDF4.Dataset(sys.argv[1]), Path(sys.argv[2])
    entries = list(ElementTree.parse(collection).iter("DataSet"))
    assert len(entries) == run["time"][:].count() > 0
    for frame, entry in enumerate(entries):
        assert float(entry.attrib["timestep"]) == run["time"][frame]
        check_frame(run, frame, collection.parent / entry.attrib["file"])


main()
