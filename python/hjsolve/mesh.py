"""A mesh from arrays, or from an object of meshio."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hjsolve import _core
from hjsolve.arrays import Floats, Indices, as_real, finite_copy, read_only, require_all
from hjsolve.errors import InputError

# meshio's names in the order of the engine's shapes, each with its dimension and its corners.
_SHAPES = {
    "vertex": (0, 1),
    "line": (1, 2),
    "triangle": (2, 3),
    "quad": (2, 4),
    "tetra": (3, 4),
    "pyramid": (3, 5),
    "wedge": (3, 6),
    "hexahedron": (3, 8),
}
# The names under which meshio holds the numbers of groups.
_GROUP_ARRAYS = ["gmsh:physical", "medit:ref", "cell_tags", "tetgen:ref", "CellEntityIds"]

_Set = tuple[str, int, Indices, Indices]
_NONE: Indices = np.zeros(0, np.int32)


class Mesh:
    """Points and cells, with named groups for boundary conditions and regions.

    A solution on it has one value for each point, in their order. Quadrilaterals, hexahedra, wedges
    and pyramids are split, and cells of higher order keep their corners.
    """

    points: Floats
    """The coordinates as they were given, with a row for each point."""

    def __init__(
        self,
        points: ArrayLike,
        cells: ArrayLike | Mapping[str, ArrayLike],
        groups: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        """Copies the arrays.

        Args:
            points: A row of one to three coordinates for each point.
            cells: A row of indices, from 0, for each line, triangle or tetrahedron. In a plane,
                four corners are a quadrilateral. Or a dict of such arrays, under meshio's names:
                `{'quad': ..., 'triangle': ...}`.
            groups: For each name its points, as indices or as a mask; or its edges or triangles,
                with a row of indices for each.
        """
        self._read_points(points)
        named = cells.items() if isinstance(cells, Mapping) else [(self._kind_of(cells), cells)]
        blocks = [self._block(kind, rows) for kind, rows in named]
        sets: list[_Set] = []
        for name, members in (groups or {}).items():
            origin = f"the group '{name}'"
            given = as_real(members, origin)
            if given.dtype == bool and given.shape != (len(self.points),):
                raise InputError(
                    f"{origin}: its mask has the shape {given.shape}. Give one flag for each "
                    f"of the {len(self.points)} points."
                )
            indices = self._indices(np.flatnonzero(given) if given.dtype == bool else given, origin)
            if indices.size == 0:
                raise InputError(f"{origin}: it is empty. Give it points, or remove it.")
            if indices.ndim < 2:
                sets.append((name, len(sets) + 1, _NONE, indices.reshape(-1)))
                continue
            first = sum(len(rows) for _, rows in blocks)
            blocks.append(
                self._block({1: "vertex", 2: "line"}.get(indices.shape[1], "triangle"), indices)
            )
            sets.append((name, len(sets) + 1, np.arange(first, first + len(indices)), _NONE))
        self._build(blocks, sets)

    @classmethod
    def from_meshio(cls, mesh: Any) -> "Mesh":
        """Of a `meshio.Mesh`, with its physical groups and its sets of cells and of points."""
        self = cls.__new__(cls)
        self._read_points(mesh.points)
        blocks = [self._block(block.type, block.data) for block in mesh.cells]
        sets = _element_sets(mesh, blocks)
        for name, members in mesh.point_sets.items():
            sets.append((name, 0, _NONE, self._indices(members, f"the set '{name}'")))
        self._build(blocks, [entry for entry in sets if entry[2].size + entry[3].size > 0])
        return self

    @property
    def cells(self) -> Indices:
        """The lines, triangles or tetrahedra, with a row of indices into `points` for each."""
        return self._core.cells()[:, : self._core.dimension + 1]

    def __repr__(self) -> str:
        """Shows the size."""
        return f"<hjsolve.Mesh of {len(self.points)} points and {len(self.cells)} cells>"

    def _read_points(self, points: ArrayLike) -> None:
        array = finite_copy(points, "the mesh's points")
        array = array[:, None] if array.ndim == 1 else array
        if array.ndim != 2 or not 1 <= array.shape[1] <= 3:
            raise InputError(
                f"the mesh's points: their shape is {array.shape}. Give a row of one to three "
                "coordinates for each point."
            )
        self.points = read_only(array)

    def _kind_of(self, cells: Any) -> str:
        shape = as_real(cells, "the mesh's cells").shape
        is_plane = self.points.shape[1] < 3 or np.all(self.points[:, 2] == self.points[:1, 2])
        kinds = {2: "line", 3: "triangle", 4: "quad" if is_plane else "tetra", 8: "hexahedron"}
        if len(shape) != 2 or shape[1] not in kinds:
            raise InputError(
                f"the mesh's cells: their shape is {shape}. Give a row of 2, 3, 4 or 8 indices for "
                "each cell, or a dict such as {'wedge': rows}."
            )
        return kinds[shape[1]]

    def _block(self, kind: str, rows: Any) -> tuple[str, Indices]:
        shape = re.sub(r"\d+$", "", kind)
        if shape not in _SHAPES:
            raise InputError(
                f"the mesh has cells of the type '{kind}'. Split them into: {', '.join(_SHAPES)}."
            )
        origin = f"the mesh's cells of the type '{kind}'"
        indices = self._indices(rows, origin)
        corners = _SHAPES[shape][1]
        count = int(kind[len(shape) :] or corners)
        if indices.ndim != 2 or indices.shape[1] != count or count < corners:
            raise InputError(f"{origin}: their shape is {indices.shape}. Give rows of {count}.")
        return shape, indices[:, :corners]

    def _indices(self, given: Any, origin: str) -> Indices:
        array = as_real(given, origin)
        count = len(self.points)
        holds = (array >= 0) & (array < count) & (array == np.floor(array))
        require_all(holds, array, origin, f"There are {count} points: number them from 0.")
        return array.astype(np.int32)

    def _build(self, blocks: Sequence[tuple[str, Indices]], sets: Sequence[_Set]) -> None:
        if not any(len(rows) and _SHAPES[kind][0] for kind, rows in blocks):
            raise InputError("the mesh has no cells. Give lines, triangles or tetrahedra.")
        nodes = np.zeros((len(self.points), 3))
        nodes[:, : self.points.shape[1]] = self.points

        def packed(indices: Indices) -> Indices:
            return np.ascontiguousarray(indices, np.int32)

        self._core = _core.make_mesh(
            nodes,
            [(list(_SHAPES).index(kind), packed(rows)) for kind, rows in blocks],
            [(str(name), number, packed(a), packed(b)) for name, number, a, b in sets],
        )
        is_cell = np.concatenate(
            [np.full(len(rows), _SHAPES[kind][0] == self._core.dimension) for kind, rows in blocks]
        )
        self._cell_count = int(np.count_nonzero(is_cell))
        # For each simplex, the given cell that it is a part of.
        self._origins: Indices = (np.cumsum(is_cell) - 1)[self._core.tags()]


def as_mesh(value: Any) -> Mesh | None:
    """The mesh that the value is in any of its forms, or None if it is no mesh."""
    if isinstance(value, Mesh):
        return value
    if isinstance(value, tuple | list) and len(value) in (2, 3):
        return Mesh(*value)
    return Mesh.from_meshio(value) if hasattr(value, "cell_sets") else None


def _element_sets(mesh: Any, blocks: Sequence[tuple[str, Indices]]) -> list[_Set]:
    """A named set comes before a number, which meshio keeps for one group of an element only."""
    firsts = np.cumsum([0] + [len(rows) for _, rows in blocks])
    places = {
        name: (int(entry[0]), int(entry[1]))
        for name, entry in mesh.field_data.items()
        if np.shape(entry) == (2,)
    }
    sets: list[_Set] = []
    for name, by_block in mesh.cell_sets.items():
        if name.startswith("gmsh:"):
            continue
        parts = [
            first + np.asarray(part, np.int64)
            for first, part in zip(firsts, by_block, strict=False)
            if part is not None
        ]
        sets.append((name, places.get(name, (0, 0))[0], np.concatenate([_NONE, *parts]), _NONE))
    array = next((mesh.cell_data[name] for name in _GROUP_ARRAYS if name in mesh.cell_data), None)
    if array is None:
        return sets
    numbers = np.concatenate([np.ravel(part) for part in array])
    dimensions = np.repeat([_SHAPES[kind][0] for kind, _ in blocks], np.diff(firsts))
    names = {place: name for name, place in places.items()}
    for dimension in np.unique(dimensions):
        for number in np.unique(numbers[(dimensions == dimension) & (numbers > 0)]):
            name = names.get((number, dimension), "")
            if name not in mesh.cell_sets:
                members = np.flatnonzero((numbers == number) & (dimensions == dimension))
                sets.append((name, int(number), members, _NONE))
    return sets
