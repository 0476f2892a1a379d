"""Calls from Python on the same arrays, and what it costs to start."""

import importlib
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from harness import BUILD
from manual import write_table
from travel import layered, smooth
from travel_peers import ON_GRIDS

SHAPES = [(50, 50), (301, 301), (1001, 1001), (101, 101, 101)]
NAMES = ["hjsolve", "scikit-fmm", "eikonalfm", "eikonalfm, factored"]
Calls = dict[str, Callable[[], Any]]

# It prints the seconds, the growth of the peak memory, and the libraries that it has added.
START = """
import re, time, numpy as np
def state():
    libraries = set(re.findall(r"\\S+\\.so\\S*", open("/proc/self/maps").read()))
    peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
    return np.array([time.perf_counter(), int(peak) / 1e3, len(libraries)])
before = state()
import hjsolve
def front():
    model = hjsolve.Model().set("Domain/Lower corner", (-1, -1)).set("Domain/Upper corner", (1, 1))
    model.set("Domain/Cells", (50, 50)).set("Time/End time", 0.2).set("Output/Frames", 0)
    model.set("Problem/Hamiltonian", "norm(px, py)")
    return model.set("Problem/Initial value", "norm(x, y) - 0.3")
{}
print(*state() - before)
"""
STARTS = {
    "`import hjsolve`": "",
    "and a distance on 50^2 nodes": "hjsolve.distance(np.eye(50) - 0.5)",
    "or a front on that grid, which loads LLVM": "front().solve()",
    "or implicit steps, which load deal.II": (
        "front().set('Time/Integrator', 'nonstandard-iterated').solve()"
    ),
}


def package() -> Any:
    sys.path.insert(0, str(BUILD / "python"))
    return importlib.import_module("hjsolve")


def from_a_node(ours: Any, speed: Any, node: tuple[int, ...]) -> Calls:
    spacing = 1 / (len(speed) - 1)

    def peer(name: str) -> Callable[[], Any]:
        module, solve = ON_GRIDS[name]
        return lambda: solve(importlib.import_module(module), speed, node)

    calls = {name: peer(name) for name in NAMES[1:]}
    return {"hjsolve": lambda: ours.travel_time(speed, np.multiply(node, spacing), spacing)} | calls


def problems(ours: Any, shape: tuple[int, ...]) -> Iterator[tuple[str, Calls, Any]]:
    """Each with its exact solution, if that is known."""
    spacing = 1 / (shape[0] - 1)
    *across, depth = np.meshgrid(
        *(spacing * np.arange(n) for n in shape), indexing="ij", sparse=True
    )
    node = (*(n // 3 for n in shape[:-1]), 0)
    offset = np.sqrt(sum((x - i * spacing) ** 2 for x, i in zip(across, node, strict=False)))
    radius = np.sqrt(sum((x - 0.5) ** 2 for x in [*across, depth]))
    phi = radius**2 - 0.09
    skfmm = importlib.import_module("skfmm")
    calls = {
        "hjsolve": lambda: ours.distance(phi, spacing),
        "scikit-fmm": lambda: skfmm.distance(phi, spacing),
    }
    yield "distance", calls, radius - 0.3
    for medium in (smooth, layered):
        speed, exact = medium(offset, depth, spacing)
        yield medium.__name__, from_a_node(ours, speed, node), exact
    yield "noise", from_a_node(ours, np.random.default_rng(1).uniform(1, 2, shape), node), None


def race(calls: Calls, exact: Any, repeats: int) -> list[str]:
    seconds = dict.fromkeys(calls, np.inf)
    for _ in range(repeats):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            seconds[name] = min(seconds[name], time.perf_counter() - start)
    cells = {name: f"{seconds[name] / seconds['hjsolve']:.2g}" for name in calls}
    cells["hjsolve"] = f"{1e3 * seconds['hjsolve']:.3g}"
    if exact is not None:
        for name, call in calls.items():
            cells[name] += f" ({np.abs(call() - exact).mean():.0e})"
    return [cells.get(name, "") for name in NAMES]


def measure_start(statement: str) -> list[float]:
    command = [sys.executable, "-c", START.format(statement)]
    runs = [subprocess.check_output(command, cwd=BUILD / "python").split() for _ in range(5)]
    return list(np.array(runs, float).min(axis=0))


def report() -> None:
    ours = package()
    rows = [
        [f"{shape[0]}^{len(shape)}", name, *race(calls, exact, 5 if shape[0] > 50 else 200)]
        for shape in SHAPES
        for name, calls, exact in problems(ours, shape)
    ]
    write_table("calls", ["nodes", "problem", "ours, ms", *NAMES[1:]], rows)
    starts = [[name, *measure_start(statement)] for name, statement in STARTS.items()]
    write_table("start", ["after NumPy", "seconds", "MB", "libraries"], starts)
