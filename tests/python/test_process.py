"""The package within its process: warnings, threads, signals and other libraries."""

import os
import pty
import shutil
import subprocess
import sys
import threading
import time
import types
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import PROGRAM, ROOT, as_options, box, command, drift, front, model_of, python, square

import hjsolve


def test_warnings_are_pythons_and_come_from_the_callers_line(tmp_path, capfd):
    model = model_of(box() | drift("x") | {"Domain/Periodic": "x"})
    for work in (lambda: model.solve().summary, lambda: model.run(tmp_path)):
        with pytest.warns(hjsolve.SolverWarning) as caught:
            summary = work()
        assert [each.message.code for each in caught] == summary["warning_codes"]
        assert "not-periodic" in summary["warning_codes"] and caught[0].filename == __file__
    with warnings.catch_warnings(), pytest.raises(hjsolve.SolverWarning):
        warnings.simplefilter("error")
        model.solve()
    assert capfd.readouterr() == ("", "")


def test_a_failure_has_the_programs_message(tmp_path):
    file, settings = (
        hjsolve.example("around-obstacle"),
        {"Problem/Hamiltonian": "sqrt(0.1 - t) + px"},
    )
    with pytest.raises(hjsolve.Error) as caught:
        model_of(settings, file).solve()
    done = command(file, *as_options(settings), "--output", tmp_path)
    assert done.stderr.endswith(f"error: {caught.value}\n")
    assert done.returncode == (2 if caught.value.is_bad_input else 3)


def test_models_in_several_threads_give_their_own_bits(tmp_path):
    implicit = {"Domain/Mesh file": square(40), "Time/Integrator": "nonstandard-iterated"}
    models = [
        model_of(box((120, 110)) | front()),
        model_of(
            box((90, 130))
            | drift("sin(3*x)*y", 0.05)
            | {"Boundary/Dirichlet": "xmin, ymin: sin(3*(x - t))*(y - 2*t)"}
        ),
        model_of({"Domain/Mesh file": square(90)} | front()),
        model_of(implicit | front()),
        model_of({"Time/End time": 0.3}, hjsolve.example("around-obstacle")),
    ]
    jobs = [lambda model=model: model.solve().u for model in models]
    jobs.append(lambda: hjsolve.distance(np.sin(np.indices((300, 200)).prod(axis=0) / 999) - 0.5))
    expected = [job() for job in jobs]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda job: job(), 2 * jobs))
        runs = list(pool.map(lambda k: models[k].run(tmp_path / str(k)), (0, 2)))
    assert all(map(np.array_equal, found, 2 * expected))
    assert [summary["status"] for summary in runs] == ["done", "done"]
    assert np.array_equal(models[0].solve(threads=1).u, expected[0])


def test_a_solve_lets_other_threads_run():
    model = model_of(box((200, 200)) | front())
    worker = threading.Thread(target=model.solve)
    turns = 0
    worker.start()
    while worker.is_alive():
        time.sleep(0.001)
        turns += 1
    # With the lock held, this thread would get a turn or two, before and after the steps.
    assert turns > 20


ENDLESS = """
import os, signal, threading, numpy as np, hjsolve
from support import *
slow = model_of(box((300, 300)) | front(1e4))
def interrupt(work):
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        work()
    except KeyboardInterrupt:
        print("stopped")
"""


def test_ctrl_c_stops_each_kind_of_work_and_leaves_the_interpreter_alive(tmp_path):
    (tmp_path / "endless.geo").write_text("Sleep 1000;\n")
    script = """
interrupt(slow.solve)
interrupt(lambda: slow.run(sys.argv[1]))
interrupt(lambda: slow.run(sys.argv[1], resume=True))
interrupt(lambda: hjsolve.check_mesh(sys.argv[1] + "/endless.geo"))
interrupt(lambda: [hjsolve.travel_time(np.ones((200,) * 3), (0, 0, 0)) for _ in range(1000)])
print(signal.getsignal(signal.SIGINT).__name__, model_of(box() | drift("0")).solve().at((0, 0)))
"""
    assert python(ENDLESS + script, tmp_path).split() == 5 * ["stopped"] + [
        "default_int_handler",
        "0.0",
    ]
    assert '"interrupted"' in (tmp_path / "summary.json").read_text()


def test_a_run_with_arrays_resumes_to_the_same_bits_and_only_with_those(tmp_path):
    values = np.hypot(*np.moveaxis(model_of(box()).points, -1, 0)) - 0.5
    model = model_of(box() | front() | {"Problem/Initial value": values, "Output/Arrays": "last"})
    model.set("Time/End time", 0.1).set("Output/Frames", 1).run(tmp_path)
    model.set("Time/End time", 0.2).set("Output/Frames", 2).run(tmp_path, resume=True)
    assert np.array_equal(np.load(tmp_path / "solution.npy"), model.solve().u)
    with pytest.raises(hjsolve.InputError, match="different problem"):
        model.set("Problem/Initial value", values + 1).run(tmp_path, resume=True)


def test_progress_shows_on_a_terminal_and_else_on_request():
    script = ENDLESS.replace("0.5", "2") + "interrupt(slow.solve)"
    script = f"import sys; sys.path.insert(0, {str(ROOT / 'tests' / 'python')!r})\n" + script
    reader, terminal = pty.openpty()
    subprocess.run([sys.executable, "-B", "-c", script], stderr=terminal, check=True)
    assert b"remaining" in os.read(reader, 1 << 16)
    assert subprocess.run([sys.executable, "-B", "-c", script], capture_output=True).stderr == b""
    asked = script.replace("slow.solve", "lambda: slow.solve(progress=True)")
    assert b"%" in subprocess.run([sys.executable, "-B", "-c", asked], capture_output=True).stderr


def test_grids_and_meshes_from_arrays_load_no_large_library(tmp_path):
    script = """
import numpy as np, hjsolve
from support import *
hjsolve.distance(np.arange(9) - 4.5)
print("llvm" in open("/proc/self/maps").read())
model_of(box((100, 100)) | front()).run(sys.argv[1])
model_of({"Domain/Mesh file": square()} | front()).solve()
hjsolve.Model(hjsolve.example("floor-plan")).solve()
maps = open("/proc/self/maps").read()
print([name for name in ("deal", "trilinos", "libmpi", "libgmsh", "libLLVM") if name in maps])
print("matplotlib" in sys.modules)
"""
    assert python(script, tmp_path).split() == ["False", "[]", "False"]


def test_without_its_modules_the_engine_solves_on_a_grid_or_names_the_package(
    tmp_path, monkeypatch
):
    expected = model_of(box((100, 100)) | front()).solve().at((0.7, 0))
    shutil.copy(Path(PROGRAM).parent / "lib" / "hjsolve" / "libhjsolve_engine.so", tmp_path)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    script = """
from support import *
print(model_of(box((100, 100)) | front()).solve().at((0.7, 0)))
implicit = box() | front() | {"Time/Integrator": "nonstandard-iterated"}
for model in (hjsolve.Model(hjsolve.example("around-obstacle")), model_of(implicit)):
    try:
        model.solve()
    except hjsolve.InputError as error:
        print(error)
"""
    value, of_gmsh, of_deal_ii = python(script).splitlines()
    assert float(value) == expected
    assert "apt install libgmsh4.8" in of_gmsh and "apt install libdeal.ii-9.4.1" in of_deal_ii


OTHERS = """
import gmsh, jax, matplotlib.pyplot, scipy.linalg
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
def use_others():
    gmsh.clear()
    occ = gmsh.model.occ
    occ.cut([(3, occ.addBox(0, 0, 0, 1, 1, 1))], [(3, occ.addSphere(0, 0, 0, 0.5))])
    occ.synchronize()
    gmsh.model.mesh.generate(3)
    assert len(gmsh.model.mesh.getNodes()[0]) > 50
    assert jax.jit(lambda x: x @ x)(jax.numpy.ones(3)) == scipy.linalg.solve([[1.0]], [3.0])[0]
use_others()
"""
OURS = """
import hjsolve
from support import *
def use_ours():
    implicit = {"Time/Integrator": "nonstandard-iterated", "Time/End time": 0.2}
    assert abs(model_of(implicit, hjsolve.example("around-obstacle")).solve().at((-0.5, 0))) < 0.05
    assert abs(model_of(box((100, 100)) | front()).solve().at((0.7, 0))) < 1e-3
use_ours()
"""


@pytest.mark.parametrize("script", [OURS + OTHERS, OTHERS + OURS], ids=["ours first", "ours last"])
def test_it_works_beside_gmsh_jax_scipy_and_matplotlib(script):
    assert python(script + "use_others(); use_ours(); print('done')") == "done\n"


def test_a_forked_child_solves_too():
    script = """
import multiprocessing
from support import *
def value(end_time):
    return round(model_of(box((150, 150)) | front(end_time)).solve().at((1, 0)), 3)
value(0.1)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(*pool.map(value, (0.1, 0.2)))
"""
    assert python(script) == "0.5 0.4\n"


def test_the_stub_has_the_names_of_the_extension():
    def public(thing):
        return {name for name in vars(thing) if name[0] != "_"}

    stub = types.ModuleType("stub")
    text = (ROOT / "python" / "hjsolve" / "_core.pyi").read_text()
    exec("from __future__ import annotations\n" + text, vars(stub))
    assert public(hjsolve._core) <= public(stub) | set(stub.__annotations__)
    for name in ("Mesh", "Settings", "Frame", "Run"):
        assert public(getattr(hjsolve._core, name)) == public(getattr(stub, name))
