"""Meshes and timed runs for the benchmarks."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"

Settings = dict[str, str]

# Runs write no frames and no checkpoints, and estimate no error, unless they have these settings.
DEFAULT_OUTPUT = {
    "Output/Frames": "",
    "Output/Checkpoint interval": "",
    "Output/Error estimate": "",
}


@dataclass
class Result:
    nodes: int
    steps: int
    stages: int
    error: float
    halo: int
    setup_seconds: float
    output_seconds: float
    seconds: float
    peak_megabytes: float
    # From the start of the process to its end.
    whole_seconds: float
    # NaN if the run gave no estimate.
    estimate_seconds: float
    # Those of the largest mesh of an adaptive run.
    most_nodes: int
    probes: list[float]

    @property
    def rate(self) -> float:
        """Node updates per second."""
        return self.stages * self.nodes / self.seconds


def mesh_path(name: str, constants: dict[str, float]) -> Path:
    label = "-".join(f"{key}{value}" for key, value in constants.items())
    return BUILD / "benchmark-meshes" / f"{name}-{label}.msh"


def generate(name: str, **constants: float) -> float:
    """Meshes meshes/NAME.geo with these constants, and returns Gmsh's seconds."""
    path = mesh_path(name, constants)
    path.parent.mkdir(exist_ok=True)
    partial = path.with_suffix(".part.msh")
    command = ["gmsh", "-3", "-bin", str(ROOT / f"meshes/{name}.geo"), "-o", str(partial)]
    for key, value in constants.items():
        command += ["-setnumber", key, str(value)]
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    partial.rename(path)
    return time.perf_counter() - start


def mesh(name: str, **constants: float) -> Path:
    """That mesh, made once and kept."""
    if not mesh_path(name, constants).exists():
        generate(name, **constants)
    return mesh_path(name, constants)


def launcher(ranks: int) -> list[str]:
    if ranks == 1:
        return []
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "-np", str(ranks)]


def run_once(
    mesh_file: Path | None,
    settings: Settings,
    *,
    example: str = "",
    threads: int = 1,
    ranks: int = 1,
    output: Path | None = None,
) -> Result:
    """The settings go over those of `example`, a file of parameter_files/ without its ending."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        output = output or folder / "output"
        (folder / "empty.prm").touch()
        command = ["/usr/bin/time", "--format=%M", "--output=peak", *launcher(ranks)]
        file = f"{ROOT}/parameter_files/{example}.prm" if example else "empty.prm"
        command += [f"{BUILD}/hjsolve", file, "--threads", str(threads), "--output", str(output)]
        defaults = {"Domain/Mesh file": mesh_file or "", "Output/Frames": 0}
        defaults |= {"Output/Checkpoint interval": "none", "Output/Error estimate": "off"}
        for key, value in (defaults | settings).items():
            command += ["--set", f"{key}={value}"]
        start = time.perf_counter()
        finished = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        whole_seconds = time.perf_counter() - start
        if finished.returncode != 0:
            raise RuntimeError(finished.stderr)
        summary = json.loads((output / "summary.json").read_text())
        return Result(
            summary["unknowns"],
            summary["steps"],
            summary["stages"],
            summary["errors"]["l1"] if summary["errors"] else float("nan"),
            summary.get("halo", 0),
            summary["seconds"]["setup"],
            summary["seconds"]["output"],
            summary["seconds"]["stepping"],
            int((folder / "peak").read_text()) * 1024 / 1e6,
            whole_seconds,
            summary["seconds"]["estimate"] if summary["error_estimate"] else float("nan"),
            summary.get("most_unknowns", summary["unknowns"]),
            summary["probes"],
        )


def run(mesh_file: Path | None, settings: Settings, repeats: int = 3) -> Result:
    """The fastest of several runs on one thread."""
    return min((run_once(mesh_file, settings) for _ in range(repeats)), key=lambda r: r.seconds)


def run_peer(script: str, *arguments: object) -> tuple[float, str]:
    """The seconds of a whole process that runs a script of this folder, and what it prints."""
    start = time.perf_counter()
    command = [sys.executable, f"{ROOT}/benchmarks/{script}", *map(str, arguments)]
    printed = subprocess.check_output(command, text=True)
    return time.perf_counter() - start, printed


def loop_cases(program: str, *arguments: str) -> list[dict[str, Any]]:
    """The cases of a Google Benchmark program of this folder, with their counters."""
    command = [str(BUILD / "benchmarks" / program), *arguments, "--benchmark_format=json"]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return list(json.loads(output[output.index("{") :])["benchmarks"])


def evolution(hamiltonian: str, exact: str, end_time: float) -> Settings:
    return {
        "Problem/Hamiltonian": hamiltonian,
        "Problem/Initial value": exact,
        "Problem/Exact solution": exact,
        "Time/End time": str(end_time),
    }


def cube(dimension: int, cells: int, periodic: bool = False) -> Settings:
    """The unit cube."""
    values = {"Lower corner": 0, "Upper corner": 1, "Cells": cells}
    axes = ", ".join(f"x{k + 1}" for k in range(dimension) if periodic)
    box = {f"Domain/{key}": ", ".join([str(value)] * dimension) for key, value in values.items()}
    return box | {"Domain/Periodic": axes}
