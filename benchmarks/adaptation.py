"""A front on an adapted mesh, beside the same front on the uniformly finest one."""

import math

from harness import Result, Settings, mesh, run
from manual import write_table

FIRST_RADIUS, END_TIME, PROBES = 0.15, 0.25, 12
# The mesh, its size, the levels and the scheme.
CASES = (
    ("square", 0.1, 5, "p1"),
    ("square", 0.05, 5, "p1"),
    ("square", 0.1, 5, "p1-filtered"),
    ("cube", 0.1, 3, "p1"),
)


def probe(number: int, dimension: int) -> str:
    """On the exact front at the end time, by the golden angle."""
    height = (2 * number + 1) / PROBES - 1 if dimension == 3 else 0
    across = math.sqrt(1 - height**2)
    direction = (across * math.cos(2.4 * number), across * math.sin(2.4 * number), height)
    return ", ".join(str(0.5 + (FIRST_RADIUS + END_TIME) * x) for x in direction[:dimension])


def growing_ball(dimension: int) -> Settings:
    axes = "xyz"[:dimension]
    offsets = ", ".join(f"{x} - 0.5" for x in axes)
    return {
        "Problem/Hamiltonian": f"norm({', '.join('p' + x for x in axes)})",
        "Problem/Initial value": f"sd_ball({offsets}, {FIRST_RADIUS})",
        "Time/End time": str(END_TIME),
        "Output/Probes": "; ".join(probe(k, dimension) for k in range(PROBES)),
    }


def figures(result: Result) -> tuple[float, int, float]:
    error = sum(map(abs, result.probes)) / len(result.probes)
    return error, result.most_nodes, result.setup_seconds + result.seconds


def report() -> None:
    rows: list[list[object]] = []
    for name, h, levels, scheme in CASES:
        problem = growing_ball(3 if name == "cube" else 2) | {"Scheme/Name": scheme}
        uniform, adapted = (
            figures(run(mesh(name, h=h), problem | {key: str(levels)}, repeats=2))
            for key in ("Domain/Refinements", "Adaptation/Levels")
        )
        ratios = [ours / theirs for ours, theirs in zip(adapted, uniform, strict=True)]
        rows.append([f"{name}, h = {h}, {levels} levels", f"`{scheme}`", *uniform, *ratios])
    header = ["mesh", "scheme", "uniform: error", "nodes", "seconds"]
    write_table("adaptation", [*header, "adapted over uniform: error", "nodes", "seconds"], rows)
