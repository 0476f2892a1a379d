"""Tubes against hj-reachability, on all cores, and the memory of a run in six dimensions."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from harness import DEFAULT_OUTPUT, Result, Settings, run_once, run_peer
from manual import write_table

# hj-reachability's scheme and CFL number, and no more fields than it has.
SAME_METHOD = {
    "Scheme/Name": "lax-friedrichs",
    "Scheme/Reconstruction": "weno5",
    "Time/Integrator": "ssp-rk3",
    "Time/CFL": "0.75",
    "Output/Fields": "none",
}
CARTS = {
    "Problem/Dynamics": "x2; a + c; x4; b + d",
    "Problem/Controls": "a in [-1, 1]; b in [-1, 1]",
    "Problem/Disturbances": "c in [-0.25, 0.25]; d in [-0.25, 0.25]",
    "Problem/Initial value": "sd_ball(x1, x2, x3, x4, 1)",
    "Domain/Lower corner": "-3, -3, -3, -3",
    "Domain/Upper corner": "3, 3, 3, 3",
    "Domain/Periodic": "",
}


@dataclass
class Game:
    name: str
    nodes: tuple[int, ...]
    end_time: float

    def __str__(self) -> str:
        return f"{self.name}, {' x '.join(map(str, self.nodes))}, t = {self.end_time}"

    def solve(self, settings: Settings, refinement: int = 1) -> tuple[Result, Any]:
        """A run on two threads, and its values at the game's nodes."""
        periodic = [self.name == "air3d" and k == 2 for k in range(len(self.nodes))]
        cells = [refinement * (n - 1 + p) for n, p in zip(self.nodes, periodic, strict=True)]
        settings = settings | (CARTS if self.name == "carts" else {})
        settings |= {"Output/Arrays": "last", "Time/End time": str(self.end_time)}
        settings |= {"Domain/Cells": ", ".join(map(str, cells))}
        with tempfile.TemporaryDirectory() as name:
            result = run_once(None, settings, example="reach/air3d", threads=2, output=Path(name))
            values = np.load(f"{name}/solution.npy")
        return result, values[tuple(slice(0, refinement * n, refinement) for n in self.nodes)]

    def solve_with_peer(self, bits: str) -> tuple[float, Any]:
        """The seconds of a whole run with the default precision, and otherwise of the steps."""
        with tempfile.TemporaryDirectory() as name:
            nodes, file = ",".join(map(str, self.nodes)), f"{name}/peer.npy"
            whole, steps = run_peer("jax_games.py", self.name, nodes, bits, self.end_time, file)
            return whole if bits == "default" else float(steps), np.load(file)


def compare(game: Game) -> tuple[list[object], list[object]]:
    """A row for whole runs at the defaults of both programs, and one for the same method."""
    reference = game.solve(SAME_METHOD, refinement=2)[1]

    def errors(*results: Any) -> str:
        near_front = np.abs(reference) <= 0.5
        return ", ".join(f"{np.abs(u - reference)[near_front].mean():.2g}" for u in results)

    turns = [(game.solve(DEFAULT_OUTPUT), game.solve_with_peer("default")) for _ in range(3)]
    ours = min(result.whole_seconds for (result, _), _ in turns)
    theirs = min(seconds for _, (seconds, _) in turns)
    (_, u), (_, v) = turns[0]
    inside = f"{(u <= 0).mean():.2%}, {(v <= 0).mean():.2%}"
    whole: list[object] = [str(game), inside, errors(u, v), ours, theirs, theirs / ours]

    same, u = game.solve(SAME_METHOD)
    (double, v), (single, _) = (game.solve_with_peer(bits) for bits in ("64", "32"))
    ratios = [double / same.seconds, single / same.seconds]
    return whole, [str(game), errors(u, v), same.seconds, *ratios]


def report() -> None:
    games = [
        Game("air3d", (51, 40, 50), 2.8),
        Game("air3d", (101,) * 3, 0.3),
        Game("carts", (31,) * 4, 1.0),
    ]
    whole, same = zip(*map(compare, games), strict=True)
    error = "error: ours, theirs"
    write_table(
        "reach", ["tube", "inside: ours, theirs", error, "seconds", "theirs", "times faster"], whole
    )
    write_table(
        "reach-same", ["tube", error, "seconds", "times faster than float64", "than float32"], same
    )
    six = {"Domain/Cells": ", ".join(["20"] * 6), "Time/End time": "0.02", "Output/Frames": "1"}
    result = run_once(None, six, example="reach/carts-6d", threads=2)
    write_table(
        "six",
        ["nodes", "million node updates per second", "peak GB"],
        [[result.nodes, result.rate / 1e6, result.peak_megabytes / 1e3]],
    )
