"""Turns Python's values into the text of keys, and into the arrays that such a text names."""

import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from hjsolve.arrays import Floats, OnCells, finite_copy
from hjsolve.errors import InputError
from hjsolve.recording import record
from hjsolve.terms import ARRAY_REMEDY, Term, checked_name

# A piece of a value: text, or what makes text once it can ask for the domain's dimension.
Part = str | Callable[[Callable[[], int]], str]

# Where these keys take an array, it has a value for each node.
_FORMULA_KEYS = {"Boundary/Front"} | {
    f"Problem/{name}"
    for name in ["Hamiltonian", "Flux", "Initial value", "Exact solution", "Impassable"]
    + ["Obstacle", "Running cost", "Curvature"]
}
_MATRIX_KEYS = {"Problem/Diffusion", "Problem/Noise"}
_POINT_KEYS = {"Boundary/Sources", "Output/Probes", "Output/Trajectories", "Output/Receivers"}
# The words for True and False.
_SWITCHES = {
    "Output/Error estimate": ("on", "off"),
    "Domain/Surface": ("yes", "auto"),
    "Scheme/Narrow band": ("auto", "off"),
}
# For a sequence under a key that takes none.
_REMEDIES = {
    "Problem/Fields": "Give a dict, such as {'speed': array}.",
    "Domain/Mesh file": "Give a path, the tuple (points, cells), a Mesh or an object of meshio.",
}
# No matrix has more rows.
_MOST_AXES = 6


@dataclass(frozen=True)
class FieldArray:
    """An array that formulas know by a name."""

    values: Floats
    on_cells: bool
    origin: str


@dataclass
class Setting:
    """The value of one key. It holds its own copies of the arrays."""

    key: str
    parts: list[Part] = field(default_factory=list)
    arrays: dict[str, FieldArray] = field(default_factory=dict)

    def text(self, dimension: Callable[[], int]) -> str:
        """The value as it would stand in a parameter file. This records the functions."""
        try:
            return "".join(p if isinstance(p, str) else p(dimension) for p in self.parts)
        except _NotRecorded as error:
            raise InputError(f"{self.key}: {error}") from error.__cause__


class _NotRecorded(InputError):
    pass


def make_setting(key: str, value: Any) -> Setting:
    """`key` is a path as the engine spells it."""
    setting = Setting(key)
    setting.parts = [] if value is None else _Encoder(setting).encode(value)
    return setting


def periodic_flags(value: Any, dimension: int, name: str) -> list[bool]:
    """For each axis whether it is periodic, from flags, or from names or numbers of axes."""
    if isinstance(value, bool | np.bool_):
        return [bool(value)] * dimension
    if isinstance(value, str):
        value = value.replace(",", " ").split()
    items = list(value) if _is_sequence(value) else [value]
    if items and all(isinstance(item, bool | np.bool_) for item in items):
        if len(items) == dimension:
            return [bool(item) for item in items]
        raise InputError(
            f"{name}: it has {len(items)} flags. Give one for each of {dimension} axes."
        )
    if _is_sequence(value) and len(items) == dimension and all(item in (0, 1) for item in items):
        raise InputError(
            f"{name}: {value} could be flags, or numbers of axes. Give True or False for each "
            "axis, or names such as 'x'."
        )
    flags = [False] * dimension
    names: dict[Any, int] = {k: k for k in range(-dimension, dimension)}
    names |= {f"x{k + 1}": k for k in range(dimension)}
    names |= dict(zip("xyz", range(dimension), strict=False))
    for item in items:
        if item not in names:
            raise InputError(
                f"{name}: {item!r} is none of the {dimension} axes. Give True or False for each "
                "axis, or names such as 'x', or numbers from 0."
            )
        flags[names[item]] = True
    return flags


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def _holds_numbers(value: Any) -> bool:
    """Whether it is an array of NumPy's or of another library's, and not one of terms."""
    return getattr(value, "ndim", 0) > 0 and getattr(value, "dtype", None) != np.dtype(object)


def _joined(separator: str, items: Iterable[list[Part]]) -> list[Part]:
    return [part for item in items for part in (separator, *item)][1:]


def _quoted(text: str, key: str) -> str:
    if '"' in text:
        raise InputError(f"{key}: {text!r} holds a double quote. Choose a name without one.")
    return f'"{text}"'


class _Encoder:
    def __init__(self, setting: Setting, takes_arrays: bool = True) -> None:
        self.setting = setting
        self.key = setting.key
        self.takes_arrays = takes_arrays

    def encode(self, value: Any) -> list[Part]:
        key = self.key
        if isinstance(value, str):
            return [value]
        if key == "Domain/Periodic":
            return [lambda dimension: self.periodic_axes(value, dimension())]
        if isinstance(value, bool | np.bool_) and key in _SWITCHES:
            return [_SWITCHES[key][0 if value else 1]]
        if isinstance(value, Mapping):
            return self.mapping(value)
        if key in _FORMULA_KEYS:
            return self.formula(value)
        if key == "Problem/Dynamics" or key in _MATRIX_KEYS:
            return [self.recorded(value, _Encoder.rows)] if callable(value) else self.rows(value)
        if not _is_sequence(value):
            return self.word(value)
        if key in _REMEDIES:
            raise self.refuse(f"it takes no {type(value).__name__}. {_REMEDIES[key]}")
        if key in _POINT_KEYS:
            return self.points(value)
        separator = "; " if key in ("Problem/Controls", "Problem/Disturbances") else ", "
        return _joined(separator, map(self.word, value))

    def refuse(self, reason: str) -> InputError:
        return InputError(f"{self.key}: {reason}" if self.takes_arrays else reason)

    def word(self, value: Any) -> list[Part]:
        if isinstance(value, str):
            return [value]
        if isinstance(value, os.PathLike):
            return [_quoted(os.fspath(Path(value).expanduser().absolute()), self.key)]
        if getattr(value, "ndim", None) == 0:
            value = value.item()
        if isinstance(value, Term):
            return [value.text]
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise self.refuse(
                f"it takes no {type(value).__name__} there. Give text or a number; 'hjsolve "
                "parameters' says what the key takes."
            )
        if np.isnan(float(value)):
            raise self.refuse("it holds NaN. Give a number.")
        return [Term(float(value)).text]

    def points(self, value: Any) -> list[Part]:
        if any(map(_is_sequence, value)):
            rows = (row if _is_sequence(row) else [row] for row in value)
            return _joined("; ", (_joined(", ", map(self.word, row)) for row in rows))
        if any(isinstance(item, str) for item in value) and self.key == "Boundary/Sources":
            return _joined("; ", map(self.word, value))
        # On a line each number is a point, and otherwise a coordinate.
        texts = [str(self.word(item)[0]) for item in value]
        return [lambda dimension: ("; " if dimension() == 1 else ", ").join(texts)]

    def periodic_axes(self, value: Any, dimension: int) -> str:
        flags = periodic_flags(value, dimension, self.key)
        return ", ".join(f"x{k + 1}" for k in range(dimension) if flags[k])

    def formula(self, value: Any) -> list[Part]:
        if callable(value):
            return [self.recorded(value, _Encoder.formula)]
        if isinstance(value, os.PathLike):
            raise self.refuse(
                "it takes no file. Name the file under Problem/Fields, as in {'f': path}, and "
                "give the formula 'f' here."
            )
        if not isinstance(value, OnCells) and not _is_sequence(value):
            return self.word(value)
        if self.takes_arrays and not _holds_terms(value):
            stem = self.key.split("/")[1].lower().replace(" ", "_")
            name = f"{stem}_array{len(self.setting.arrays) or ''}"
            self.add_array(name, value, self.key)
            return [name]
        entries = np.asarray(value, dtype=object)
        if entries.size == 1:
            return self.word(entries.item())
        raise self.refuse(
            f"it is an array of the shape {entries.shape}, and one value is wanted. The vectors x "
            f"and p have components: x[0], p[0]. {ARRAY_REMEDY}"
        )

    def rows(self, value: Any) -> list[Part]:
        """A formula for each axis, or for a matrix a row of them."""
        is_field = _holds_numbers(value) and len(value) > _MOST_AXES
        if is_field or not _is_sequence(value):
            return self.formula(value)
        if self.key not in _MATRIX_KEYS:
            return _joined("; ", map(self.formula, value))
        if not all(map(_is_sequence, value)):
            raise self.refuse("it is a vector. Give one value, or the rows of a matrix.")
        return _joined("; ", (_joined(", ", map(self.formula, row)) for row in value))

    def recorded(
        self, function: Callable[..., Any], encode: Callable[["_Encoder", Any], list[Part]]
    ) -> Part:
        def text(dimension: Callable[[], int]) -> str:
            inner = _Encoder(Setting(self.key), takes_arrays=False)
            try:
                result = record(function, dimension)
                if result is None:
                    raise InputError("the function returns nothing. Add a return statement.")
                return Setting(self.key, encode(inner, result)).text(dimension)
            except InputError as error:
                raise _NotRecorded(str(error)) from error

        return text

    def add_array(self, name: str, value: Any, origin: str) -> None:
        on_cells = isinstance(value, OnCells)
        values = finite_copy(value.values if on_cells else value, origin)
        self.setting.arrays[name] = FieldArray(values, on_cells, origin)

    def mapping(self, value: Mapping[Any, Any]) -> list[Part]:
        entries: dict[str, Callable[[Any, Any], list[Part]]] = {
            "Problem/Fields": self.field,
            "Problem/Constants": lambda name, number: [checked_name(name), "=", *self.word(number)],
            "Problem/Controls": self.control,
            "Problem/Disturbances": self.control,
            "Boundary/Dirichlet": self.condition,
            "Boundary/Sources": self.condition,
        }
        if self.key not in entries:
            raise self.refuse(f"it takes no dict. These keys do: {', '.join(entries)}.")
        encoded = [entries[self.key](name, item) for name, item in value.items()]
        return _joined(", " if self.key == "Problem/Constants" else "; ", filter(None, encoded))

    def field(self, name: Any, value: Any) -> list[Part]:
        if isinstance(value, str | os.PathLike):
            return [checked_name(name), ": ", *self.word(value)]
        self.add_array(checked_name(name), value, f"{self.key}, '{name}'")
        return []

    def control(self, name: Any, values: Any) -> list[Part]:
        names = f"({', '.join(name)})" if isinstance(name, tuple) else checked_name(name)
        if isinstance(values, str):
            return [f"{names} in {values}"]
        if isinstance(values, set | frozenset):
            return [names, " in {", *_joined(", ", map(self.word, sorted(values))), "}"]
        if not _is_sequence(values) or len(values) != 2:
            raise self.refuse(f"'{names}' needs a pair of bounds, a set of values, or text.")
        return [names, " in [", *_joined(", ", map(self.word, values)), "]"]

    def condition(self, place: Any, value: Any) -> list[Part]:
        if isinstance(place, tuple):
            return [*_joined(", ", map(self.word, place)), ": ", *self.formula(value)]
        return [*self.word(place), ": ", *self.formula(value)]


def _holds_terms(value: Any) -> bool:
    if _holds_numbers(value) or not _is_sequence(value):
        return isinstance(value, Term)
    return len(value) > 0 and _holds_terms(value[0])
