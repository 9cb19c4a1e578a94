"""Usage: check_resolution.py U V VTU...

U and V are the exact velocity, in x, y and numpy's functions. In each file the largest resolution
must be the largest error of a cell, over the velocity's variation, to a factor of 3. The cells have
degree 2.
"""

import sys

import meshio
import numpy as np

AXES = np.array([[0, 2, 2, 0, 1, 2, 1, 0, 1], [0, 0, 2, 2, 0, 1, 2, 1, 1]])  # VTK's order
point, weight = np.polynomial.legendre.leggauss(12)
line = np.array([point * (point - 1) / 2, 1 - point**2, point * (point + 1) / 2])
basis = np.einsum("ni,nj->ijn", line[AXES[0]], line[AXES[1]]).reshape(-1, 9)

for path in sys.argv[3:]:
    grid = meshio.read(path)
    nodal = grid.point_data["velocity"][:, :2]
    x, y, _ = np.moveaxis(basis @ grid.points.reshape(-1, 9, 3), 2, 0)
    exact = np.stack([eval(f, vars(np), {"x": x, "y": y}) + 0 * x for f in sys.argv[1:3]], 2)
    square = ((basis @ nodal.reshape(-1, 9, 2) - exact) ** 2).sum(2)
    error = np.sqrt(square @ np.outer(weight, weight).ravel() / 4) / np.ptp(nodal, axis=0).max()
    ratio = grid.cell_data["resolution"][0].max() / error.max()
    assert 1 / 3 < ratio < 3, f"{path}: the resolution is {ratio} times the error"
