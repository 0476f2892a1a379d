"""Travel times from a point: beside fim-python on the same meshes, and with ten times the nodes."""

import tempfile
from pathlib import Path

import meshio
import numpy as np
from harness import DEFAULT_OUTPUT, mesh, run, run_peer
from manual import write_table

# The matrix A of sqrt(p.Ap) = 1, as (a11, a12, a22).
MEDIA = {"isotropic": (1, 0, 1), "anisotropic, 3 to 1": (5, 4, 5)}


def problem(medium: tuple[int, int, int]) -> dict[str, str]:
    a, b, c = medium
    return {
        "Problem/Hamiltonian": f"sqrt({a}*px^2 + {2 * b}*px*py + {c}*py^2) - 1",
        "Problem/Exact solution": f"sqrt(({c}*x^2 - {2 * b}*x*y + {a}*y^2)/{a * c - b * b})",
        "Boundary/Dirichlet": "source: 0",
        "Time/End time": "steady",
    }


def solve_with_peer(mesh_file: Path, medium: tuple[int, int, int]) -> tuple[float, float, float]:
    """The seconds of a whole run of fim-python and of its solve alone, and its mean error."""
    with tempfile.TemporaryDirectory() as name:
        whole, printed = run_peer("fim_times.py", mesh_file, *medium, f"{name}/peer.vtu")
        read = meshio.read(f"{name}/peer.vtu")
    points, cells = read.points[:, :2], read.cells_dict["triangle"]
    inverse = np.linalg.inv([medium[:2], medium[1:]])
    errors = np.abs(
        read.point_data["u"] - np.sqrt(np.einsum("ij,jk,ik->i", points, inverse, points))
    )
    areas = np.abs(np.linalg.det(points[cells[:, 1:]] - points[cells[:, :1]]))
    error = float(np.average(errors[cells].mean(axis=1), weights=areas))
    return whole, float(printed.split()[-1]), error


def report() -> None:
    rows: list[list[object]] = []
    for name, medium in MEDIA.items():
        for h in (0.02, 0.005):
            square = mesh("point-source", h=h)
            ours = run(square, problem(medium) | DEFAULT_OUTPUT)
            whole, solve, error = min(solve_with_peer(square, medium) for _ in range(3))
            times = [ours.whole_seconds, whole, whole / ours.whole_seconds, solve / ours.seconds]
            rows.append([name, ours.nodes, f"{ours.error:.3g}, {error:.3g}", *times])
    times_header = ["seconds", "theirs", "times faster", "the solve alone"]
    write_table("steady", ["medium", "nodes", "error: ours, theirs", *times_header], rows)

    rows = []
    for name, settings, sizes in [
        *((name, problem(medium), (0.01, 0.00316)) for name, medium in MEDIA.items()),
        (
            "isotropic, implicit steps",
            problem(MEDIA["isotropic"]) | {"Scheme/Viscosity": "edge"},
            (0.02, 0.00632),
        ),
    ]:
        small, large = (run(mesh("point-source", h=h), settings) for h in sizes)
        counts = f"{small.nodes}, {large.nodes}"
        rows.append([name, counts, small.seconds, large.seconds, large.seconds / small.seconds])
    write_table(
        "steady-sizes", ["medium", "nodes", "seconds, small", "seconds, large", "ratio"], rows
    )
