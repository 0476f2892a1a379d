"""A model's domain, as far as the arrays on it need to know it."""

from functools import cached_property

import numpy as np

from hjsolve import _core
from hjsolve.arrays import Floats
from hjsolve.errors import InputError
from hjsolve.listener import Listener
from hjsolve.mesh import Mesh
from hjsolve.settings import FieldArray

# The lower end, the upper end and the cells of an axis, and whether it is periodic.
Axis = tuple[float, float, int, bool]


def coordinates(axis: Axis) -> Floats:
    """Of the nodes, with both ends."""
    lower, upper, cells, _ = axis
    return np.linspace(lower, upper, cells + 1)


def lattice(axes: tuple[Floats, ...]) -> Floats:
    """All combinations of the coordinates, with the components along the last index."""
    return np.stack(np.meshgrid(*axes, indexing="ij", copy=False), axis=-1)


class Domain:
    """It reads a mesh file only when it must."""

    def __init__(self, settings: _core.Settings, given: Mesh | None) -> None:
        """`given` is the mesh that the settings have in memory."""
        self._settings = settings
        self.given = given
        # Arrays are given on the first box, and the solution is on the second.
        self.box, self.refined_box = settings.boxes()

    @cached_property
    def mesh(self) -> _core.Mesh:
        """The mesh as it was given, or as a run has its file."""
        return self.given._core if self.given else self._settings.mesh(Listener())

    @cached_property
    def dimension(self) -> int:
        """The number of coordinates."""
        # Only a prepared mesh knows whether it is a surface.
        if self.given and self.given.points.shape[1] == 3 and self.mesh.dimension == 2:
            return self._settings.mesh(Listener()).axes
        return len(self.box) or self.mesh.axes

    def points(self) -> Floats:
        """The positions for which an array has values."""
        if self.box:
            return lattice(tuple(map(coordinates, self.box)))
        return np.array(
            self.given.points if self.given else self.mesh.vertices()[:, : self.dimension]
        )

    def add_field(self, settings: _core.Settings, name: str, array: FieldArray) -> None:
        """Hands an array to the engine, if its shape fits."""
        values = array.values
        if self.box:
            self._require_fit(array)
            settings.add_field(name, values, array.on_cells, None)
            return
        count = len(self.mesh.cells() if array.on_cells else self.mesh.vertices())
        if self.given and array.on_cells:
            count = self.given._cell_count
        if values.shape != (count,):
            kind = "cells" if array.on_cells else "points"
            raise InputError(
                f"{array.origin}: its shape is {values.shape}, and the mesh has {count} {kind}. "
                f"Give the shape ({count},). For values on cells, give OnCells(array)."
            )
        if self.given and array.on_cells:
            values = values[self.given._origins]
        settings.add_field(name, values, array.on_cells, self.mesh)

    def _require_fit(self, array: FieldArray) -> None:
        cells = tuple(axis[2] for axis in self.box)
        nodes = tuple(count + 1 for count in cells)
        expected = cells if array.on_cells else nodes

        def fits(shape: tuple[int, ...]) -> bool:
            return len(shape) == len(cells) and all(
                size == wanted or (axis[3] and size == axis[2])
                for size, wanted, axis in zip(shape, expected, self.box, strict=True)
            )

        shape = array.values.shape
        if fits(shape):
            return
        remedy = "Give that shape, or change Domain/Cells."
        if fits(shape[::-1]):
            remedy = "x is the first index: transpose it, or give np.meshgrid indexing='ij'."
        elif shape == cells:
            remedy = "Set Domain/Cells to one less than that shape; or give OnCells(array)."
        kind = "cells" if array.on_cells else "nodes"
        raise InputError(
            f"{array.origin}: its shape is {shape}, and the box has {expected} {kind}. {remedy}"
        )
