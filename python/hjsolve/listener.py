"""What a run tells Python while it works: its progress and its warnings."""

import operator
import sys
import time
import warnings
from pathlib import Path
from types import FrameType, TracebackType
from typing import TextIO

from hjsolve.errors import InputError, SolverWarning

# Nobody wonders at a shorter silence.
SECONDS_BEFORE_PROGRESS = 1.0


class Listener:
    """The extension calls it from the run's thread. On exit it issues the warnings."""

    def __init__(
        self, progress: bool | None = False, threads: int | None = None, ignored: str = ""
    ) -> None:
        """The first two are as for `Model.solve`. `ignored` is the code of a warning."""
        if threads is not None and operator.index(threads) < 1:
            raise InputError(f"threads is {threads}. Give at least 1, or None for all cores.")
        self.threads = 0 if threads is None else min(operator.index(threads), 1 << 16)
        self._progress = progress
        self._ignored = ignored
        self._start = time.monotonic()
        self._stream: TextIO | None = None
        self._width = 0
        self._waiting: dict[tuple[str, str], None] = {}

    def __enter__(self) -> "Listener":
        """Returns the listener."""
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        """Issues the warnings after a failure too, since they may explain it."""
        self._end_line()
        for code, text in self._waiting:
            try:
                _issue(code, text)
            except SolverWarning:
                # A filter has made it an exception, which must not hide the failure.
                if error is None:
                    raise

    def show_progress(self, line: str) -> None:
        """Writes the line over the one before it."""
        if self._stream is None:
            self._stream = self._choose_stream()
        if self._stream is not None:
            self._width = max(self._width, len(line))
            print("\r" + line.ljust(self._width), end="", file=self._stream, flush=True)

    def warn(self, code: str, text: str) -> None:
        """Keeps a warning for the end, unless it says that the end is far away."""
        if code == "many-steps":
            self._end_line()
            _issue(code, text)
        elif code != self._ignored:
            self._waiting[code, text] = None

    def _choose_stream(self) -> TextIO | None:
        # A notebook shows standard error as an alarm.
        is_notebook = type(sys.stdout).__module__.startswith("ipykernel")
        stream = sys.stdout if is_notebook else sys.stderr
        if self._progress is not None or stream is None:
            return stream if self._progress else None
        has_waited = time.monotonic() - self._start > SECONDS_BEFORE_PROGRESS
        return stream if has_waited and (is_notebook or stream.isatty()) else None

    def _end_line(self) -> None:
        if self._stream is not None and self._width > 0:
            print("\r" + " " * self._width + "\r", end="", file=self._stream, flush=True)
            self._width = 0


def _issue(code: str, text: str) -> None:
    """Warns from the first line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(SolverWarning(f"{text} [{code}]", code), stacklevel=level)
