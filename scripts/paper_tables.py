"""Writes docs/verification/papers.md: Bryson and Levy's tables, and the non-convex cases.

Usage: /usr/bin/python3 scripts/paper_tables.py
"""

import numpy as np
from bryson_levy import errors
from runs import ROOT, solve

# Table, equation, T, the first N, and the printed L1 and maximum errors as N doubles.
PRINTED = [
    (1, "4.1", 0.8, 100, "2.78e-6 9.89e-8 3.20e-9 1.01e-10 3.17e-12 1.06e-13",
     "5.74e-7 1.14e-8 1.92e-10 3.04e-12 4.83e-14 7.74e-16"),
    (1, "4.1", 1.5, 100, "2.04e-4 7.21e-7 3.87e-6 9.42e-7 8.44e-7 3.56e-9",
     "2.02e-4 2.61e-7 3.82e-6 9.40e-7 8.43e-7 3.53e-9"),
    (2, "4.2", 0.8, 100, "1.20e-6 5.29e-8 2.14e-9 8.24e-11 2.94e-12 1.10e-13",
     "4.24e-7 2.18e-8 6.06e-10 1.17e-11 2.04e-13 3.30e-15"),
    (2, "4.2", 1.5, 100, "1.91e-5 1.19e-5 2.91e-6 1.23e-7 3.41e-7 2.51e-11",
     "3.52e-5 9.81e-6 2.47e-6 9.61e-8 2.96e-7 5.04e-8"),
    (3, "4.4", 0.8, 50, "3.38e-5 1.90e-6 7.35e-8 2.62e-9 9.70e-11",
     "3.66e-7 5.30e-9 6.02e-11 5.40e-13 4.83e-15"),
    (3, "4.4", 1.5, 50, "2.61e-4 1.90e-4 8.24e-7 3.05e-6 8.82e-7",
     "2.92e-6 1.83e-6 1.29e-9 7.36e-9 1.10e-9"),
    (4, "4.5", 0.8, 50, "1.70e-5 1.69e-6 8.16e-8 3.90e-9 2.00e-10",
     "6.04e-8 5.20e-9 1.17e-10 1.55e-12 1.55e-14"),
    (4, "4.5", 1.5, 50, "3.48e-4 4.63e-5 1.09e-5 1.98e-6 1.63e-7",
     "2.90e-6 3.03e-7 3.65e-8 4.54e-9 8.46e-11"),
    (5, "4.6", 0.8, 50, "2.39e-6 8.52e-8 3.05e-9 1.20e-10 5.46e-12",
     "1.34e-8 1.40e-10 1.24e-12 1.03e-14 9.95e-17"),
    (6, "4.8", 0.5, 25, "1.04e-4 6.52e-6 3.74e-7", "3.10e-8 2.66e-10 2.02e-12"),
    (6, "4.8", 1.5, 25, "1.40e-3 1.80e-4 1.26e-4", "9.76e-6 4.15e-6 6.94e-7"),
    (7, "4.9", 0.5, 25, "9.10e-5 3.85e-6 1.77e-7", "2.58e-8 2.27e-10 1.53e-12"),
    (7, "4.9", 1.5, 25, "9.99e-4 1.09e-4 1.07e-5", "6.60e-7 5.25e-7 6.13e-8"),
]  # fmt: skip

INTRODUCTION = r"""# The papers' tables

`/usr/bin/python3 scripts/paper_tables.py` writes this page, in under ten minutes.

## Bryson and Levy

These are all error tables of [Bryson and Levy (2003)](../bibliography.md#bryson-and-levy-2003), for
WENO5 on periodic boxes. The runs are the examples `bryson-levy-*`, against solutions by
characteristics. In $n$ dimensions, $s$ is the sum of the coordinates, and $q$ that of the
components of the gradient.

| their table | $n$ | $H$ | $u_0$ | unit of $T$ |
|---|---|---|---|---|
| 1, 3, 6 | 1, 2, 3 | $(q + 1)^2 / 2$ | $-\cos(\pi s / n)$ | $1 / \pi^2$ |
| 2, 4, 7 | 1, 2, 3 | $-\cos(q + 1)$ | $-\cos(\pi s / n)$ | $1 / \pi^2$ |
| 5 | 2 | $p_x p_y$ | $\sin x + \cos y$ | 1 |

As in the paper, $N$ counts the nodes of an axis with both periodic ends. Both errors are divided
by the sum of the exact values, which inflates the order of the maximum by the dimension.

- After a kink has formed, at $T = 1.5$, the error depends on where it falls between nodes, and has
  no order.
- In two and three dimensions the paper's smooth errors hold more time error than ours.
- Three printed columns contradict the one beside them: L1 in Table 2, and the maximum in Tables 6
  and 7, all at $T = 1.5$.
"""

RIEMANN = r"""
## The CFL number

The same paper's study of the step, on $100^2$ nodes, as `scripts/cfl_study.py` draws it.

![The error against the CFL number, for six problems](../images/cfl-study.png)

## Kinks under a non-convex H

The example `sine-riemann` has $H = \sin p$, and one kink between two slopes. These are the largest
errors on 400, 1600 and 6400 cells. The exact solution is the greatest of $p x - t \sin p$ over the
$p$ between those slopes. Only the first two rows converge for all three pairs.
"""

EXAMPLES = r"""
## Kurganov and Petrova

[Kurganov and Petrova (2006)](../bibliography.md#kurganov-and-petrova-2006) have figures only. Their
examples start from oscillating data, under $H = \sin p_x + \cos p_y$ and $H = \sin p_x + p_y / 4$.
These are the values at (0, 0), (1, 0), (0, 0.5) and (1, 1) at $t = 2$, on $201^2$ nodes. No exact
solution is known. The reference is a first-order Godunov solution on a much finer grid, and was
not computed with hjsolve.
"""

REFERENCES = {1: "-6.210, -1.676, -2.703, -0.481", 2: "-4.520, -0.430, -8.210, -0.430"}
VARIANTS: dict[str, dict[str, object]] = {
    "`auto`": {"Scheme/Reconstruction": "auto"},
    "`first-order`": {"Scheme/Reconstruction": "first-order"},
    "`minmod`": {"Scheme/Reconstruction": "minmod"},
    "`minmod`, theta = 2": {"Scheme/Reconstruction": "minmod", "Scheme/Theta": 2},
    "`adaptive`": {"Scheme/Reconstruction": "adaptive"},
    "`weno5`": {"Scheme/Reconstruction": "weno5"},
}


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(cells) + " |" for cells in [header, *rows]]
    return "\n" + "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]]) + "\n"


def scientific(value: float) -> str:
    return f"{value:.2e}".replace("e-0", "e-")


def bryson_levy_table() -> str:
    rows = []
    for index, number, time, first, l1, linf in PRINTED:
        for level, printed in enumerate(zip(l1.split(), linf.split(), strict=True)):
            n = first << level
            ours = errors(number, n, time if number == "4.6" else time / np.pi**2)
            label = [str(index), str(time)] if level == 0 else ["", ""]
            rows.append(
                [*label, str(n), printed[0], scientific(ours[0]), printed[1], scientific(ours[1])]
            )
    return table(["table", "T", "N", "L1, paper", "ours", "maximum, paper", "ours"], rows)


def riemann_error(left: float, right: float, cells: int, settings: dict[str, object]) -> float:
    slopes = {"Problem/Constants": f"left={left}*pi, right={right}*pi", "Domain/Cells": cells}
    run = solve("central-upwind/sine-riemann", settings | slopes)
    hopf = np.full_like(run.u, -np.inf)
    for p in np.pi * np.linspace(left, right, 4001):
        hopf = np.maximum(hopf, run.axes[0] * p - np.sin(p))
    return float(np.abs(run.u - hopf).max())


def riemann_table() -> str:
    pairs = [(0, 3.5), (-0.25, 3.25), (-1, 3.25)]
    rows = [
        [name]
        + [
            ", ".join(f"{riemann_error(*pair, n, settings):.3f}" for n in (400, 1600, 6400))
            for pair in pairs
        ]
        for name, settings in VARIANTS.items()
    ]
    return table(["reconstruction", *(f"slopes {a} pi, {b} pi" for a, b in pairs)], rows)


def examples_table() -> str:
    rows = [["reference", *REFERENCES.values()]]
    for name, settings in VARIANTS.items():
        published = name not in ("`auto`", "`first-order`")
        others: dict[str, object] = (
            {"Time/Integrator": "ssp-rk3"}
            if published
            else {"Scheme/Numerical flux": "auto", "Scheme/Smoothness": "auto", "Time/CFL": "auto"}
        )
        runs = [
            solve(f"central-upwind/kurganov-petrova-{k}", settings | others) for k in REFERENCES
        ]
        rows.append([name, *(", ".join(f"{u:.3f}" for u in run.summary["probes"]) for run in runs)])
    return table(["reconstruction", "Example 1", "Example 2"], rows)


if __name__ == "__main__":
    parts = [
        INTRODUCTION,
        bryson_levy_table(),
        RIEMANN,
        riemann_table(),
        EXAMPLES,
        examples_table(),
    ]
    (ROOT / "docs/verification/papers.md").write_text("".join(parts))
