"""The stability study of Bryson and Levy (2003), section 4.3: error against CFL number on 100^2.

Usage: /usr/bin/python3 scripts/cfl_study.py [PICTURE.png]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from bryson_levy import exact, relative_errors, settings_for
from runs import ROOT, solve

CFL_NUMBERS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4]
SCHEMES: dict[str, dict[str, object]] = {
    "central-upwind, ssp-rk4": {"Time/Integrator": "ssp-rk4"},
    "central-upwind, ssp-rk3": {"Time/Integrator": "ssp-rk3"},
    "Jiang and Peng (2000), ssp-rk4": {
        "Time/Integrator": "ssp-rk4",
        "Scheme/Name": "lax-friedrichs",
        "Scheme/Speeds": "local",
        "Scheme/Smoothness": "jiang-peng",
    },
}
# Title, example, end time, and a Hamiltonian in place of the example's.
PANELS = [
    ("transport, four periods", "4.4", 8.0, "px + py"),
    ("H = px py, t = 0.8", "4.6", 0.8, ""),
    ("H = (px + py + 1)^2 / 2, t = 0.8 / pi^2", "4.4", 0.8 / np.pi**2, ""),
    ("H = (px + py + 1)^2 / 2, t = 1.5 / pi^2", "4.4", 1.5 / np.pi**2, ""),
    ("H = -cos(px + py + 1), t = 0.8 / pi^2", "4.5", 0.8 / np.pi**2, ""),
    ("H = -cos(px + py + 1), t = 1.5 / pi^2", "4.5", 1.5 / np.pi**2, ""),
]


def main() -> None:
    figure, panels = plt.subplots(3, 2, figsize=(9, 8), sharex=True, layout="constrained")
    for panel, (title, number, t, hamiltonian) in zip(panels.flat, PANELS, strict=True):
        example = f"central-upwind/bryson-levy-{number}"
        start = solve(example, settings_for(number, 100, 0))
        reference = start.u if hamiltonian else exact(number, start.axes, t)
        problem = settings_for(number, 100, t)
        if hamiltonian:
            problem["Problem/Hamiltonian"] = hamiltonian
        for name, scheme in SCHEMES.items():
            runs = (solve(example, problem | scheme | {"Time/CFL": cfl}) for cfl in CFL_NUMBERS)
            found = np.fmin([relative_errors(run.u, reference)[0] for run in runs], 1)
            panel.semilogy(CFL_NUMBERS, found, ".-", label=name)
        panel.set_title(title)
        panel.grid(alpha=0.3)
    figure.legend(panels[0, 0].lines, SCHEMES, loc="upper center", ncols=3)
    figure.get_layout_engine().set(rect=(0, 0, 1, 0.95))
    figure.supxlabel("CFL number")
    figure.supylabel("relative L1 error, cut off at 1")
    figure.savefig(sys.argv[1] if sys.argv[1:] else ROOT / "docs/images/cfl-study.png", dpi=100)


if __name__ == "__main__":
    main()
