"""Plots error against run time for the mesh schemes."""

from harness import evolution, mesh, run
from manual import write_plot, write_table
from matplotlib.figure import Figure

SCHEMES = {
    "p1, nonstandard": {"Time/Integrator": "nonstandard"},
    "p1, nonstandard-iterated": {"Time/Integrator": "nonstandard-iterated"},
    "p1, euler (default)": {},
    "p1-filtered": {"Scheme/Name": "p1-filtered"},
    "p1-filtered, order 4": {"Scheme/Name": "p1-filtered", "Scheme/Order": "4"},
}
SMOOTH = "exp(sqrt((x + 0.5)^2 + (y + 0.3)^2) - t)"
PROBLEMS = {
    "smooth front": evolution("sqrt(px^2 + py^2)", SMOOTH, 0.3)
    | {"Boundary/Dirichlet": f"left, bottom: {SMOOTH}"},
    "front with a kink": evolution(
        "sqrt(px^2 + py^2)", "max(0, sqrt((x - 0.5)^2 + (y - 0.5)^2) - t)", 0.3
    ),
}
SIZES = (0.04, 0.02, 0.01, 0.005)
GOAL = 1e-6


def report_time_to_goal() -> None:
    """Each order gets ever finer meshes, until one has the smooth front to the goal."""
    rows: list[list[object]] = []
    for order, sizes in ((2, (0.0022, 0.002, 0.0018)), (4, (0.05, 0.04, 0.035, 0.03))):
        settings = PROBLEMS["smooth front"] | SCHEMES["p1-filtered"] | {"Scheme/Order": str(order)}
        runs = ((h, run(mesh("square", h=h), settings, repeats=1)) for h in sizes)
        h, result = next((h, result) for h, result in runs if result.error <= GOAL)
        rows.append([order, h, result.error, result.seconds, result.whole_seconds])
    header = ["order", "h", "mean error", "seconds of stepping", "whole process"]
    write_table("time-to-goal", header, rows)


def report() -> None:
    figure = Figure(figsize=(10, 4), layout="constrained")
    rows: list[list[object]] = []
    for place, (title, problem) in enumerate(PROBLEMS.items(), start=1):
        axes = figure.add_subplot(1, len(PROBLEMS), place)
        for (name, scheme), marker in zip(SCHEMES.items(), "v^osD", strict=True):
            results = [
                run(mesh("square", h=h), problem | scheme, repeats=3 if h > 0.01 else 1)
                for h in SIZES
            ]
            times, errors = [r.seconds for r in results], [r.error for r in results]
            axes.loglog(times, errors, marker=marker, label=name)
            rows.append([title, name, *errors, times[-1]])
        axes.set(title=title, xlabel="seconds of stepping, one thread", ylabel="mean error")
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    write_plot("error-against-time", figure)
    write_table(
        "accuracy",
        ["problem", "scheme", *(f"error, h = {h}" for h in SIZES), "seconds, finest"],
        rows,
    )
    report_time_to_goal()
