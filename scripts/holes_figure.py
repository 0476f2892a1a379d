"""Draws docs/images/holes.png: the expanding holes under four schemes, with their errors.

Usage: /usr/bin/python3 scripts/holes_figure.py
"""

import matplotlib.pyplot as plt
import numpy as np
from runs import ROOT, solve

CELLS = 100
SCHEMES: dict[str, dict[str, object]] = {
    "Ultra-Bee": {"Scheme/Name": "ultra-bee"},
    "N-Bee": {"Scheme/Name": "n-bee"},
    "semi-Lagrangian": {"Scheme/Name": "semi-lagrangian"},
    "WENO5": {"Scheme/Name": "central-upwind"},
}


def main() -> None:
    grid = {"Problem/Constants": "L=3", "Domain/Cells": f"{CELLS}, {CELLS}", "Time/Step": "auto"}
    x, y = np.meshgrid(*[np.linspace(-3, 3, 400)] * 2)
    centre = np.exp(1j) * (-1 + 0.5j)
    outside = np.minimum(abs(x + 1j * y - centre), abs(x + 1j * y + centre)) - 1.5
    figure, panels = plt.subplots(1, 4, figsize=(11, 3.5), sharey=True, layout="constrained")
    for panel, (name, scheme) in zip(panels, SCHEMES.items(), strict=True):
        run = solve("anti-dissipative/holes", grid | scheme)
        image = panel.pcolormesh(*run.axes, run.u.T, vmin=0, vmax=1, cmap="Greys_r")
        panel.contour(x, y, outside, [0], colors="red", linewidths=0.7)
        panel.set_title(f"{name}\nL1 error {36 * run.summary['errors']['l1']:.2f}")
        panel.set(xlabel="x", aspect="equal")
    panels[0].set_ylabel("y")
    figure.colorbar(image, label=f"u on {CELLS} x {CELLS} cells", shrink=0.7)
    figure.savefig(ROOT / "docs/images/holes.png", dpi=100)


if __name__ == "__main__":
    main()
