"""The command hjsolve. It stands outside the package, so that it does not wait for NumPy."""

import os
import signal
import sys
from importlib.util import find_spec
from pathlib import Path


def main() -> None:
    """Replaces this process by the program, which gets its arguments, signals and ranks."""
    package = find_spec("hjsolve")
    folders = package.submodule_search_locations if package else None
    programs = (Path(folder, "bin", "hjsolve") for folder in folders or [])
    program = next((path for path in programs if path.exists()), None)
    if program is None:
        sys.exit("error: the package hjsolve lacks its program. Install it again.")
    # Python ignores this signal, and a new program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program, [str(program), *sys.argv[1:]])
