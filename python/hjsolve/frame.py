"""The solution at one time."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from hjsolve import _core
from hjsolve.arrays import Floats, Indices, finite_copy, read_only
from hjsolve.errors import InputError
from hjsolve.layout import Layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Frame:
    """The solution at one time. Its arrays are read-only, and outlive the model and the frame."""

    def __init__(self, core: _core.Frame, layout: Layout) -> None:
        """Is made by `Model.solve`."""
        self._core = core
        self._layout = layout

    @property
    def time(self) -> float:
        """The time t of this state. It is 0 for a steady solver."""
        return self._core.time

    @property
    def u(self) -> Floats:
        """The values at `points`, with inf where nothing arrives.

        On a box, x is the first index, and the shape is Domain/Cells + 1, or Domain/Cells for a
        scheme on cells. On a mesh there is one value for each point.
        """
        return self.fields["u"]

    @cached_property
    def fields(self) -> dict[str, Floats]:
        """u by name, and in the last frame all that Output/Fields adds, such as 'arrival_time'."""
        return {name: self._layout.arrange(flat) for name, flat in self._core.fields().items()}

    @property
    def points(self) -> Floats:
        """The position of each value of u. The last index is that of the coordinate."""
        return self._layout.points

    @property
    def axes(self) -> tuple[Floats, ...] | None:
        """On a box, the coordinates along each axis. None on a mesh."""
        return self._layout.axes

    @property
    def cells(self) -> Indices | None:
        """On a mesh, a row of indices into `points` for each cell. None on a box."""
        return self._layout.cells

    @cached_property
    def gradient(self) -> Floats:
        """The central gradient of u at `points`. It is not finite beside a value that is inf."""
        return read_only(np.stack(list(map(self._layout.arrange, self._core.gradient())), -1))

    @cached_property
    def controls(self) -> dict[str, Floats]:
        """The optimal feedback at `points`, by the names of the controls and the disturbances."""
        arrays = map(self._layout.arrange, self._core.controls())
        return dict(zip(self._core.control_names(), arrays, strict=True))

    def at(self, points: ArrayLike) -> Any:
        """u at one point, as a float, or at an array of points. It is NaN outside the domain.

        The last index is that of the coordinate. On a line, that index may be left out.
        """
        rows, shape = self._rows(points)
        return self._core.values_at(rows).reshape(shape)[()]

    def gradient_at(self, points: ArrayLike) -> Floats:
        """`gradient`, interpolated at points as for `at`."""
        rows, shape = self._rows(points)
        return self._core.gradient_at(rows).reshape(*shape, rows.shape[1])

    def controls_at(self, points: ArrayLike) -> dict[str, Any]:
        """The optimal controls and disturbances at points as for `at`: a feedback controller."""
        rows, shape = self._rows(points)
        values = self._core.controls_at(rows)
        names = self._core.control_names()
        return {name: values[:, k].reshape(shape)[()] for k, name in enumerate(names)}

    def plot(
        self,
        ax: Axes | None = None,
        field: str = "u",
        hold: Mapping[int, float] | None = None,
        **style: Any,
    ) -> Axes:
        """Draws a field with matplotlib, with the zero level of u and any trajectories.

        Args:
            ax: Where to draw. By default it makes a new figure.
            field: A name in `fields`, or that of a control.
            hold: Above two dimensions, the coordinate at which to hold an axis, as in `{2: 0.5}`.
                The last axes are held at their middles until two are left.
            style: For matplotlib, such as `cmap` or `levels`.
        """
        try:
            from hjsolve.plotting import plot_frame
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("plot() needs matplotlib: pip install matplotlib") from error
        return plot_frame(self, ax, field, dict(hold or {}), style)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes `fields` to a .vtu file for ParaView, as a run writes a frame.

        Above three dimensions it holds the first of Output/Slices.
        """
        file = Path(path).expanduser()
        if file.suffix.lower() != ".vtu":
            raise InputError(f"'{file}' does not end in .vtu. For an array, use np.save.")
        self._core.save(os.fsencode(file))

    def __repr__(self) -> str:
        """Shows the time and the shape."""
        return f"<hjsolve.{type(self).__name__} at t = {self.time:g}, of the shape {self.u.shape}>"

    def _rows(self, points: ArrayLike) -> tuple[Floats, tuple[int, ...]]:
        array = finite_copy(points, "the points")
        dimension = self._layout.dimension
        if dimension == 1 and (array.ndim < 2 or array.shape[-1] != 1):
            array = array[..., None]
        # The points of a plane mesh may have been given with their z.
        if array.shape[-1:] not in ((dimension,), (self._layout.given_coordinates,)):
            raise InputError(
                f"the points have the shape {array.shape}. Give {dimension} coordinates along the "
                "last index."
            )
        rows = np.ascontiguousarray(array.reshape(-1, array.shape[-1])[:, :dimension])
        return rows, array.shape[:-1]
