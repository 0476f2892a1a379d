"""Draws the figures of the manual's first pages, cookbooks and method pages.

Usage: /usr/bin/python3 scripts/manual_figures.py
"""

import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pictures
from matplotlib.tri import LinearTriInterpolator, Triangulation
from runs import ROOT, Array, output_of, solve

Settings = dict[str, object]


@contextmanager
def run_of_page(page: str, name: str, settings: Settings) -> Iterator[Path]:
    """The output of the parameter file that a page has its reader save under this name."""
    text = (ROOT / "docs" / page).read_text()
    saved = re.findall(r"Save this as `([^`]+)`:\s+```\n(.*?)```", text, re.DOTALL)
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "meshes").symlink_to(ROOT / "meshes")
        for file, contents in saved:
            (Path(folder) / file).write_text(contents)
        for command in re.findall("^gmsh .*", text, re.MULTILINE):
            subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
        with output_of(Path(folder) / name, settings) as output:
            yield output


def etching(figure: Any) -> None:
    with run_of_page("cookbooks/etching.md", "etch.prm", {}) as folder:
        pictures.draw(figure, folder)
    figure.axes[-1].set_ylabel("arrival time in minutes")


def route(figure: Any) -> None:
    with run_of_page("cookbooks/route.md", "route.prm", {}) as folder:
        pictures.draw(figure, folder).set_title("")


def traffic(figure: Any) -> None:
    settings: Settings = {"Time/End time": 1.5, "Output/Frames": 300}
    with run_of_page("cookbooks/traffic.md", "road.prm", settings) as folder:
        frames = pictures.frames_in(folder)
    profiles = [pictures.profile_of(grid) for _, grid in frames]
    panel = figure.add_subplot(xlabel="x in km", ylabel="t in hours")
    shown = panel.pcolormesh(profiles[0][0], [t for t, _ in frames], [u for _, u in profiles])
    figure.colorbar(shown, label="u in cars per km")


def viscosity_solution(figure: Any) -> None:
    left, right = figure.subplots(1, 2, sharey=True)
    x = np.linspace(-1, 1, 1201)
    for teeth in (3, 2):
        left.plot(x, (1 - abs((x + 1) * teeth % 2 - 1)) / teeth, label=f"{teeth} teeth")
    for epsilon in (0.5, 0.2, 0.05):
        u = 1 - abs(x) - epsilon * (np.exp(-abs(x) / epsilon) - np.exp(-1 / epsilon))
        right.plot(x, u, label=rf"$\varepsilon = {epsilon}$")
    left.set(title="$|u'| = 1$ between the kinks", ylabel="u")
    right.set(title=r"$|u'| - 1 = \varepsilon u''$")
    for panel in (left, right):
        panel.plot(x, 1 - abs(x), "k", label="distance")
        panel.set(xlabel="x", ylim=(0, 1.15))
        panel.legend(loc="upper left", frameon=False, handlelength=1, borderaxespad=0)


def stencil(figure: Any) -> None:
    panel = figure.add_subplot(aspect="equal", xlabel="x", ylabel="y")
    ring = np.array([1.1, 0.6 + 0.9j, -0.5 + 0.85j, -1.05 - 0.1j, -0.4 - 0.9j, 0.55 - 0.8j])
    cells = list(zip(ring, np.roll(ring, -1), strict=True))
    for a, b in cells:
        panel.plot([0, a.real, b.real], [0, a.imag, b.imag], "o-", color="0.3")
    dual = np.array([corner for a, b in cells for corner in (a / 2, (a + b) / 3)])
    panel.fill(dual.real, dual.imag, color="C0", alpha=0.3)
    panel.plot([0, ring[0].real], [0, 0], color="C3", linewidth=3)
    labels = {"i": -0.02 + 0.2j, "k": 1.2, "d_{ik}": 0.72 + 0.1j, "m_i": -0.3 + 0.12j}
    labels |= {"T": 0.03 + 0.7j, r"\alpha": 0.58 + 0.68j, r"\beta": 0.54 - 0.6j}
    for text, place in labels.items():
        panel.text(place.real, place.imag, f"${text}$", ha="center", va="center", size=14)
    panel.set_xlim(-1.2, 1.35)


def ripples(panel: Any, runs: dict[str, Settings]) -> None:
    """Sections of u_t + |grad u| = 0 from a wave along x, on the mesh of an example."""
    end = 0.2
    problem: Settings = {
        "Problem/Hamiltonian": "norm(px, py)",
        "Problem/Initial value": "-cos(2*pi*x)",
        "Problem/Exact solution": "",
        "Time/End time": end,
        "Output/Frames": 1,
    }
    x = np.linspace(0, 1, 401)
    panel.plot(x, -np.cos(2 * np.pi * x), color="0.7", label="t = 0")
    for label, settings in runs.items():
        file = ROOT / "parameter_files/transport/periodic-wave.prm"
        with output_of(file, problem | settings) as folder:
            skin, triangles = pictures.skin_of(pictures.frames_in(folder)[-1][1])
        mesh = Triangulation(*pictures.points_of(skin).T[:2], triangles)
        u = LinearTriInterpolator(mesh, pictures.values_of(skin, "u"))
        panel.plot(x, u(x, np.full_like(x, 0.5)), label=label)
    exact = -np.cos(2 * np.pi * np.maximum(0.5 - abs(x - 0.5) - end, 0))
    panel.plot(x, exact, "k--", linewidth=0.9, label=f"exact, t = {end}")
    panel.set(xlabel="x", ylabel="u", title=r"$u_t + |\nabla u| = 0$ on triangles, at y = 0.5")
    add_legend(panel)


def add_legend(panel: Any) -> None:
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def iterated(figure: Any) -> None:
    names = ("nonstandard", "nonstandard-iterated")
    runs: dict[str, Settings] = {
        f"{name},\n10 steps": {"Time/Integrator": name, "Time/Step": 0.02} for name in names
    }
    ripples(figure.add_subplot(), runs)


def filtered(figure: Any) -> None:
    ripples(figure.add_subplot(), {name: {"Scheme/Name": name} for name in ("p1", "p1-filtered")})


def compare_on_line(
    panel: Any, problem: Settings, runs: dict[str, Settings], exact: Callable[[Array], Array]
) -> None:
    for label, settings in runs.items():
        run = solve("central-upwind/sine-riemann", problem | settings)
        panel.plot(run.axes[0], run.u, label=label)
    panel.plot(run.axes[0], exact(run.axes[0]), "k--", linewidth=0.9, label="exact")
    panel.set(xlabel="x", ylabel="u")
    add_legend(panel)


def non_convex(figure: Any) -> None:
    panel = figure.add_subplot(title=r"$u_t + \sin u_x = 0$ at t = 1, on 1600 cells")
    p = np.linspace(0, 3.5 * np.pi, 4001)
    compare_on_line(
        panel,
        {"Problem/Constants": "left = 0, right = 3.5*pi"},
        {name: {"Scheme/Reconstruction": name} for name in ("auto", "weno5")},
        lambda x: np.max(np.outer(x, p) - np.sin(p), axis=1),
    )
    panel.set(xlim=(-0.5, 0.15), ylim=(-0.2, 2))


def adaptation(figure: Any) -> None:
    runs: dict[str, tuple[str, Settings]] = {
        "Focus = front": ("fronts/adaptive-front", {"Time/End time": 0.5, "Adaptation/Levels": 4}),
        "Focus = error": ("steady/adaptive-distance", {"Adaptation/Tolerance": 0.008}),
    }
    for panel, (title, (name, settings)) in zip(figure.subplots(1, 2), runs.items(), strict=True):
        with output_of(ROOT / f"parameter_files/{name}.prm", settings) as folder:
            skin, triangles = pictures.skin_of(pictures.frames_in(folder)[-1][1])
        points, u = pictures.points_of(skin), pictures.values_of(skin, "u")
        is_closed = np.isinf(u)[triangles].any(axis=1)
        mesh = Triangulation(points[:, 0], points[:, 1], triangles, is_closed)
        panel.triplot(mesh, color="0.2", linewidth=0.25)
        if u.min() < 0:
            panel.tricontour(mesh, np.nan_to_num(u), [0], colors="red", linewidths=1.2, zorder=3)
        panel.set(title=title, aspect="equal", xticks=[], yticks=[], xmargin=0, ymargin=0)


def open_side(figure: Any) -> None:
    panel = figure.add_subplot(title="$u_t + u_x = 0$ at t = 1")
    compare_on_line(
        panel,
        {"Problem/Hamiltonian": "px", "Problem/Initial value": "sin(pi*x)", "Domain/Cells": 200},
        {"open": {}, "Dirichlet": {"Boundary/Dirichlet": "xmin: sin(pi*(x - t))"}},
        lambda x: np.sin(np.pi * (x - 1)),
    )


def error_field(figure: Any) -> None:
    with output_of(ROOT / "parameter_files/transport/slotted-disc.prm", {}) as folder:
        start = pictures.frames_in(folder)[0][1]
        skin, triangles = pictures.skin_of(pictures.frames_in(folder, "error_estimate")[0][1])
    points = pictures.points_of(skin)
    mesh = Triangulation(points[:, 0], points[:, 1], triangles)
    exact = pictures.values_of(pictures.skin_of(start)[0], "u")
    u, estimate = (pictures.values_of(skin, name) for name in ("u", "error_estimate"))
    panels = figure.subplots(1, 2, sharey=True)
    titles = ("true error", "estimate")
    for panel, title, values in zip(panels, titles, (np.abs(u - exact), estimate), strict=True):
        shown = panel.tripcolor(mesh, values, vmin=0, vmax=estimate.max())
        panel.tricontour(mesh, exact, [0], colors="white", linewidths=1, linestyles="dashed")
        panel.tricontour(mesh, u, [0], colors="red", linewidths=1.5)
        panel.set(title=title, xlabel="x", aspect="equal", xlim=(0.1, 0.9), ylim=(0.3, 1))
    panels[0].set_ylabel("y")
    figure.colorbar(shown, ax=panels, shrink=0.85)


# With their sizes in inches.
FIGURES = {
    etching: (6.4, 4.4),
    route: (7.2, 4.4),
    traffic: (7.2, 3.8),
    viscosity_solution: (8.4, 3.4),
    stencil: (4.4, 3.4),
    iterated: (7.6, 3.4),
    filtered: (7.2, 3.4),
    non_convex: (7.2, 3.4),
    open_side: (7.2, 3.2),
    adaptation: (9.6, 5.0),
    error_field: (7.8, 3.4),
}


def render_tutorial() -> None:
    """With ParaView, as the tutorial's reader does."""
    with run_of_page("start/tutorial.md", "room.prm", {"Scheme/Name": "p1-filtered"}) as folder:
        files = [ROOT / "scripts/render.py", folder, ROOT / "docs/images/room.png"]
        subprocess.run(["xvfb-run", "-a", "-s", "-noreset", "pvbatch", *files], check=True)


def render_flame() -> None:
    with run_of_page("cookbooks/flame.md", "flame.prm", {}) as folder:
        files = [ROOT / "scripts/render_mesh.py", folder, ROOT / "docs/images/flame.gif"]
        subprocess.run(["xvfb-run", "-a", "-s", "-noreset", "pvbatch", *files], check=True)


def main() -> None:
    render_tutorial()
    render_flame()
    plt.rcParams["font.size"] = 11
    for draw, size in FIGURES.items():
        figure = plt.figure(figsize=size, layout="constrained")
        draw(figure)
        pictures.save(figure, ROOT / f"docs/images/{draw.__name__.replace('_', '-')}.png")


if __name__ == "__main__":
    main()
