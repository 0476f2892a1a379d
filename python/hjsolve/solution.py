"""What a solve returns."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hjsolve import _core
from hjsolve.arrays import Floats
from hjsolve.domain import Domain
from hjsolve.frame import Frame
from hjsolve.layout import Layout


@dataclass(frozen=True)
class ErrorEstimate:
    """The error of u, from runs with other cells. It is no bound, and NaN where it has failed."""

    l1: float
    """The mean error."""
    linf: float
    """The largest error."""
    probes: Floats
    """The error at each of Output/Probes."""
    arrival_times: Floats
    """The error of the arrival time at each of them."""


@dataclass(frozen=True)
class Trajectory:
    """An optimal path, or a ray, with an entry in each array for each of its samples."""

    times: Floats
    """The time since its start."""
    points: Floats
    """The positions, one in each row."""
    u: Floats
    """The solution there, at the time that is left."""
    controls: dict[str, Floats]
    """Each control and disturbance, from one sample to the next."""
    outcome: str
    """How it ends, such as 'target', 'source', 'end time' or 'stuck'."""


class Solution(Frame):
    """The last frame of a solve, with the earlier ones and all that the run says of itself."""

    summary: dict[str, Any]
    """What summary.json would hold. As there, a number that is not finite is None."""

    def __init__(self, run: _core.Run, domain: Domain) -> None:
        """Is made by `Model.solve`."""
        last = run.frames()[-1]
        super().__init__(last, Layout(last, None if run.adapts else domain))
        self._run = run
        self.summary = json.loads(run.summary())

    @property
    def warnings(self) -> list[str]:
        """Why it may not be the viscosity solution. Each was also issued as a `SolverWarning`."""
        return list(self.summary["warnings"])

    @property
    def warning_codes(self) -> list[str]:
        """For each warning, the name of its entry in the manual."""
        return list(self.summary["warning_codes"])

    @cached_property
    def frames(self) -> list[Frame]:
        """The state at each output time, from t = 0. Output/Frames = 0 keeps the last alone."""
        return [
            Frame(core, Layout(core, None) if self._run.adapts else self._layout)
            for core in self._run.frames()
        ]

    @property
    def error_estimate(self) -> ErrorEstimate | None:
        """None if Output/Error estimate is off, would cost too much for auto, or has failed."""
        found = self.summary["error_estimate"]
        if found is None:
            return None
        l1, linf = np.array([found["l1"], found["linf"]], float).tolist()
        return ErrorEstimate(
            l1, linf, np.array(found["probes"], float), np.array(found["arrival_times"], float)
        )

    @cached_property
    def trajectories(self) -> list[Trajectory]:
        """One for each point of Output/Trajectories."""
        end = 2 + self._layout.dimension
        return [
            Trajectory(
                times=rows[:, 0],
                points=rows[:, 2:end],
                u=rows[:, 1],
                controls=dict(zip(self._run.control_names(), rows[:, end:].T, strict=True)),
                outcome=outcome,
            )
            for outcome, rows in self._run.trajectories()
        ]

    @property
    def receiver_times(self) -> Floats:
        """With Output/Receivers, a row for each source alone, with its time to each receiver."""
        return np.array(self._run.time_table(), float)
