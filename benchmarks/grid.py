"""WENO5 on grids: its speed beside plain loops, and its speed and memory in each dimension."""

from harness import cube, evolution, loop_cases, run_once
from manual import write_table


def in_dimension(dimension: int, cells: int) -> list[object]:
    axes = range(1, dimension + 1)
    norm = "sqrt(" + " + ".join(f"p{k}^2" for k in axes) + ")"
    phase = " + ".join(f"x{k}" for k in axes)
    # Two coefficients that depend on every axis fill the budget for tables.
    hamiltonian = f"(2 + sin({phase})) * {norm} - exp(({phase}) / 9)"
    settings = evolution(hamiltonian, f"cos({phase})", 0.5 / cells / dimension)
    small = run_once(None, settings | cube(dimension, 3))
    large = run_once(None, settings | cube(dimension, cells))
    extra_bytes = 1e6 * (large.peak_megabytes - small.peak_megabytes)
    return [
        dimension,
        large.nodes,
        large.rate / 1e6,
        extra_bytes / large.nodes,
    ]


def report() -> None:
    (case,) = loop_cases("grid_step")
    write_table(
        "grid",
        ["loop", "million node updates per second", "hjsolve is faster by"],
        (
            [name, case[f"{name}/s"] / 1e6, case["hjsolve/s"] / case[f"{name}/s"]]
            for name in ("hjsolve", "scalar", "vectorised")
        ),
    )
    sizes = {1: 5_000_000, 2: 2200, 3: 170, 4: 46, 5: 21, 6: 12}
    write_table(
        "dimensions",
        ["dimension", "nodes", "million node updates per second", "bytes per node"],
        (in_dimension(dimension, cells) for dimension, cells in sizes.items()),
    )
