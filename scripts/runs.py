"""Runs parameter files for the scripts that make the manual's tables and pictures."""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[1]
Array: TypeAlias = NDArray[np.float64]


@dataclass
class Run:
    u: Array
    axes: list[Array]
    summary: dict[str, Any]


@contextmanager
def output_of(file: Path, settings: dict[str, object], may_fail: bool = False) -> Iterator[Path]:
    """The output folder of a run, which lasts as long as the context."""
    with tempfile.TemporaryDirectory() as name:
        command = [str(ROOT / "build/hjsolve"), str(file), "--quiet", "--output", name]
        for key, value in settings.items():
            command += ["--set", f"{key}={value}"]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode not in ((0, 3) if may_fail else (0,)):
            raise SystemExit(done.stderr)
        yield Path(name)


def solve(example: str, settings: dict[str, object]) -> Run:
    """`example` is a file of parameter_files/ on a grid, without its ending. A failed run gives
    NaN."""
    settings = {"Output/Frames": 0, "Output/Arrays": "last", **settings}
    with output_of(ROOT / f"parameter_files/{example}.prm", settings, may_fail=True) as folder:
        summary = json.loads((folder / "summary.json").read_text())
        if summary["status"] != "done":
            return Run(np.array(np.nan), [], summary)
        axes = [np.load(path) for path in sorted(folder.glob("solution_x*.npy"))]
        return Run(np.load(folder / "solution.npy"), axes, summary)
