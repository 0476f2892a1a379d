"""Two threads and two ranks against one, and ten times the nodes."""

from pathlib import Path

from harness import Result, Settings, cube, evolution, loop_cases, mesh, run, run_once
from manual import write_table
from step import MILLION


def flame(end_time: float) -> Settings:
    return evolution("-sqrt(1 + px^2 + py^2)", "cos(2*pi*y) - cos(2*pi*x)", end_time)


def burgers(cells: int, steps: int) -> Settings:
    data = evolution("(px + py + 1)^2/2", "-cos(2*pi*(x + y))/6", steps / cells / 12)
    return data | cube(2, cells, periodic=True)


def in_turns(mesh_file: Path | None, settings: Settings, rounds: int) -> list[float]:
    """The best rate of each way. They take turns, so that a busy machine slows all alike."""
    rates = [
        [
            run_once(mesh_file, settings, threads=threads, ranks=ranks).rate
            for threads, ranks in ((1, 1), (2, 1), (1, 2))
        ]
        for _ in range(rounds)
    ]
    return [max(way) for way in zip(*rates, strict=True)]


def report_cores() -> None:
    one, two = (max(c["bytes/s"] for c in loop_cases("bandwidth", n)) / 1e9 for n in ("1", "2"))
    results = {
        "WENO5 on 1024^2 nodes": in_turns(None, burgers(1024, 60), 4),
        "P1 on a million nodes": in_turns(mesh("square", h=MILLION), flame(0.06), 2),
    }
    rows: list[list[object]] = [
        [f"{name}, million updates per second", *(rate / 1e6 for rate in rates)]
        for name, rates in results.items()
    ]
    rows.append(["a sum of two long arrays, GB/s", one, two, ""])
    write_table("cores", ["work", "one", "2 threads", "2 ranks"], rows)


def report_sizes() -> None:
    steps = 300
    triangles = [
        run(mesh("square", h=h), flame(steps * h / 5.5), repeats=2)
        for h in (0.05, 0.00338, MILLION)
    ]
    grids = [run(None, burgers(cells, 10), repeats=2) for cells in (256, 1024, 3238)]
    rows: list[list[object]] = []
    for name, (base, small, large) in {"P1": triangles, "WENO5": grids}.items():
        sizes = [bytes_per_node(base, result) for result in (small, large)]
        rows += [
            [name, r.nodes, 1e9 / r.rate, n] for r, n in zip((small, large), sizes, strict=True)
        ]
    write_table("sizes", ["scheme", "nodes", "ns per node update", "bytes per node"], rows)


def bytes_per_node(base: Result, result: Result) -> float:
    return 1e6 * (result.peak_megabytes - base.peak_megabytes) / (result.nodes - base.nodes)


def report() -> None:
    report_cores()
    report_sizes()
