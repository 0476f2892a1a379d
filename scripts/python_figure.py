"""Draws the picture of the manual's tour of the Python package, with that page's own code.

Usage: PYTHONPATH=build/python /usr/bin/python3 scripts/python_figure.py
"""

import contextlib
import re
import tempfile
from typing import Any

import matplotlib.pyplot as plt
import pictures
from runs import ROOT


def main() -> None:
    page = (ROOT / "docs/start/python.md").read_text().split("![")[0]
    plt.rcParams["figure.figsize"] = (6.4, 3.2)
    names: dict[str, Any] = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
            exec(block, names)
    pictures.save(plt.gcf(), ROOT / "docs/images/python-front.png")


if __name__ == "__main__":
    main()
