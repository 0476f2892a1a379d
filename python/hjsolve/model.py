"""A problem with its domain and its scheme."""

from __future__ import annotations

import json
import os
from functools import cache
from pathlib import Path
from typing import Any

from hjsolve import _core
from hjsolve.arrays import Floats
from hjsolve.domain import Domain
from hjsolve.errors import InputError
from hjsolve.listener import Listener
from hjsolve.mesh import Mesh, as_mesh
from hjsolve.settings import Setting, make_setting
from hjsolve.solution import Solution

_MESH_KEY = "Domain/Mesh file"
_PERIODIC_KEY = "Domain/Periodic"


class Model:
    """A problem with its domain and its scheme, set by the keys of a parameter file.

    Example:
        >>> model = Model().set("Domain/Lower corner", (-1, -1)).set("Domain/Upper corner", (1, 1))
        >>> model = model.set("Domain/Cells", (80, 80)).set("Time/End time", 0.25)
        >>> model = model.set("Problem/Hamiltonian", "norm(px, py)")
        >>> solution = model.set("Problem/Initial value", "norm(x, y) - 0.5").solve()
        >>> print(f"{solution.at((1, 0)):.3f}")
        0.250
    """

    def __init__(self, file: str | os.PathLike[str] | None = None) -> None:
        """Starts empty, or from a parameter file, which is read at each solve."""
        self._file = None if file is None else os.fsencode(Path(file).expanduser().absolute())
        self._settings: dict[str, Setting] = {}
        self._mesh: Mesh | None = None

    def set(self, key: str, value: Any) -> Model:
        """Sets a key, such as 'Problem/Hamiltonian', as --set does, and returns the model.

        Arrays are copied. What depends on other keys is checked when the model is solved.

        Args:
            key: 'Section/Key', in any letter case. `hjsolve parameters` lists them.
            value: Text as in a parameter file, a number, a tuple, a path, or None for the default.
                A formula may be a function, a `Term`, or an array with a value for each node.
                Problem/Fields takes a dict of arrays, and Domain/Mesh file takes `(points, cells)`,
                a `Mesh` or an object of meshio.

        Raises:
            InputError: The key is unknown, or takes no such value.
        """
        path = _key_path(key)
        mesh = as_mesh(value) if path == _MESH_KEY else None
        setting = make_setting(path, None if mesh else value)
        if path == _MESH_KEY:
            self._mesh = mesh
        self._settings[path] = setting
        return self

    @property
    def points(self) -> Floats:
        """The nodes for which an array has values. The last index is that of the coordinate."""
        return self._domain().points()

    def solve(self, *, progress: bool | None = None, threads: int | None = None) -> Solution:
        """Solves in memory. Other threads go on meanwhile, and Ctrl-C raises KeyboardInterrupt.

        Args:
            progress: Whether to show it. By default a terminal or a notebook does after a second.
            threads: At most this many; by default all cores. It changes no result.

        Raises:
            InputError: The model cannot be solved as it is set.
            RunError: The run could not finish.
        """
        with Listener(progress, threads) as listener:
            settings, domain = self._prepare()
            solution = Solution(settings.solve(listener), domain)
            for code, text in zip(solution.warning_codes, solution.warnings, strict=True):
                listener.warn(code, text)
        return solution

    def run(
        self,
        folder: str | os.PathLike[str] = "",
        resume: bool = False,
        *,
        progress: bool | None = None,
        threads: int | None = None,
    ) -> dict[str, Any]:
        """Does what `hjsolve run` does, and returns the summary. Ctrl-C leaves a checkpoint.

        Args:
            folder: Where to write; by default Output/Directory.
            resume: Whether to go on from the folder's checkpoint.
            progress: As for `solve`.
            threads: As for `solve`.
        """
        with Listener(progress, threads) as listener:
            return _parsed(self._prepare()[0].run(listener, os.fsencode(folder), bool(resume)))

    def check_monotonicity(self) -> dict[str, Any]:
        """What `hjsolve check-monotonicity --json` prints. 'monotone' is True, False or None."""
        with Listener(None) as listener:
            return _parsed(self._prepare()[0].check_monotonicity(listener))

    def check_mesh(self) -> dict[str, Any]:
        """What `hjsolve check-mesh --json` prints of the model's mesh, such as its 'verdict'."""
        with Listener() as listener:
            return _parsed(self._domain_settings(with_periods=True).check_mesh(listener))

    def __copy__(self) -> Model:
        """A model with the same settings, which can be changed on its own."""
        other = Model()
        other._file, other._settings, other._mesh = self._file, dict(self._settings), self._mesh
        return other

    def __repr__(self) -> str:
        """Shows the file and the keys that are set."""
        file = [f"from {os.fsdecode(self._file)!r}"] if self._file else []
        return f"<hjsolve.Model: {', '.join([*file, *self._settings]) or 'empty'}>"

    def _engine_settings(self, texts: dict[str, str]) -> _core.Settings:
        assignments = [f"{key}={text}" for key, text in texts.items()]
        return _core.Settings(self._file, assignments, self._mesh._core if self._mesh else None)

    def _domain_settings(self, with_periods: bool) -> _core.Settings:
        """The periodic axes may be given in a form that needs the dimension."""

        def dimension() -> int:
            return Domain(self._domain_settings(with_periods=False), self._mesh).dimension

        texts = {
            key: setting.text(dimension) if with_periods or key != _PERIODIC_KEY else ""
            for key, setting in self._settings.items()
            if key.startswith("Domain/") or key == "Problem/Constants"
        }
        return self._engine_settings(texts)

    def _domain(self) -> Domain:
        return Domain(self._domain_settings(with_periods=True), self._mesh)

    def _prepare(self) -> tuple[_core.Settings, Domain]:
        domain = self._domain()
        all_set = list(self._settings.values())
        settings = self._engine_settings(
            {setting.key: setting.text(lambda: domain.dimension) for setting in all_set}
        )
        for setting in all_set:
            for name, array in setting.arrays.items():
                domain.add_field(settings, name, array)
        return settings, domain


def check_mesh(mesh: Any) -> dict[str, Any]:
    """`Model.check_mesh` for a file, or for a mesh in any form that Domain/Mesh file takes."""
    return Model().set(_MESH_KEY, Path(mesh) if isinstance(mesh, str) else mesh).check_mesh()


@cache
def _key_path(key: str) -> str:
    if not isinstance(key, str):
        raise InputError(f"the key {key!r} is no text. Write it as 'Section/Key'.")
    section, _, name = (part.strip() for part in key.rpartition("/"))
    if (section.lower(), name.lower()) == ("domain", "mesh"):
        return _MESH_KEY
    return _core.key_path(section, name)


def _parsed(text: str) -> dict[str, Any]:
    result: dict[str, Any] = json.loads(text)
    return result
