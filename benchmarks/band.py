"""A narrow band against the full sweep, on two threads."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from harness import Result, Settings, cube, run_once
from manual import write_table


def small_front(dimension: int, cells: int) -> Settings:
    """A ball that grows from the radius 0.05 to about 0.15, at a speed that varies."""
    axes = "xyz"[:dimension]
    gradient = ", ".join(f"p{axis}" for axis in axes)
    centred = ", ".join(f"{axis} - 0.5" for axis in axes)
    return cube(dimension, cells) | {
        "Problem/Hamiltonian": f"(1 + 0.3*sin(20*x))*norm({gradient})",
        "Problem/Initial value": f"sd_ball({centred}, 0.05)",
        "Time/End time": "0.1",
        "Output/Fields": "arrival time",
        "Output/Arrays": "last",
        "Output/Error estimate": "",
    }


def solve(settings: Settings) -> tuple[Result, Any, Any]:
    with tempfile.TemporaryDirectory() as name:
        result = run_once(None, settings, threads=2, output=Path(name))
        return result, np.load(f"{name}/solution.npy"), np.load(f"{name}/arrival_time.npy")


def compare(dimension: int, cells: int) -> list[object]:
    full, u, times = solve(small_front(dimension, cells))
    band, v, other = solve(small_front(dimension, cells) | {"Scheme/Narrow band": "auto"})
    per_cell = np.sqrt(sum(part**2 for part in np.gradient(u)))
    near = np.abs(u) < per_cell
    reached = np.isfinite(times) & np.isfinite(other)
    return [
        f"{cells + 1}^{dimension}",
        full.whole_seconds,
        band.whole_seconds,
        full.whole_seconds / band.whole_seconds,
        full.seconds / band.seconds,
        float((np.abs(u - v)[near] / per_cell[near]).max()),
        float(np.abs(times[reached] - other[reached]).max() * cells),
    ]


def report() -> None:
    header = ["nodes", "seconds, full", "in the band", "times faster", "the steps alone"]
    header += ["the fronts differ by, in cells", "arrival times, in cells at unit speed"]
    write_table("band", header, [compare(2, 1500), compare(3, 200)])
