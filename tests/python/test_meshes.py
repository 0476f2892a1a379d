"""Meshes from arrays and from meshio."""

import json
import subprocess

import meshio
import numpy as np
import pytest
from support import ROOT, command, front, model_of, square

import hjsolve

STEADY = {"Problem/Hamiltonian": "norm(px, py) - 1", "Time/End time": "steady"}
AT_REST = {"Problem/Hamiltonian": 0, "Time/End time": 0}


def test_values_keep_the_order_of_the_points_and_an_unused_one_is_nan():
    points, cells = square()
    points = np.vstack([points, [(5, 5)]])
    values = np.random.default_rng(1).normal(size=len(points))
    settings = {"Domain/Mesh file": (points, cells), "Problem/Initial value": values}
    solution = model_of(settings | AT_REST).solve()
    assert np.array_equal(solution.points, points) and np.array_equal(solution.cells, cells)
    assert solution.u[:-1] == pytest.approx(values[:-1], abs=1e-14) and np.isnan(solution.u[-1])


def test_no_type_layout_or_third_coordinate_changes_a_bit():
    points, cells = square(32)
    expected = model_of({"Domain/Mesh file": (points, cells)} | front()).solve().u
    for mesh in [
        (points.astype(np.float32), cells.astype(np.uint16)),
        (np.asfortranarray(points), cells[::-1, ::-1].astype(float)),
        (points.tolist(), cells.tolist()),
        (np.column_stack([points, np.full(len(points), 7)]), {"triangle": cells}),
        meshio.Mesh(points, {"triangle": cells}),
    ]:
        solution = model_of({"Domain/Mesh file": mesh} | front()).solve()
        assert np.array_equal(solution.u, expected)
        assert solution.at(solution.points) == pytest.approx(expected)


def test_groups_may_be_masks_indices_or_edges():
    points, cells = square()
    left = np.flatnonzero(points[:, 0] == -1)
    left = left[np.argsort(points[left, 1])]
    for members in [points[:, 0] == -1, left, np.column_stack([left[:-1], left[1:]])]:
        settings = {"Domain/Mesh file": hjsolve.Mesh(points, cells, {"inlet": members})}
        solution = model_of(settings | STEADY | {"Boundary/Dirichlet": {"inlet": 2}}).solve()
        assert solution.u == pytest.approx(points[:, 0] + 3)


def test_values_on_cells_follow_quadrilaterals():
    x, y = np.meshgrid(np.arange(5.0), np.arange(3.0), indexing="ij")
    points = np.column_stack([x.ravel(), y.ravel()])
    quads = np.array([[k, k + 3, k + 4, k + 1] for k in (0, 1, 3, 4, 6, 7, 9, 10)])
    settings = STEADY | {
        "Domain/Mesh file": (points, quads, {"left": [0, 1, 2]}),
        "Problem/Fields": {"c": hjsolve.OnCells([1, 1, 2, 2, 4, 4, 8, 8])},
        "Problem/Hamiltonian": "c*norm(px, py) - 1",
        "Boundary/Dirichlet": "left: 0",
    }
    assert model_of(settings).solve().u[1::3] == pytest.approx([0, 1, 1.5, 1.75, 1.875])


def test_walls_periods_and_cracks_keep_one_value_for_each_point():
    points, cells = square(20)
    x, y = points.T
    settings = {"Domain/Mesh file": (points, cells), "Boundary/Sources": (-0.8, 0)} | STEADY
    with pytest.warns(hjsolve.SolverWarning, match="unreachable"):
        walled = model_of(settings | {"Problem/Impassable": "x > 0.01 && x < 0.02"}).solve()
    assert np.array_equal(np.isinf(walled.u), x > 0.05)

    joined = model_of(settings | {"Domain/Periodic": "x"}).solve()
    assert joined.u == pytest.approx(np.hypot(np.minimum(x + 0.8, 1.2 - x), y), abs=0.03)

    # The right half gets points of its own.
    is_right = points[cells].mean(axis=1)[:, 0] > 0
    halves = (np.vstack([points, points]), cells + len(points) * is_right[:, None])
    with pytest.warns(hjsolve.SolverWarning):
        cracked = model_of(settings | {"Domain/Mesh file": halves}).solve()
    assert np.isfinite(cracked.u[: len(x)][x <= 0]).all()
    assert np.isinf(cracked.u[len(x) :][x >= 0]).all()


@pytest.mark.parametrize("options", [["-format", "msh22"], ["-format", "msh41", "-order", "2"]])
def test_an_object_of_meshio_gives_the_bits_of_its_file(tmp_path, options):
    file = tmp_path / "square.msh"
    script = ROOT / "meshes" / "square.geo"
    subprocess.run(
        ["/usr/bin/gmsh", "-2", script, *options, "-o", file], check=True, capture_output=True
    )
    settings = STEADY | {"Boundary/Dirichlet": {"left": 0, "top": lambda x: x[0] / 2}}
    from_file = model_of(settings | {"Domain/Mesh file": file}).solve()
    given = model_of(settings | {"Domain/Mesh file": meshio.read(file, "gmsh")}).solve()

    def by_position(solution):
        rows = np.column_stack([solution.points[:, :2], solution.u])
        return np.unique(rows[~np.isnan(solution.u)], axis=0)

    assert np.array_equal(by_position(given), by_position(from_file))


def test_an_array_follows_the_points_of_a_mesh_file():
    model = model_of({"Domain/Mesh file": ROOT / "meshes" / "square.geo"} | AT_REST)
    values = np.sin(20 * model.points[:, 0]) * model.points[:, 1]
    solution = model.set("Problem/Initial value", values).solve()
    assert np.array_equal(solution.points, model.points)
    assert solution.u == pytest.approx(values, abs=1e-14)
    with pytest.raises(hjsolve.InputError, match=f"the mesh has {len(values)} points"):
        model.set("Problem/Initial value", values[1:]).solve()


def test_the_checks_say_what_the_commands_do():
    mesh = ROOT / "meshes" / "hole.geo"
    assert hjsolve.check_mesh(mesh) == json.loads(command("check-mesh", mesh, "--json").stdout)
    assert hjsolve.check_mesh(square(4))["volume"] == pytest.approx(4)
    assert hjsolve.check_mesh(([0, 1, 3, 4], [[0, 1], [1, 2], [2, 3]]))["max_size"] == 2
    file = hjsolve.example("around-obstacle")
    found = hjsolve.Model(file).check_monotonicity()
    assert found["monotone"] is True
    assert found == json.loads(command("check-monotonicity", file, "--json").stdout)


POINTS, CELLS = square(3)


@pytest.mark.parametrize(
    ("mesh", "words"),
    [
        ((POINTS, CELLS + 1), "it holds 16.*number them from 0"),
        ((POINTS, CELLS - 0.5), "cells.*it holds"),
        ((POINTS.T, CELLS), r"points: their shape is \(2, 16\)"),
        ((POINTS, CELLS.T), r"cells: their shape is \(3, 18\)"),
        ((POINTS * np.nan, CELLS), "points: it holds NaN"),
        ((POINTS * [1, 0], CELLS), "degenerate"),
        ((POINTS, np.zeros((0, 3))), "no cells"),
        ((POINTS, {"polygon": CELLS}), "type 'polygon'"),
        ((POINTS, CELLS, {"side": []}), "'side': it is empty"),
        ((POINTS, CELLS, {"side": [True, False]}), "'side': its mask"),
        (POINTS, r"Mesh file: .*\(points, cells\)"),
    ],
)
def test_a_bad_mesh_is_named(mesh, words):
    with pytest.raises(hjsolve.InputError, match=words):
        model_of({"Domain/Mesh file": mesh} | front()).solve()
