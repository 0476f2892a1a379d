"""What scripts/test-installation asks of an installed package, with NumPy alone."""

import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np

import hjsolve

package = Path(hjsolve.__file__).parent
assert package.is_relative_to(sys.prefix) and hjsolve.__version__ == version("hjsolve")
assert (package / "py.typed").exists() and (package / "_core.pyi").exists()
assert len(list(package.glob("share/hjsolve/notebooks/*.ipynb"))) == 3

assert abs(hjsolve.travel_time(np.ones((9, 9)), (0, 0))[3, 4] - 5) < 1e-6

file = hjsolve.example("double-integrator")
program = Path(sys.executable).with_name("hjsolve")
subprocess.run(
    [program, file, "--quiet", "--set", "Output/Arrays=last", "--output", "o"], check=True
)
assert np.array_equal(hjsolve.Model(file).solve().u, np.load("o/solution.npy"))
maps = Path("/proc/self/maps").read_text()
assert "libhjsolve_llvm" in maps and "deal" not in maps

# A front of the radius 0.5 grows from (-1.2, 0). This needs Gmsh and deal.II.
model = hjsolve.Model(hjsolve.example("around-obstacle")).set("Time/End time", 0.2)
assert abs(model.set("Time/Integrator", "nonstandard-iterated").solve().at((-0.5, 0))) < 0.05
