"""Hamilton-Jacobi equations on grids and meshes: fronts, travel times, control and reachability.

`distance` and `travel_time` take arrays and return arrays. A `Model` takes any key of a parameter
file, and its `solve` returns a `Solution`.
"""

from hjsolve import _core
from hjsolve.arrays import OnCells
from hjsolve.errors import Error, InputError, RunError, SolverWarning
from hjsolve.frame import Frame
from hjsolve.marching import distance, travel_time
from hjsolve.mesh import Mesh
from hjsolve.model import Model, check_mesh
from hjsolve.shipped import example
from hjsolve.solution import ErrorEstimate, Solution, Trajectory
from hjsolve.terms import Term, Terms, gradient, position

__version__: str = _core.version

__all__ = [
    "Error",
    "ErrorEstimate",
    "Frame",
    "InputError",
    "Mesh",
    "Model",
    "OnCells",
    "RunError",
    "Solution",
    "SolverWarning",
    "Term",
    "Terms",
    "Trajectory",
    "check_mesh",
    "distance",
    "example",
    "gradient",
    "position",
    "travel_time",
]
