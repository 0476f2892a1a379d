"""The kernels against the machine's limits on arithmetic and on memory, and P1 runs against
sparse products."""

from typing import Any

from harness import ROOT, loop_cases, mesh
from manual import write_table
from step import MILLION, MILLION_IN_CUBE

# A stage reads u and the stage before it, and loads and stores its result. In single precision it
# also writes and reads the floats.
STAGE_BYTES = 32
SINGLE_BYTES = 12


def name_of(case: dict[str, Any]) -> str:
    return str(case["name"]).split("/it")[0]


def bandwidth() -> float:
    return float(max(case["bytes/s"] for case in loop_cases("bandwidth", "1")))


def report_grids() -> None:
    memory = bandwidth()
    rows: list[list[object]] = []
    for case in loop_cases("grid_limits", str(ROOT / "parameter_files")):
        rate, operations = case["updates/s"], case["operations"]
        moved = rate * (STAGE_BYTES + SINGLE_BYTES * name_of(case).endswith("single"))
        shares = [f"{rate * operations / case['peak/s']:.0%}", f"{moved / memory:.0%}"]
        rows.append([name_of(case), rate / 1e6, int(operations), case["peak/s"] / 1e9, *shares])
    header = ["stage", "million updates per second", "operations", "limit, 10^9 a second"]
    write_table("limits", [*header, "share of that", f"of {memory / 1e9:.0f} GB/s"], rows)


def report_meshes() -> None:
    rows: list[list[object]] = []
    for cells, dimension, path in (
        ("triangles", 2, mesh("square", h=MILLION)),
        ("tetrahedra", 3, mesh("cube", h=MILLION_IN_CUBE)),
    ):
        memory = bandwidth()
        for case in loop_cases("p1_run", str(path), str(dimension)):
            products = [case[kind] / case["product"] for kind in ("median", "mean")]
            share = f"{case['bytes'] / case['median'] / memory:.0%}"
            size = f"{cells}, {int(case['nodes'])} nodes"
            rows.append(
                [size, name_of(case), int(case["steps"]), 1e3 * case["product"], *products, share]
            )
    header = ["cells", "speed", "steps", "ms a product", "products: median step", "mean step"]
    write_table("p1-runs", [*header, "share of the bandwidth"], rows)
