"""Finds the travel times from the origin with fim-python, as a user's script would.

Usage: fim_times.py MESH A11 A12 A22 FILE.vtu. It prints the seconds of the solve alone.
"""

import sys
import time

import meshio
import numpy as np
from fimpy.solver import create_fim_solver


def main(mesh_file: str, a11: str, a12: str, a22: str, file: str) -> None:
    read = meshio.read(mesh_file, file_format="gmsh")
    points, cells = read.points[:, :2].copy(), read.cells_dict["triangle"]
    metrics = np.tile(np.array([[a11, a12], [a12, a22]], dtype=float), (len(cells), 1, 1))
    solver = create_fim_solver(points, cells, metrics, device="cpu")
    start = time.perf_counter()
    u = solver.comp_fim(np.array([np.abs(points).sum(axis=1).argmin()]), np.zeros(1))
    print(time.perf_counter() - start)
    meshio.write_points_cells(file, read.points, {"triangle": cells}, point_data={"u": u})


if __name__ == "__main__":
    main(*sys.argv[1:])
