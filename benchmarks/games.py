"""The tubes that hjsolve and hj-reachability both solve, and the values to judge them by."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from harness import BUILD, DEFAULT_OUTPUT, Result, Settings, run_once, run_peer
from scipy.ndimage import map_coordinates

# Errors are taken where |u| is at most this.
NEAR_FRONT = 0.5
# The nodes along each axis of the grid on which both programs solve Air3D for a reference.
FINE = 151


@dataclass(frozen=True)
class Game:
    """Air3D, or a point mass that is to reach the unit ball against a weaker disturbance."""

    name: str
    dimension: int
    across: int
    end_time: float

    def __str__(self) -> str:
        return f"{self.name}, {self.across}^{self.dimension}, t = {self.end_time}"

    @property
    def shape(self) -> tuple[int, ...]:
        """The periodic axis of Air3D has as many cells as the others, and so one node less."""
        if self.name == "air3d":
            return (self.across, self.across, self.across - 1)
        return (self.across,) * self.dimension

    def settings(self) -> Settings:
        settings = {"Time/End time": str(self.end_time)}
        settings["Domain/Cells"] = ", ".join([str(self.across - 1)] * self.dimension)
        if self.name == "air3d":
            return settings
        carts = range(self.dimension // 2)
        squares = " + ".join(f"x{2 * k + 1}^2" for k in carts)
        return settings | {
            "Problem/Dynamics": "; ".join(f"x{2 * k + 2}; a{k} + d{k}" for k in carts),
            "Problem/Controls": "; ".join(f"a{k} in [-1, 1]" for k in carts),
            "Problem/Disturbances": "; ".join(f"d{k} in [-0.25, 0.25]" for k in carts),
            "Problem/Initial value": f"sqrt({squares}) - 1",
            "Domain/Lower corner": ", ".join("-3, -2" for _ in carts),
            "Domain/Upper corner": ", ".join("3, 2" for _ in carts),
            "Domain/Periodic": "",
        }

    def solve(self, settings: Settings, threads: int = 2, ranks: int = 1) -> tuple[Result, Any]:
        """A run with the default output and its last array, and those values."""
        settings = self.settings() | DEFAULT_OUTPUT | {"Output/Arrays": "last"} | settings
        with tempfile.TemporaryDirectory() as name:
            output = Path(name)
            result = run_once(
                None, settings, example="reach/air3d", threads=threads, ranks=ranks, output=output
            )
            values = np.load(output / "solution.npy")
        return result, values[tuple(slice(0, n) for n in self.shape)]

    def solve_with_peer(self) -> tuple[float, Any]:
        """The seconds of its steps, and its values."""
        with tempfile.TemporaryDirectory() as name:
            nodes, file = ",".join(map(str, self.shape)), f"{name}/peer.npy"
            _, steps = run_peer("jax_games.py", self.name, nodes, self.end_time, file)
            return float(steps), np.load(file).astype(float)

    def fine_solutions(self) -> list[Any]:
        """Ours and theirs on the fine grid, which are made once and kept."""
        fine = Game(self.name, self.dimension, FINE, self.end_time)
        solvers = {
            "ours": lambda: fine.solve({"Output/Frames": "0", "Output/Error estimate": "off"}),
            "theirs": fine.solve_with_peer,
        }
        folder = BUILD / "benchmark-meshes"
        folder.mkdir(exist_ok=True)
        paths = {who: folder / f"{self.name}-{FINE}-{self.end_time}-{who}.npy" for who in solvers}
        for who, path in paths.items():
            if not path.exists():
                np.save(path, solvers[who]()[1])
        return [np.load(path) for path in paths.values()]

    def reference(self) -> Any:
        if self.name != "air3d":
            return self.closed_form()
        fine = np.mean(self.fine_solutions(), axis=0)
        fine = np.pad(fine, [(0, 0), (0, 0), (8, 8)], mode="wrap")
        places = np.indices(self.shape) * (FINE - 1) / (self.across - 1)
        places[2] += 8
        return map_coordinates(fine, places, mode="nearest")

    def closed_form(self) -> Any:
        """By the time s the mass can be 0.75 s^2 / 2 off its drift, along each axis."""
        x, v = np.linspace(-3, 3, self.across)[:, None], np.linspace(-2, 2, self.across)
        least = np.full(self.shape, np.inf)
        for s in np.linspace(0, self.end_time, 201):
            square = np.maximum(np.abs(x + v * s) - 0.375 * s * s, 0) ** 2
            total = square
            for _ in range(self.dimension // 2 - 1):
                total = np.add.outer(total, square)
            np.minimum(least, total, out=least)
        return np.sqrt(least) - 1


def error_near_front(u: Any, reference: Any) -> float:
    return float(np.abs(u - reference)[np.abs(reference) <= NEAR_FRONT].mean())
