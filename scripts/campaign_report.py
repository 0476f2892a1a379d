"""Sums up the outcomes in build/campaign/, and names the seeds that deserve a look.

Usage: /usr/bin/python3 scripts/campaign_report.py [--manual]

With --manual it writes the table and the plot of docs/verification/estimates.md. It fails if a run
at the defaults has failed.
"""

import json
import re
import sys
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pictures
from runs import ROOT

Outcome = dict[str, Any]

# A smaller error, in units of the problem, is that of rounding.
LEAST_ERROR = 1e-11
# As in tests/campaign/trial.h.
FIRST_SEED_OF_WHOLE_EQUATION = 1_000_000
PAGE = ROOT / "docs/verification/estimates.md"


def is_estimated(found: Outcome) -> bool:
    return found["mean"][1] is not None and bool(found["mean"][0] > LEAST_ERROR)


def ratio_of(found: Outcome) -> float:
    return float(found["mean"][1] / found["mean"][0])


def has_smaller_cells(found: Outcome) -> bool:
    return bool(found["companions"][0] < 1)


def row(name: str, pairs: list[list[float | None]]) -> str:
    ratios = np.array([b / a for a, b in pairs if a and b is not None and a > LEAST_ERROR])
    if len(ratios) == 0:
        return ""
    shares = [ratios < 0.25, (ratios >= 0.25) & (ratios < 0.5), (ratios >= 0.5) & (ratios <= 5)]
    cells = [f"{100 * np.mean(share):.1f}%" for share in [*shares, ratios > 5]]
    return f"| {name} | {len(ratios)} | {np.median(ratios):.1f} | {' | '.join(cells)} |"


def table(outcomes: list[Outcome]) -> str:
    on = [outcome["on"] for outcome in outcomes]
    auto = [outcome for outcome in outcomes if is_estimated(outcome["auto"])]
    coarser = [outcome for outcome in auto if not has_smaller_cells(outcome["auto"])]
    on_mesh = [outcome for outcome in coarser if outcome["scheme"].startswith("p1")]
    elsewhere = [outcome for outcome in coarser if not outcome["scheme"].startswith("p1")]
    rows = [
        "| estimate over error | count | median | below 0.25 | to 0.5 | to 5 | above |",
        "|---|---|---|---|---|---|---|",
        row("`on`: the mean", [found["mean"] for found in on]),
        row("`on`: the largest", [found["largest"] for found in on]),
        row("`on`: probes", [pair for found in on for pair in found["probes"]]),
        row("`on`: arrival times", [pair for found in on for pair in found["arrivals"]]),
        row("`auto`: the mean", [outcome["auto"]["mean"] for outcome in auto]),
        row("of those, from larger triangles or tetrahedra", [o["auto"]["mean"] for o in on_mesh]),
        row("from larger cells of a grid or a line", [o["auto"]["mean"] for o in elsewhere]),
    ]
    return "\n".join(filter(None, rows)) + "\n"


def is_silently_wrong(outcome: Outcome) -> bool:
    """Whether, at the defaults, the error is over four times the estimate, without a warning."""
    found = outcome["auto"]
    has_warned = bool(outcome["warnings"] or found["warnings"])
    return is_estimated(found) and ratio_of(found) < 0.25 and not has_warned


def counts(outcomes: list[Outcome], failures: int) -> str:
    too_dear = sum(outcome["auto"]["absence"].startswith("none") for outcome in outcomes)
    beyond = sum(bool(outcome["on"]["absence"]) for outcome in outcomes)
    silent = sum(map(is_silently_wrong, outcomes))
    return (
        "| solved | ended with an error | `on` cannot estimate | `auto` finds it too dear "
        "| under `auto`, four times the estimate without a warning |\n|---|---|---|---|---|\n"
        f"| {len(outcomes)} | {failures} | {beyond} | {too_dear} | {silent} |\n"
    )


def tables_of(lines: list[Outcome], prefix: str) -> dict[str, str]:
    """By the names that they have in the manual."""
    solved = [outcome for outcome in lines if "failure" not in outcome]
    if not solved:
        return {}
    failures = len(lines) - len(solved)
    return {f"{prefix}ratios": table(solved), f"{prefix}counts": counts(solved, failures)}


def plot(outcomes: list[Outcome]) -> None:
    figure = plt.figure(figsize=(6.6, 5.6), layout="constrained")
    panel = figure.add_subplot(xscale="log", yscale="log", xlim=(1e-9, 1), ylim=(1e-9, 1))
    on = [outcome["on"] for outcome in outcomes]
    auto = [outcome["auto"] for outcome in outcomes if is_estimated(outcome["auto"])]
    coarser = [found for found in auto if not has_smaller_cells(found)]
    for name, chosen in (("on", on), ("auto, where it takes larger cells", coarser)):
        errors, estimates = np.array([found["mean"] for found in chosen if is_estimated(found)]).T
        panel.scatter(errors, estimates, s=5, linewidths=0, label=name)
    ends = np.array([1e-9, 1])
    panel.fill_between(ends, ends / 2, 5 * ends, color="0.88", zorder=0, label="0.5 to 5 times")
    panel.set(xlabel="true mean error", ylabel="estimated mean error")
    panel.legend(loc="lower right", markerscale=3)
    pictures.save(figure, ROOT / "docs/images/estimates.png")


def main() -> None:
    files = sorted((ROOT / "build/campaign").glob("*.jsonl"))
    lines = [json.loads(line) for file in files for line in file.read_text().splitlines()]
    failures = [outcome for outcome in lines if "failure" in outcome]
    outcomes = [outcome for outcome in lines if "failure" not in outcome]
    plain = [o for o in lines if o["seed"] < FIRST_SEED_OF_WHOLE_EQUATION]
    whole = [o for o in lines if o["seed"] >= FIRST_SEED_OF_WHOLE_EQUATION]
    tables = tables_of(plain, "") | tables_of(whole, "whole-")
    print(*tables.values(), sep="\n")
    low = [o["seed"] for o in outcomes if is_estimated(o["on"]) and ratio_of(o["on"]) < 0.25]
    print("below a quarter with on:", sorted(low))
    print("and with auto, silently:", sorted(o["seed"] for o in outcomes if is_silently_wrong(o)))
    if "--manual" in sys.argv:
        page = PAGE.read_text()
        for name, text in tables.items():
            page = re.sub(rf"(<!-- {name} -->\n)(\|.*\n)*", rf"\g<1>{text}", page)
        PAGE.write_text(page)
        if plain:
            plot([outcome for outcome in plain if "failure" not in outcome])
    for outcome in failures:
        print(f"seed {outcome['seed']} has failed with {outcome['tuning']}: {outcome['failure']}")
    sys.exit(any(not outcome["tuning"] for outcome in failures))


if __name__ == "__main__":
    main()
