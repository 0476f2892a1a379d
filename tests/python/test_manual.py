"""The notebooks, the docstrings and the manual's Python all run."""

import doctest
import re

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from support import ROOT

import hjsolve


def execute(notebook, folder):
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": folder}}).execute()
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


@pytest.mark.parametrize("name", ["layered-earth", "safe-set", "front-on-a-mesh"])
def test_a_notebook_draws_and_meets_its_own_checks(tmp_path, monkeypatch, name):
    monkeypatch.delenv("MPLBACKEND")
    outputs = execute(nbformat.read(ROOT / "python" / "notebooks" / f"{name}.ipynb", 4), tmp_path)
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any("SolverWarning" in output.get("text", "") for output in outputs)


def test_a_notebook_shows_progress_and_can_be_interrupted(tmp_path):
    source = f"""
import os, signal, sys, threading
sys.path.insert(0, {str(ROOT / "tests" / "python")!r})
from support import *
threading.Timer(2.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    model_of(box((300, 300)) | front(100)).solve()
except KeyboardInterrupt:
    print("stopped")
"""
    outputs = execute(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), tmp_path)
    text = "".join(output.text for output in outputs if output.name == "stdout")
    assert "remaining" in text and text.endswith("stopped\n")


@pytest.mark.parametrize("page", ["README.md", "docs/start/python.md", "docs/start/moving-over.md"])
def test_a_page_runs_without_a_warning(tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL):
        if not block.startswith("# With "):
            exec(block, names)
    plt.close("all")
    assert np.isfinite(names["model"].solve().u).all()


@pytest.mark.parametrize("module", [hjsolve.marching, hjsolve.model])
def test_the_docstrings_examples_hold(module):
    failed, tried = doctest.testmod(module)
    assert tried > 0 and failed == 0


def test_the_reference_has_every_public_name():
    page = (ROOT / "docs" / "reference" / "python.md").read_text()
    names = [*hjsolve.__all__, *dir(hjsolve.Model), *dir(hjsolve.Solution)]
    missing = [name for name in names if name[0] != "_" and not re.search(rf"\b{name}\b", page)]
    assert missing == []
