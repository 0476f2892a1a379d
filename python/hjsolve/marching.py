"""Distances and travel times on a grid, from arrays to arrays."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from hjsolve import _core
from hjsolve.arrays import Flags, Floats, as_real, finite_copy, require_all
from hjsolve.errors import InputError
from hjsolve.listener import Listener
from hjsolve.settings import periodic_flags

Periodic = bool | int | str | Sequence[bool] | Sequence[int] | Sequence[str]

_MOST_AXES = 4
# The engine needs so many along each axis. A shorter one gets masked nodes at its end.
_LEAST_NODES = 4


def distance(
    phi: ArrayLike,
    spacing: ArrayLike = 1.0,
    *,
    order: Literal[1, 2] = 2,
    periodic: Periodic = False,
) -> Floats:
    """The signed distance to the zero level of phi, by fast marching.

    Args:
        phi: The values at the nodes of a grid in one to four dimensions. No path crosses the
            masked nodes of a masked array.
        spacing: The distance between nodes: one number, or one for each axis.
        order: 1 is monotone, and 2 is more accurate.
        periodic: True for all axes, a flag for each, or names or numbers of axes. The first node
            follows the last one at the distance `spacing`.

    Returns:
        An array of phi's shape and sign, with inf where no path arrives. If phi is a masked array
        then so is the result, and those nodes are masked too.

    Example:
        >>> distance([-1, 1, 5, 6, 7], 2.0).round(6)
        array([-1.,  1.,  3.,  5.,  7.])
    """
    grid = _Grid(phi, "phi", spacing, order, periodic)
    if np.asarray(_unmasked(phi)).dtype == bool:
        raise InputError("phi: it holds flags, which have no sign. Give np.where(inside, -1, 1).")
    return grid.solve(grid.gradient_norm() + " - 1", grid.front(phi, "phi"))


def travel_time(
    speed: ArrayLike,
    sources: ArrayLike,
    spacing: ArrayLike = 1.0,
    *,
    order: Literal[1, 2] = 2,
    periodic: Periodic = False,
    start_times: ArrayLike = 0.0,
) -> Floats:
    """The time at which the first wave from the sources arrives, by fast marching.

    Args:
        speed: The values at the nodes of a grid in one to four dimensions. Nothing crosses a node
            that is masked or has the speed 0.
        sources: One point, or a row for each, in coordinates and not in indices: node 0 is at the
            origin, and node i at i * spacing. A point may lie between nodes. Or an array of the
            speed's shape: a mask of nodes, or values whose zero level the wave starts from.
        spacing: As for `distance`.
        order: As for `distance`. At order 2 a point source is factored out.
        periodic: As for `distance`.
        start_times: When the points send their waves: one number, or one for each.

    Returns:
        An array of the speed's shape, with inf where no wave arrives. If an argument is a masked
        array then so is the result, and those nodes are masked too.

    Example:
        >>> print(travel_time(np.full((5, 5), 2.0), (0, 0), 0.5)[3, 4].round(6))
        1.25
    """
    grid = _Grid(speed, "speed", spacing, order, periodic)
    is_array = np.shape(sources) == grid.shape
    if is_array and grid.shape[1:] == (2,) and np.asarray(_unmasked(sources)).dtype != bool:
        raise InputError(
            f"sources: with the shape {grid.shape} it could be points, or a level. Swap the axes "
            "of the grid."
        )
    if is_array:
        grid.add_mask(sources)
    given = np.asarray(_unmasked(speed))
    if not given.min() > 0:
        is_open: bool | Flags = True if grid.mask is None else ~grid.mask
        require_all(~(is_open & (given < 0)), given, "speed", "Give speeds of at least 0.")
        if not given.any(where=is_open):
            raise InputError(
                "speed: it is 0 at all nodes that are not masked. Give speeds above 0."
            )
        grid.shut(given == 0)
    grid.add_field("speed", speed)
    hamiltonian = f"speed*{grid.gradient_norm()} - 1"
    if not is_array:
        return grid.solve(hamiltonian, grid.points(sources, start_times))
    delay = finite_copy(start_times, "start_times")
    if delay.ndim > 0:
        raise InputError("start_times: the sources are no list of points. Give one number.")
    if np.asarray(_unmasked(sources)).dtype == bool:
        if not np.any(sources):
            raise InputError("sources: its mask holds no node. Set some to True.")
        sources = ~np.asarray(_unmasked(sources))
    times = grid.solve(hamiltonian, grid.front(sources, "sources"))
    return np.add(np.abs(times, out=times), delay, out=times)


class _Grid:
    """Gathers the keys and the arrays of one steady run."""

    def __init__(
        self, array: ArrayLike, name: str, spacing: ArrayLike, order: int, periodic: Periodic
    ) -> None:
        self.shape = as_real(_unmasked(array), name).shape
        self.dimension = len(self.shape)
        if not 1 <= self.dimension <= _MOST_AXES or 0 in self.shape:
            raise InputError(
                f"{name}: its shape is {self.shape}. Give an array with 1 to {_MOST_AXES} axes."
            )
        steps = finite_copy(spacing, "spacing")
        if steps.shape not in ((), (self.dimension,)):
            raise InputError(
                f"spacing: its shape is {steps.shape}. Give one number, or one for each of the "
                f"{self.dimension} axes."
            )
        require_all(steps > 0, steps, "spacing", "Give positive lengths.")
        if order not in (1, 2):
            raise InputError(f"order: it is {order!r}. Give 1 or 2.")
        wraps = periodic_flags(periodic, self.dimension, "periodic")
        self.padded = tuple(max(size, _LEAST_NODES) for size in self.shape)
        if any(flag and size < _LEAST_NODES for size, flag in zip(self.shape, wraps, strict=True)):
            raise InputError(
                f"{name}: its shape is {self.shape}. Give a periodic axis at least {_LEAST_NODES} "
                "nodes."
            )
        cells = [size if flag else size - 1 for size, flag in zip(self.padded, wraps, strict=True)]
        self.steps = steps
        self.keys = {
            "Domain/Lower corner": _listed([0] * self.dimension),
            "Domain/Upper corner": _listed((steps * cells).tolist()),
            "Domain/Cells": _listed(cells),
            "Domain/Periodic": ",".join(f"x{k + 1}" for k in range(self.dimension) if wraps[k]),
            "Time/End time": "steady",
            "Scheme/Name": "marching",
            "Scheme/Order": str(int(order)),
            "Output/Error estimate": "off",
        }
        self.wraps = wraps
        self.fields: dict[str, Floats] = {}
        self.mask: Flags | None = None
        self.is_masked = False
        self.add_mask(array)

    def gradient_norm(self) -> str:
        return f"norm({', '.join(f'p{k + 1}' for k in range(self.dimension))})"

    def add_mask(self, array: ArrayLike) -> None:
        if isinstance(array, np.ma.MaskedArray):
            self.is_masked = True
            self.shut(np.ma.getmaskarray(array))  # type: ignore[no-untyped-call, unused-ignore]

    def shut(self, nodes: Flags) -> None:
        self.mask = nodes if self.mask is None else self.mask | nodes

    def add_field(self, name: str, array: ArrayLike) -> tuple[float, float]:
        """Returns the least and the greatest value. What lies under the mask is not read."""
        with np.errstate(over="ignore"):
            values = np.require(as_real(_unmasked(array), name), np.float64, "A")
        if self.mask is not None and self.mask.any():
            if self.mask.all():
                raise InputError(f"{name}: all of it is masked. In a mask, True shuts a node.")
            values = _continued_under(self.mask, values, self.wraps)
        least, greatest = values.min(), values.max()
        if not -np.inf < least <= greatest < np.inf:
            finite_copy(np.where(False if self.mask is None else self.mask, 0, values), name)
        self.fields[name] = values
        return least, greatest

    def front(self, level: ArrayLike, name: str) -> dict[str, str]:
        least, greatest = self.add_field(name, level)
        if least > 0 or greatest < 0:
            raise InputError(
                f"{name}: it has no zero level, since its values run from {least:g} to "
                f"{greatest:g}. Give values that are negative on one side of the front."
            )
        return {"Boundary/Front": name}

    def points(self, sources: ArrayLike, start_times: ArrayLike) -> dict[str, str]:
        given = finite_copy(sources, "sources")
        rows = (
            given.reshape(-1, 1) if self.dimension == 1 and given.ndim < 2 else np.atleast_2d(given)
        )
        if rows.ndim != 2 or rows.shape[1] != self.dimension or len(rows) == 0:
            raise InputError(
                f"sources: its shape is {given.shape}. Give a row of {self.dimension} coordinates "
                f"for each point, or an array of the speed's shape, {self.shape}."
            )
        # The engine allows for rounding, and knows nothing of indices.
        lengths = self.steps * np.subtract(self.shape, 1)
        is_outside = np.abs(rows - lengths / 2) > lengths * (0.5 + 1e-6)
        is_outside &= np.logical_not(self.wraps)
        if is_outside.any():
            point = rows[is_outside.any(axis=1)][0]
            raise InputError(
                f"sources: the point {_shown(point)} lies outside the grid, which reaches from the "
                f"origin to {_shown(lengths)}. Give it in coordinates, and not in indices."
            )
        times = finite_copy(start_times, "start_times")
        if times.shape not in ((), (len(rows),)):
            raise InputError(
                f"start_times: its shape is {times.shape}. Give one number, or one for each of the "
                f"{len(rows)} sources."
            )
        entries = zip(rows.tolist(), np.broadcast_to(times, len(rows)).tolist(), strict=True)
        return {"Boundary/Sources": "; ".join(f"{_listed(x)}: {time!r}" for x, time in entries)}

    def pad(self) -> None:
        widths = [(0, more - size) for size, more in zip(self.shape, self.padded, strict=True)]
        self.fields = {name: np.pad(values, widths, "edge") for name, values in self.fields.items()}
        given = np.zeros(self.shape, bool) if self.mask is None else self.mask
        self.mask = np.pad(given, widths, constant_values=True)

    def solve(self, hamiltonian: str, start: dict[str, str]) -> Floats:
        keys = self.keys | start | {"Problem/Hamiltonian": hamiltonian}
        if self.padded != self.shape:
            self.pad()
        if self.mask is not None and self.mask.any():
            keys["Problem/Impassable"] = "mask > 0.5"
            self.fields["mask"] = self.mask.astype(np.float64)
        settings = _core.Settings(None, [f"{key}={text}" for key, text in keys.items()], None)
        while self.fields:
            settings.add_field(*self.fields.popitem(), False, None)
        # The result shows where nothing arrives.
        with Listener(None, ignored="unreachable") as listener:
            times = settings.solve_for_values(listener).reshape(self.padded, order="F")
        times = times[tuple(map(slice, self.shape))]
        if not self.is_masked:
            return times
        return np.ma.MaskedArray(times, np.isinf(times))  # type: ignore[no-untyped-call, unused-ignore]


def _unmasked(array: ArrayLike) -> Any:
    return array.data if isinstance(array, np.ma.MaskedArray) else array


def _shown(point: Floats) -> str:
    return f"({', '.join(f'{x:g}' for x in point)})"


def _listed(numbers: Sequence[float]) -> str:
    return ", ".join(map(repr, numbers))


def _continued_under(mask: Flags, values: Floats, wraps: Sequence[bool]) -> Floats:
    """A copy in which each masked node has the mean of the unmasked ones that share a cell with it.

    So interpolation beside the mask finds no zero level and no jump that the data do not have.
    """
    shut = np.flatnonzero(mask)
    total = np.where(mask, 0, values)
    continued = np.array(total, order="C")
    count = (~mask).astype(np.uint8)
    with np.errstate(invalid="ignore", over="ignore"):
        for axis, is_periodic in enumerate(wraps):
            total, count = (_with_neighbours(part, axis, is_periodic) for part in (total, count))
        neighbours = count.take(shut)
        means = total.take(shut) / neighbours
    continued.put(shut, np.where(neighbours > 0, means, values.flat[np.argmin(mask)]))
    return continued


def _with_neighbours(array: Any, axis: int, is_periodic: bool) -> Any:
    """The sum of each entry and those on its two sides."""
    result = np.array(array, order="C")
    sums, own = np.moveaxis(result, axis, 0), np.moveaxis(array, axis, 0)
    sums[1:] += own[:-1]
    sums[:-1] += own[1:]
    if is_periodic:
        sums[[0, -1]] += own[[-1, 0]]
    return result
