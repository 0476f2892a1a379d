"""Under pvbatch: checks that series in pieces show what the first folder's whole ones do."""

import sys
from pathlib import Path

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy


def last_frame(series):
    """The number of cells, and each field's value by position."""
    reader = simple.OpenDataFile(str(series))
    reader.UpdatePipeline(np.max(reader.TimestepValues))
    grid = servermanager.Fetch(reader)
    points = vtk_to_numpy(grid.GetPoints().GetData())
    data = grid.GetPointData()
    if data.GetArray("u") is None:
        data = grid.GetCellData()
        corners = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
        points = points[corners.reshape(grid.GetNumberOfCells(), -1)[:, 0]]
    names = sorted(data.GetArrayName(k) for k in range(data.GetNumberOfArrays()))
    values = np.stack([vtk_to_numpy(data.GetArray(name)) for name in names], axis=1)
    simple.Delete(reader)
    return grid.GetNumberOfCells(), names, list(zip(map(tuple, points), values, strict=True))


def is_same(row, other):
    return all(a == b or abs(a - b) <= 1e-8 for a, b in zip(row, other, strict=True))


whole, *others = map(Path, sys.argv[1:])
count = 0
for series in sorted(whole.glob("*/*.pvd")):
    cells, names, rows = last_frame(series)
    # On a wall that cuts the mesh, a position has a row for each side.
    expected = {}
    for point, row in rows:
        expected.setdefault(point, []).append(row)
    for other in others:
        pieces = other / series.relative_to(whole)
        assert ".pvtu" in pieces.read_text()
        their_cells, their_names, their_rows = last_frame(pieces)
        assert (their_cells, their_names) == (cells, names), pieces
        assert {point for point, _ in their_rows} == set(expected), pieces
        for point, row in their_rows:
            sides = expected[point]
            assert any(is_same(row, side) for side in sides), pieces
        count += 1
print(f"compared {count}")
