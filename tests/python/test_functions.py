"""Functions that are recorded on terms."""

import math

import numpy as np
import pytest
import scipy.special
from support import box, front, model_of, square

import hjsolve

MATRIX = np.array([[2.0, -0.5], [0.25, 1.0]])

# Each is called on terms, and on the numbers at each node.
FUNCTIONS = [
    lambda x: -(x[0] ** 2) - (-x[1]) ** 2 + 2 ** -x[0] - (x[0] - x[1]) / (3 * (4 - x[0])),
    lambda x: (abs(x[0]) + 1) ** x[1] ** 2 + ((x[0] + 2) ** 2) ** x[1] - -1 * x[0],
    lambda x: np.linalg.norm(x) + np.linalg.norm(x, 1) + np.linalg.norm(x, np.inf),
    lambda x: np.sqrt(np.sum(x**2)) + np.linalg.norm([x[0], 2 * x[1]]) + np.hypot(*x),
    lambda x: x @ MATRIX @ x + np.dot(x, MATRIX[0]) + sum(MATRIX @ x) + np.einsum("i,i", x, x),
    lambda x: np.max(x) + x.min() + np.mean(x) + np.prod(x) + np.abs(x - [1, 2]).sum(),
    lambda x: np.where((x[0] > 0.1) & ~(x[1] <= 0.3) | (x[0] == 1), x[0], np.float32(2)),
    lambda x: np.where(x[0], 1, 2) + np.where(x > 0.01, x, 0).sum() + 3 * (x[0] < x[1] + 0.01),
    lambda x: np.select([x[0] < -0.3, x[0] < 0.6], [x[1], 1], 2) + np.heaviside(x[0], 0.5),
    lambda x: np.clip(x[0], -0.2, 0.3) + np.clip(x, 0, None).sum() + np.maximum(x, 0.1)[1],
    lambda x: np.sin(x).sum() + np.arctan2(x[0], 3) + np.tanh(x[0]) + np.exp(np.array([x[1]]))[0],
    lambda x: np.cbrt(x[0])
    + np.log1p(x[0] ** 2)
    + np.expm1(x[1])
    + np.sign(x[0])
    + np.square(x[1]),
    lambda x: (x[0] + 0.01) % 0.7
    + (x[1] + 0.01) // 0.7
    + np.deg2rad(x[0])
    + scipy.special.erf(x[1]),
    lambda x: np.polyval([1, -2, 3], x[0])
    + np.concatenate([x, np.flip(x)])[2]
    + np.stack([x[0], x[1]]).max(),
]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_recorded_function_has_the_values_that_numpy_gives(function):
    settings = box((4, 5)) | {
        "Problem/Hamiltonian": 0,
        "Time/End time": 0,
        "Output/Error estimate": False,
    }
    solution = model_of(settings | {"Problem/Initial value": function}).solve()
    expected = [float(function(x)) for x in solution.points.reshape(-1, 2)]
    assert solution.u.ravel() == pytest.approx(expected, rel=1e-12, abs=1e-14)


def test_a_hamiltonian_is_called_once_and_gives_the_bits_of_its_text():
    calls = []

    def hamiltonian(x, p, t, c, power=2):
        calls.append(x)
        return (c + t + np.sin(x[0])) * np.sqrt(np.sum(p**power))

    settings = box() | front(0.1) | {"Problem/Constants": {"c": 2}}
    typed = model_of(
        settings | {"Problem/Hamiltonian": "(c + t + sin(x))*sqrt(px^2 + py^2)"}
    ).solve()
    as_term = hamiltonian(hjsolve.position(2), hjsolve.gradient(2), hjsolve.Term.named("t"), 2)
    for given in [
        hamiltonian,
        as_term,
        lambda x, px, py, t: (2 + t + np.sin(x)) * np.hypot(px, py),
    ]:
        assert np.array_equal(
            model_of(settings | {"Problem/Hamiltonian": given}).solve().u, typed.u
        )
    assert len(calls) == 2


def test_dynamics_take_their_controls_by_name():
    settings = box() | {
        "Problem/Equation": "control",
        "Problem/Dynamics": lambda x, a, d: np.array([x[1], a + d]),
        "Problem/Controls": {"a": (-1, 1)},
        "Problem/Disturbances": {"d": {-0.25, 0.25}},
        "Problem/Initial value": lambda x: x[0],
        "Time/End time": 0.5,
    }
    solution = model_of(settings).solve()
    x, v = np.moveaxis(solution.points, -1, 0)
    assert solution.u == pytest.approx(x + 0.5 * v - 0.75 * 0.5**2 / 2)
    assert solution.controls_at((0, 0)) == {"a": -1, "d": 0.25}


@pytest.mark.parametrize("mesh", ["square.geo", "sphere.geo", "arrays"])
def test_a_function_learns_the_dimension_of_a_mesh(mesh):
    folder = hjsolve.example("around-obstacle").parents[2] / "meshes"
    settings = {"Domain/Mesh file": square() if mesh == "arrays" else folder / mesh}
    settings |= {"Problem/Hamiltonian": 0, "Time/End time": 0}
    solution = model_of(settings | {"Problem/Initial value": lambda x: x[-1]}).solve()
    assert np.array_equal(solution.u, solution.points[:, -1])


def grown(p):
    total = p[0]
    for _ in range(30):
        total = total * total
    return total


def filled(p):
    numbers = np.zeros(2)
    numbers[0] = p[0]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda p: p[0] if p[0] > 0 else 0, "branch on 'p1>0'.*np.where"),
        (lambda p: max(p[0], p[1]), "np.maximum"),
        (lambda p: math.sqrt(p[0]), "np.sqrt for math.sqrt"),
        (lambda p: np.interp(p[0], [0, 1], [0, 1]), "cannot be recorded"),
        (lambda p: scipy.special.j0(p[0]), "j0 cannot be recorded"),
        (lambda p: np.ones((250, 310)) * p[0], r"\(250, 310\).*Problem/Fields"),
        (lambda p: np.ones((25, 31)) * p[0], r"\(25, 31\).*Problem/Fields"),
        (lambda p: np.abs(p), r"shape \(2,\), and one value"),
        (lambda p: p[0] * np.nan, "NaN"),
        (lambda p: 1j * p[0], "complex"),
        (lambda p: None, "returns nothing"),
        (lambda grad: grad[0], "go by their names"),
        (lambda speed, p: speed * p[0], "unknown name 'speed'"),
        (grown, "grown past"),
        (filled, "in a list"),
    ],
)
def test_what_cannot_be_recorded_is_named(function, words):
    with pytest.raises(hjsolve.InputError, match="Problem/Hamiltonian.*" + words):
        model_of(box() | front() | {"Problem/Hamiltonian": function}).solve()
