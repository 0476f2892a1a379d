"""Draws a frame with matplotlib."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.tri import Triangulation

from hjsolve.arrays import Floats
from hjsolve.errors import InputError
from hjsolve.frame import Frame

# A section through tetrahedra is sampled at so many points along each side.
_SECTION_POINTS = 200
_LEVELS = 20


def plot_frame(
    frame: Frame, ax: Axes | None, field: str, hold: dict[int, float], style: dict[str, Any]
) -> Axes:
    """The work of `Frame.plot`."""
    values = _field(frame, field)
    dimension = frame._layout.dimension
    is_surface = dimension == 3 and frame.cells is not None and frame.cells.shape[1] == 3
    if hold and (is_surface or not set(hold) < set(range(dimension))):
        raise InputError(
            f"hold: it names the axes {list(hold)}. Leave some of 0 to {dimension - 1}."
        )
    if ax is None:
        ax = plt.figure(layout="constrained").add_subplot(projection="3d" if is_surface else None)
    names = list("xyz"[:dimension]) if dimension <= 3 else [f"x{k + 1}" for k in range(dimension)]
    free = [k for k in range(dimension) if k not in hold][: 3 if is_surface else 2]
    title = [field] if frame.time == 0 else [f"{field} at t = {frame.time:g}"]

    if is_surface:
        drawn = _draw_surface(ax, frame, values, style)
    elif frame.cells is not None and len(free) == dimension == 2:
        drawn = _draw_triangles(ax, frame, values, style)
    else:
        axes, shown, u, held = _section(frame, values, field, free, hold)
        title += [f"{names[k]} = {coordinate:.4g}" for k, coordinate in held.items()]
        if len(free) == 1:
            ax.plot(axes[0], np.ma.masked_invalid(shown), **style)  # type: ignore[no-untyped-call, unused-ignore]
            ax.set(xlabel=names[free[0]], ylabel=field, title=", ".join(title))
            return ax
        drawn = _draw_lattice(ax, axes, shown, u, style)

    for path in getattr(frame, "trajectories", []):
        ax.plot(*path.points[:, free].T, color="crimson", linewidth=1.5)
    ax.set(xlabel=names[free[0]], ylabel=names[free[1]], title=", ".join(title))
    if drawn is not None and ax.figure is not None:
        ax.figure.colorbar(drawn, ax=ax, shrink=0.8)
    return ax


def _field(frame: Frame, name: str) -> Floats:
    if name in frame.fields:
        return frame.fields[name]
    try:
        return frame.controls[name]
    except (InputError, KeyError):
        known = ", ".join(frame.fields)
        raise InputError(
            f"there is no field '{name}'. Give a control, or one of: {known}."
        ) from None


def _section(
    frame: Frame, values: Floats, field: str, free: list[int], hold: dict[int, float]
) -> tuple[list[Floats], Floats, Floats, dict[int, float]]:
    """The free axes, the values and u along them, and where the other axes are held."""
    if frame.axes is None and field != "u":
        raise InputError("a section of a mesh shows u alone. For the rest, open save()'s file.")
    axes = frame.axes or tuple(
        np.linspace(along.min(), along.max(), _SECTION_POINTS + 1)
        for along in frame.points.T[: frame._layout.dimension]
    )
    held = {k: hold.get(k, along[len(along) // 2]) for k, along in enumerate(axes) if k not in free}
    for k, coordinate in held.items():
        if not axes[k][0] <= coordinate <= axes[k][-1]:
            raise InputError(
                f"hold: {coordinate:g} is outside axis {k}. Give {axes[k][0]:g} to {axes[k][-1]:g}."
            )
    shown = [axes[k] for k in free]
    if frame.axes is None:
        lines = [np.array([held[k]]) if k in held else along for k, along in enumerate(axes)]
        u = frame.at(np.stack(np.meshgrid(*lines, indexing="ij"), -1)).squeeze()
        return shown, u, u, held
    nearest = {k: int(np.argmin(abs(axes[k] - coordinate))) for k, coordinate in held.items()}
    index = tuple(nearest.get(k, slice(None)) for k in range(len(axes)))
    return shown, values[index], frame.u[index], {k: axes[k][i] for k, i in nearest.items()}


def _has_zero_level(u: Floats) -> bool:
    finite = u[np.isfinite(u)]
    return finite.size > 0 and bool(finite.min() < 0 < finite.max())


def _keep_proportions(ax: Axes, x: Floats, y: Floats) -> None:
    """Unless one side is so much longer that the axes must be in different units."""
    if 0.1 < np.ptp(x) / np.ptp(y) < 10:
        ax.set_aspect("equal")


def _draw_lattice(
    ax: Axes, axes: list[Floats], values: Floats, u: Floats, style: dict[str, Any]
) -> Any:
    _keep_proportions(ax, *axes)
    if not np.isfinite(values).any():
        return None
    drawn = ax.contourf(*axes, values.T, **({"levels": _LEVELS} | style))
    if _has_zero_level(u):
        ax.contour(*axes, u.T, [0], colors="white", linewidths=2)
    return drawn


def _draw_triangles(ax: Axes, frame: Frame, values: Floats, style: dict[str, Any]) -> Any:
    x, y = frame.points.T[:2]
    _keep_proportions(ax, x, y)

    def finite_part(field: Floats) -> tuple[Triangulation, Floats]:
        is_finite = np.isfinite(field)
        hidden = ~is_finite[frame.cells].all(axis=1)
        return Triangulation(x, y, frame.cells, hidden), np.where(is_finite, field, 0)

    triangles, shown = finite_part(values)
    if np.all(triangles.mask):
        return None
    drawn = ax.tricontourf(triangles, shown, **({"levels": _LEVELS} | style))
    if _has_zero_level(frame.u):
        ax.tricontour(*finite_part(frame.u), [0], colors="white", linewidths=2)
    return drawn


def _draw_surface(ax: Any, frame: Frame, values: Floats, style: dict[str, Any]) -> Any:
    x, y, z = frame.points.T
    drawn = ax.plot_trisurf(x, y, z, triangles=frame.cells, **({"cmap": "viridis"} | style))
    drawn.set_array(values[frame.cells].mean(axis=1))
    drawn.autoscale()
    ax.set_aspect("equal")
    return drawn
