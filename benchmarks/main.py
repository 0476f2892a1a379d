"""Runs the benchmarks that are named on the command line, or all."""

import sys

import accuracy
import adaptation
import band
import bee
import calls
import diffusion
import estimate
import grid
import guards
import implicit
import limits
import line
import reach
import scaling
import set_up
import steady
import step
import travel
import viscosity
import weak_scaling
from manual import write_machine

BENCHMARKS = {
    "step": step.report,
    "set-up": set_up.report,
    "implicit": implicit.report,
    "diffusion": diffusion.report,
    "viscosity": viscosity.report,
    "accuracy": accuracy.report,
    "adaptation": adaptation.report,
    "steady": steady.report,
    "travel": travel.report,
    "python": calls.report,
    "grid": grid.report,
    "guards": guards.report_guards,
    "discounted": guards.report_discounted,
    "estimate": estimate.report,
    "bee": bee.report,
    "line": line.report,
    "reach": reach.report,
    "band": band.report,
    "limits": limits.report_grids,
    "p1-runs": limits.report_meshes,
    "scaling": scaling.report,
    "model": weak_scaling.report,
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown benchmark {', '.join(unknown)}: choose from {', '.join(BENCHMARKS)}")
    write_machine()
    for name in names:
        print(f"\n## {name}", flush=True)
        BENCHMARKS[name]()
