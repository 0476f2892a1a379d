"""Checks the arrays that users give, and brings them to one type."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hjsolve.errors import InputError

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class OnCells:
    """Marks an array as one value for each cell, which is constant there, as a pixel is."""

    values: ArrayLike
    """On a box its shape is Domain/Cells. On a mesh it follows the cells."""


def as_real(value: object, name: str) -> NDArray[Any]:
    """The value as an array of any real type, without a copy. `name` opens an error."""
    if np.ma.is_masked(value):  # type: ignore[no-untyped-call, unused-ignore]
        raise InputError(
            f"{name}: it has masked entries. Fill them, and give the mask as Problem/Impassable."
        )
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise InputError(f"{name}: its rows differ in length. Give a regular array.") from error
    if array.dtype.kind not in "biuf":
        kind = type(value).__name__ if array.ndim == 0 else array.dtype
        raise InputError(f"{name}: it is of the type {kind}. Give real numbers.")
    return array


def finite_copy(value: object, name: str) -> Floats:
    """A copy in double precision, with the first index running fastest, as the engine has it."""
    with np.errstate(over="ignore"):
        array = np.array(as_real(value, name), dtype=np.float64, order="F")
    require_all(
        np.isfinite(array), array, name, "Give finite values; for inf, a large one will do."
    )
    return array


def require_all(holds: Flags, array: NDArray[Any], name: str, remedy: str) -> None:
    """Names the first entry of the array at which a condition fails."""
    if holds.all():
        return
    index = np.unravel_index(np.argmin(holds), holds.shape)
    value = "NaN" if np.isnan(array[index]) else f"{array[index]:g}"
    place = f" at the index [{', '.join(map(str, index))}]" if index else ""
    others = holds.size - np.count_nonzero(holds) - 1
    more = f", and {others} more such" if others else ""
    raise InputError(f"{name}: it holds {value}{place}{more}. {remedy}")


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A view that cannot be written to, for an array that an object keeps."""
    view = array.view()
    view.flags.writeable = False
    return view
