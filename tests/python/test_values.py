"""What Model.set takes."""

import copy
from pathlib import Path

import numpy as np
import pytest
from support import box, drift, front, layouts, model_of

import hjsolve


def used_value(model, folder, name):
    model.run(folder)
    lines = (line.split("=", 1) for line in (folder / "used.prm").read_text().splitlines())
    return next(parts[1].strip() for parts in lines if parts[0].split()[1:] == name.split())


# No one can tell that an array is linear beyond an open side.
@pytest.mark.filterwarnings("ignore:characteristics entered")
def test_an_initial_array_has_x_as_its_first_index():
    model = model_of(box())
    x, y = np.moveaxis(model.points, -1, 0)
    assert x.shape == (25, 31) and x[1, 0] > x[0, 0] and y[0, -1] == 2
    solution = model_of(box() | drift(3 * x - y)).solve()
    assert solution.points == pytest.approx(model.points)
    # At the corner (-1, 2), what comes in is held to the range of the array, which makes a kink.
    known = (x > 0) | (y < 0.5)
    assert solution.u[known] == pytest.approx((3 * (x - 0.25) - (y - 0.5))[known])


@pytest.mark.filterwarnings("ignore:characteristics entered")
def test_no_type_or_layout_changes_a_bit():
    values = np.random.default_rng(1).integers(0, 4, (9, 7)).astype(float)
    settings = box((8, 6)) | {
        "Scheme/Reconstruction": "first-order",
        "Output/Error estimate": False,
    }
    expected = model_of(settings | drift(values)).solve().u
    for given in layouts(values):
        assert np.array_equal(model_of(settings | drift(given)).solve().u, expected)
        as_field = drift("f") | {"Problem/Fields": {"f": given}}
        assert np.array_equal(model_of(settings | as_field).solve().u, expected)


def test_an_array_is_copied_and_a_copy_of_a_model_is_its_own():
    values = np.ones((25, 31))
    model = model_of(box() | drift(values))
    values[:] = 2
    other = copy.copy(model).set("Problem/Initial value", 3)
    assert model.solve().u == pytest.approx(1) and other.solve().u == pytest.approx(3)


def test_fields_may_be_on_cells_or_in_files(tmp_path):
    speeds = np.where(np.arange(20)[:, None] < 10, 1.0, 4.0) * np.ones(8)
    np.save(tmp_path / "a; b.npy", np.full((21, 9), 0.5))
    settings = box((20, 8), (0, 0), (2, 1)) | {
        "Problem/Fields": {"c": hjsolve.OnCells(speeds), "half": tmp_path / "a; b.npy"},
        "Problem/Hamiltonian": "half*c*norm(px, py) - 1",
        "Boundary/Dirichlet": {"xmin": 1},
        "Time/End time": "steady",
    }
    assert model_of(settings).solve().at((2, 0.5)) == pytest.approx(1 + 2 + 0.5)


@pytest.mark.parametrize("count", [32, 33])
def test_a_periodic_array_may_leave_out_its_second_end(count):
    x = np.linspace(0, 2 * np.pi, 33)
    settings = box((32, 4), (0, 0), (2 * np.pi, 1)) | drift(np.sin(x[:count, None]) * np.ones(5))
    solution = model_of(settings | {"Domain/Periodic": (True, False)}).solve()
    assert solution.u.shape == (33, 5) and np.array_equal(solution.u[0], solution.u[-1])
    assert solution.u[:, 2] == pytest.approx(np.sin(x - 0.25), abs=1e-4)


@pytest.mark.parametrize(
    ("key", "value", "text"),
    [
        ("Time/End time", np.float32(0.25), "0.25"),
        ("Output/Frames", np.int64(2), "2"),
        ("Output/Frames", None, "10"),
        ("domain/cells", np.array([10, 12]), "10, 12"),
        ("Domain/Upper corner", [0.1 + 0.2, "pi"], "0.30000000000000004, pi"),
        ("Output/Probes", (0.5, -1), "0.5, -1"),
        ("Output/Probes", np.array([[0.5, 0], [0, 1e-20]]), "0.5, 0; 0, 1e-20"),
        ("Problem/Constants", {"a": -1, "b": "2*a"}, "a=-1, b=2*a"),
        ("Problem/Diffusion", np.diag([0.01, 0.02]), "0.01, 0; 0, 0.02"),
        ("Boundary/Wall", ("xmin", "ymax"), "xmin, ymax"),
        ("Output/Error estimate", False, "off"),
    ],
)
def test_values_become_the_text_of_a_parameter_file(tmp_path, key, value, text):
    model = model_of(box((8, 8)) | drift("0", 0.01)).set(key, value)
    assert used_value(model, tmp_path, key.split("/")[1].capitalize()) == text


def test_a_file_is_overridden_and_a_path_starts_from_the_working_directory(monkeypatch):
    file = hjsolve.example("around-obstacle")
    monkeypatch.chdir(file.parents[2] / "meshes")
    model = hjsolve.Model(file).set("Domain/Mesh file", Path("square.geo"))
    monkeypatch.chdir("/")
    assert np.ptp(model.points, axis=0) == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("Problem/Hamiltonain", "px", "Did you mean 'Hamiltonian'"),
        ("Problem/Hamiltonian", "px + q", "Problem/Hamiltonian.*unknown name 'q'"),
        (
            "Problem/Initial value",
            np.ones((31, 25)),
            r"Initial value.*\(31, 25\).*\(25, 31\).*transpose",
        ),
        ("Problem/Initial value", np.ones((24, 30)), r"\(24, 30\).*OnCells"),
        ("Problem/Initial value", np.ones(25 * 31), r"its shape is \(775,\)"),
        (
            "Problem/Initial value",
            np.full((25, 31), np.nan),
            r"Initial value: it holds NaN.*\[0, 0\]",
        ),
        ("Problem/Initial value", np.ma.array(np.ones((25, 31)), mask=True), "masked entries"),
        ("Problem/Initial value", np.ones((25, 31), complex), "complex"),
        ("Problem/Initial value", [[1, 2], [3]], "rows differ"),
        ("Problem/Initial value", Path("u.npy"), "Problem/Fields"),
        ("Problem/Fields", {"c": np.full((25, 31), np.inf)}, "Fields, 'c': it holds inf"),
        ("Problem/Fields", {"c": np.ones((3, 3))}, r"Fields, 'c': its shape is \(3, 3\)"),
        ("Problem/Fields", {"a b": np.ones((25, 31))}, "'a b' is no name"),
        ("Problem/Fields", {"sin": np.ones((25, 31))}, "'sin' is no name, or is already"),
        ("Problem/Fields", np.ones((25, 31)), "Problem/Fields: .*dict"),
        ("Time/End time", np.nan, "End time: it holds NaN"),
        ("Time/End time", object(), "End time: it takes no object"),
        ("Time/End time", True, "End time: it takes no bool"),
        ("Time/End time", {"a": 1}, "it takes no dict"),
        ("Domain/Cells", (10.5, 10), "Domain/Cells.*whole number"),
        ("Output/Probes", [(5, 5)], "Output/Probes.*outside"),
    ],
)
def test_bad_input_is_named(key, value, words):
    with pytest.raises(hjsolve.InputError, match=words) as caught:
        model_of(box() | front()).set(key, value).solve()
    assert caught.value.is_bad_input and isinstance(caught.value, ValueError)


def test_a_missing_file_or_example_is_named(tmp_path):
    with pytest.raises(hjsolve.Error, match="absent.prm"):
        hjsolve.Model(tmp_path / "absent.prm").solve()
    with pytest.raises(hjsolve.InputError, match="reach/air3d"):
        hjsolve.example("absent")


def test_frames_that_the_memory_cannot_hold_are_refused():
    with pytest.raises(hjsolve.InputError, match="Lower Output/Frames"):
        model_of(box((4000, 4000)) | front() | {"Output/Frames": 9999}).solve()
