"""Stabilised against explicit steps, where diffusion dominates, on a quarter of a million nodes."""

from harness import cube, evolution, mesh, run_once
from manual import write_table


def report() -> None:
    cole_hopf = "-2*log(2 + exp(-2*pi^2*t)*cos(pi*x)*cos(pi*y))"
    problem = evolution("(px^2 + py^2)/2", cole_hopf, 0.02) | {
        "Problem/Diffusion": "1",
        "Boundary/Wall": "boundary",
    }
    rows: list[list[object]] = []
    steps = {
        "`auto`": {},
        "`euler`": {"Time/Integrator": "euler"},
        "400 steps of `rkc`": {"Time/Integrator": "rkc", "Time/Step": "5e-5"},
    }
    for name, mesh_file, domain in [
        ("grid", None, cube(2, 499)),
        ("triangles", mesh("square", h=0.00215), {}),
    ]:
        results = [run_once(mesh_file, problem | domain | keys) for keys in steps.values()]
        auto = results[0]
        rows += [
            [f"{name}, {r.nodes} nodes", integrator, r.stages, r.seconds]
            + [r.seconds / auto.seconds, r.error]
            for integrator, r in zip(steps, results, strict=True)
        ]
    write_table(
        "diffusion",
        ["cells", "integrator", "stages", "seconds", "times as long", "mean error"],
        rows,
    )
