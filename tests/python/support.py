"""Models, meshes and processes for the tests."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np

import hjsolve

ROOT = Path(__file__).parents[2]
PROGRAM = os.environ.get("HJSOLVE_PROGRAM", str(ROOT / "build" / "hjsolve"))


def model_of(settings, file=None):
    model = hjsolve.Model(file)
    for key, value in settings.items():
        model.set(key, value)
    return model


def box(cells=(24, 30), lower=(-1, -1.5), upper=(1, 2)):
    """Its counts and its spacings differ, so that swapped axes show."""
    return {"Domain/Lower corner": lower, "Domain/Upper corner": upper, "Domain/Cells": cells}


def drift(initial, end_time=0.25):
    """u moves by (1, 2) in a unit of time, and every scheme is exact on a plane."""
    return {
        "Problem/Hamiltonian": "px + 2*py",
        "Problem/Initial value": initial,
        "Time/End time": end_time,
    }


def front(end_time=0.3):
    return {
        "Problem/Hamiltonian": "norm(px, py)",
        "Problem/Initial value": "sd_ball(x, y, 0.4)",
        "Time/End time": end_time,
    }


def square(count=12, seed=1):
    """The points, in a random order, and the triangles of the square from -1 to 1."""
    line = np.linspace(-1, 1, count + 1)
    points = np.stack(np.meshgrid(line, line, indexing="ij"), -1).reshape(-1, 2)
    low = (np.arange(count)[:, None] * (count + 1) + np.arange(count)).ravel()
    cells = np.concatenate(
        [low[:, None] + [0, count + 1, 1], low[:, None] + [1, count + 1, count + 2]]
    )
    order = np.random.default_rng(seed).permutation(len(points))
    return points[order], np.argsort(order)[cells]


def command(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True)


def as_options(settings):
    return [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]


def python(script, *arguments):
    """What a new interpreter prints. It finds this module too."""
    opening = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
    done = subprocess.run(
        [sys.executable, "-B", "-c", opening + script, *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def layouts(array):
    """The same values in other types, orders and strides. They must be small whole numbers."""
    wide = np.zeros([2 * size for size in array.shape])
    every_second = (slice(None, None, 2),) * array.ndim
    wide[every_second] = array
    frozen = array.copy()
    frozen.flags.writeable = False
    types = [np.float16, np.float32, np.longdouble, np.int8, np.int64, ">f8"]
    return [
        np.asfortranarray(array),
        wide[every_second],
        np.flip(np.flip(array).copy()),
        frozen,
        array.tolist(),
        *(array.astype(kind) for kind in types),
    ]
