"""The explicit step on a million nodes, beside a plain deal.II loop and a sparse product; and the
rest of such a run, beside Gmsh."""

from harness import evolution, generate, loop_cases, mesh, run
from manual import write_table

MILLION = 0.00107
MILLION_IN_CUBE = 0.0089


def report() -> None:
    gmsh_seconds = generate("square", h=MILLION)
    million = mesh("square", h=MILLION)
    cases = loop_cases("p1_step", str(million))
    write_table(
        "step",
        ["H", "million node updates per second", "plain loop", "times faster", "products", "GB/s"],
        (
            [
                f"`{c['name'].split('/it')[0]}`",
                c["hjsolve/s"] / 1e6,
                c["plain/s"] / 1e6,
                c["hjsolve/s"] / c["plain/s"],
                c["product/s"] / c["hjsolve/s"],
                c["hjsolve/s"] * c["bytes"] / 1e9,
            ]
            for c in cases
        ),
    )

    settings = evolution("sqrt(px^2 + py^2)", "max(x - t, 0)", 0.001) | {"Output/Frames": "1"}
    whole = run(million, settings, repeats=1)
    seconds = whole.setup_seconds + whole.output_seconds / 2
    write_table(
        "set-up",
        ["nodes", "seconds to read, set up and write a frame", "Gmsh's, to mesh", "peak MB"],
        [[whole.nodes, seconds, gmsh_seconds, whole.peak_megabytes]],
    )
