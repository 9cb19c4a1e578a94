"""Usage: query_vtk.py < QUERIES

Each line is a .vtu file, a tab and an expression, whose largest magnitude is printed. It is taken
where VTK interpolates, at a random place in each cell. Its variables are x, y, z, the arrays,
`facing` (the normal that VTK's order of points gives), `names` (the field data) and numpy's.
"""

import sys

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def arrays_of(data) -> dict:
    count = data.GetNumberOfArrays()
    return {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)) for i in range(count)}


def locate(cell, xi):
    position, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), xi, position, weights)
    return np.array(position), np.array(weights)


def variables_of(grid, index: int) -> dict:
    cell = grid.GetCell(index)
    xi = np.random.default_rng(index).random(3)
    position, weights = locate(cell, xi)
    ids = [cell.GetPointId(i) for i in range(len(weights))]
    s, t = (locate(cell, xi + 1e-7 * np.eye(3)[axis])[0] - position for axis in (0, 1))
    facing = np.cross(s, t if cell.GetCellDimension() > 1 else [0, 0, 1])
    return {
        **dict(zip("xyz", position)),
        **{name: weights @ a[ids] for name, a in arrays_of(grid.GetPointData()).items()},
        **{name: a[index] for name, a in arrays_of(grid.GetCellData()).items()},
        "facing": facing / (np.linalg.norm(facing) or 1),
        "names": {name: a[0] for name, a in arrays_of(grid.GetFieldData()).items()},
    }


for query in sys.stdin:
    path, expression = query.split("\t")
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    assert len(meshio.read(path).cells[0].data) == grid.GetNumberOfCells() > 0
    cells = range(grid.GetNumberOfCells())
    values = [eval(expression, vars(np), variables_of(grid, i)) for i in cells]
    print(float(np.abs(values).max()))
