"""The time from the parameters to the end of the first step on a mesh, in sparse products."""

from harness import loop_cases, mesh
from manual import write_table
from step import MILLION


def report() -> None:
    rows: list[list[object]] = []
    for cells, path in (
        ("triangles", mesh("square", h=MILLION)),
        ("tetrahedra", mesh("cube", h=0.0125)),
    ):
        one, two = loop_cases("p1_set_up", str(path))
        product = min(one["product"], two["product"])
        totals = [round((case["reading"] + case["set-up"]) / product) for case in (one, two)]
        parts = [round(one[part] / product) for part in ("reading", "set-up")]
        rows.append([cells, int(one["nodes"]), 1e3 * product, *parts, *totals])
    header = ["cells", "nodes", "ms a product", "reading", "the rest", "all", "all, on 2 threads"]
    write_table("first-step", header, rows)
