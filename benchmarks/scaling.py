"""Two threads and two ranks against one, and ten times the nodes."""

from pathlib import Path

from band import small_front
from games import Game
from harness import Result, Settings, cube, evolution, loop_cases, mesh, run, run_once
from manual import write_table
from step import MILLION, MILLION_IN_CUBE


def flame(end_time: float) -> Settings:
    return evolution("-sqrt(1 + px^2 + py^2)", "cos(2*pi*y) - cos(2*pi*x)", end_time)


def burgers(cells: int, steps: int) -> Settings:
    data = evolution("(px + py + 1)^2/2", "-cos(2*pi*(x + y))/6", steps / cells / 12)
    return data | cube(2, cells, periodic=True)


def in_turns(
    mesh_file: Path | None, settings: Settings, rounds: int, example: str = ""
) -> list[float]:
    """The best rate of each way. They take turns, so that a busy machine slows all alike."""
    rates = [
        [
            run_once(mesh_file, settings, example=example, threads=threads, ranks=ranks).rate
            for threads, ranks in ((1, 1), (2, 1), (1, 2))
        ]
        for _ in range(rounds)
    ]
    return [max(way) for way in zip(*rates, strict=True)]


def front(speed: str, dimension: int, end_time: float) -> Settings:
    gradient = ", ".join(f"p{axis}" for axis in "xyz"[:dimension])
    return evolution(f"{speed}*norm({gradient})", "sd_ball(x - 0.5, y - 0.5, 0.2)", end_time)


def report_cores() -> None:
    one, two = (max(c["bytes/s"] for c in loop_cases("bandwidth", n)) / 1e9 for n in ("1", "2"))
    air3d = Game("air3d", 3, 101, 0.3).settings()
    band = small_front(2, 1500) | {"Scheme/Narrow band": "auto", "Output/Error estimate": "off"}
    triangles, tetrahedra = mesh("square", h=MILLION), mesh("cube", h=MILLION_IN_CUBE)
    games = {
        "Air3D on 101^3 nodes": air3d,
        "the same in single precision": air3d | {"Scheme/Precision": "single"},
        "carts on 31^4 nodes": Game("carts", 4, 31, 1.0).settings(),
        "carts on 14^6 nodes": Game("carts", 6, 14, 0.3).settings(),
    }
    results = {name: in_turns(None, game, 3, "reach/air3d") for name, game in games.items()} | {
        "WENO5 on 1024^2 nodes": in_turns(None, burgers(1024, 60), 3),
        "a narrow band in 1501^2 nodes, all counted": in_turns(None, band, 2),
        "P1 on a million nodes, triangles": in_turns(triangles, flame(0.04), 2),
        "with a speed in x and t": in_turns(triangles, front("(2 + sin(6*x - t))", 2, 0.02), 1),
        "P1 on a million nodes, tetrahedra": in_turns(tetrahedra, front("1", 3, 0.06), 1),
    }
    rows: list[list[object]] = [
        [name, alone / 1e6, threads / alone, ranks / alone]
        for name, (alone, threads, ranks) in results.items()
    ]
    rows.append(["a sum of two long arrays, in GB/s", one, two / one, ""])
    header = ["work", "million updates per second", "gain from 2 threads", "from 2 ranks"]
    write_table("cores", header, rows)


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
