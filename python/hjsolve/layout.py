"""Arranges the engine's flat fields as the arrays that a user expects."""

from functools import cached_property

import numpy as np

from hjsolve import _core
from hjsolve.arrays import Flags, Floats, Indices, read_only
from hjsolve.domain import Domain, coordinates, lattice


class Layout:
    """Where the values of a frame stand: on a lattice if it has `axes`, and else on a mesh."""

    axes: tuple[Floats, ...] | None = None
    cells: Indices | None = None
    # For each value, its place in a flat field, or -1.
    _order: Indices | None = None
    _points: Floats | None = None

    def __init__(self, frame: _core.Frame, domain: Domain | None) -> None:
        """`domain` is None if the run has made its own meshes."""
        view = frame.view()
        if isinstance(view, tuple):
            self.axes = tuple(map(read_only, view[0]))
            box = domain.refined_box if domain else []
            self._wraps = [axis[3] and not view[1] for axis in box]
        elif isinstance(view, _core.Mesh):
            self._read_mesh(view, frame.fields()["u"], domain)
        else:
            # A line has a value in each cell, or one at each end of each cell.
            has_ends = len(frame.fields()["u"]) == 2 * (len(view) - 1)
            places = np.repeat(view, 2)[1:-1] if has_ends else (view[:-1] + view[1:]) / 2
            self.axes, self._wraps = (read_only(places),), [False]
        self.dimension = view.axes if isinstance(view, _core.Mesh) else len(self.axes or ())
        self.given_coordinates = self.dimension if self._points is None else self._points.shape[1]

    @cached_property
    def points(self) -> Floats:
        """The position of each value, with the coordinates along the last index."""
        points = self._points if self._points is not None else lattice(self.axes or ())
        return read_only(points)

    def arrange(self, flat: Floats) -> Floats:
        """Without a copy, unless the order differs or a periodic axis needs its second end."""
        if self._order is not None:
            return read_only(np.where(self._order < 0, np.nan, flat[self._order]))
        if self.axes is None:
            return read_only(flat)
        shape = [len(axis) - wraps for axis, wraps in zip(self.axes, self._wraps, strict=True)]
        array = flat[: np.prod(shape)].reshape(shape, order="F")
        if any(self._wraps):
            array = np.pad(array, [(0, int(wraps)) for wraps in self._wraps], mode="wrap")
        return read_only(array)

    def _read_mesh(self, mesh: _core.Mesh, u: Floats, domain: Domain | None) -> None:
        vertices = mesh.vertices()[:, : mesh.axes]
        if domain and domain.box:
            self.axes = tuple(read_only(coordinates(axis)) for axis in domain.refined_box)
            places = [
                np.rint((vertices[:, k] - lower) * (cells / (upper - lower))).astype(np.intp)
                for k, (lower, upper, cells, _) in enumerate(domain.refined_box)
            ]
            self._order = np.full([len(axis) for axis in self.axes], -1)
            # A wall gives a vertex copies, and one that is reached stands for all.
            for chosen in (np.arange(len(u)), np.flatnonzero(np.isfinite(u))):
                self._order[tuple(along[chosen] for along in places)] = chosen
        elif domain and domain.given:
            self.cells = domain.given.cells
            self._points = domain.given.points
            used = np.unique(self.cells)
            self._order = np.full(len(self._points), -1)
            wanted = domain.mesh.vertices()[used, : mesh.axes]
            self._order[used] = _find_among(wanted, vertices, np.isinf(u))
        else:
            self.cells = mesh.cells()[:, : mesh.dimension + 1]
            self._points = vertices


def _find_among(wanted: Floats, vertices: Floats, is_last: Flags) -> Indices:
    """The index of each wanted point among the vertices, which hold them all, and no others.

    Points that coincide, as along a crack, are paired in their order.
    """

    def sorted_runs(points: Floats, *ties: Flags) -> tuple[Indices, Indices]:
        order = np.lexsort((*ties, *points.T))
        differs = np.any(points[order[1:]] != points[order[:-1]], axis=1)
        return order, np.flatnonzero(np.concatenate([[True], differs, [True]]))

    asked, asked_starts = sorted_runs(wanted)
    known, known_starts = sorted_runs(vertices, is_last)
    shifts = np.repeat(known_starts[:-1] - asked_starts[:-1], np.diff(asked_starts))
    found = np.empty(len(wanted), np.intp)
    found[asked] = known[np.arange(len(wanted)) + shifts]
    return found
