"""What a solution holds."""

import gc
import json

import matplotlib.pyplot as plt
import meshio
import numpy as np
import pytest
from support import as_options, box, command, drift, front, model_of

import hjsolve

# One for each kind of space and of solver, made small.
EXAMPLES = {
    "around-obstacle": {"Time/End time": 0.3},
    "double-integrator": {"Domain/Cells": "40, 30"},
    "air3d": {"Domain/Cells": "14, 12, 10", "Time/End time": 0.3, "Output/Arrays": "last"},
    "carts-6d": {"Domain/Cells": "4, 4, 4, 4, 4, 5", "Time/End time": 0.1},
    "earth": {},
    "floor-plan": {},
    "shrinking-sphere": {},
    "adaptive-front": {"Adaptation/Levels": 2},
    "traffic-jam": {},
    "graded-kink": {},
    "layers": {},
    "merton": {},
    "example-5.2.3-euler": {},
    "holes": {},
}


@pytest.mark.filterwarnings("ignore::hjsolve.SolverWarning")
@pytest.mark.parametrize("name", EXAMPLES)
def test_results_equal_the_commands_in_every_bit(tmp_path, name):
    file, settings = hjsolve.example(name), EXAMPLES[name] | {"Output/Frames": 2}
    done = command(file, *as_options(settings), "--output", tmp_path / "command")
    assert done.returncode == 0, done.stderr
    model = model_of(settings, file)
    solution = model.solve()

    summary = json.loads((tmp_path / "command" / "summary.json").read_text())
    for found in (solution.summary, model.run(tmp_path / "run")):
        assert found | {"seconds": 0} == summary | {"seconds": 0}
    written = sorted((tmp_path / "command").glob("solution-*.vtu"))
    assert len(solution.frames) == len(written)
    assert (tmp_path / "run" / written[-1].name).read_bytes() == written[-1].read_bytes()
    solution.save(tmp_path / "last.vtu")
    assert (tmp_path / "last.vtu").read_bytes() == written[-1].read_bytes()

    if (tmp_path / "command" / "solution.npy").exists():
        assert np.array_equal(solution.u, np.load(tmp_path / "command" / "solution.npy"))
    for frame, path in zip(solution.frames, written if solution.u.ndim <= 3 else [], strict=False):
        read = meshio.read(path)
        values = read.point_data["u"] if "u" in read.point_data else read.cell_data["u"][0]
        assert np.array_equal(frame.u.ravel("F"), values.ravel())
    assert solution.points.shape[:-1] == solution.u.shape
    assert solution.plot().has_data()
    plt.close("all")


def test_arrays_are_shared_and_outlive_their_owners():
    model = model_of(box() | drift("x"))
    solution = model.solve()
    assert np.shares_memory(solution.u, solution.frames[-1].u) and not solution.u.flags.writeable
    u, first, points = solution.u, solution.frames[0].u, solution.points
    del model, solution
    gc.collect()
    model_of(box() | drift("y")).solve()
    assert u == pytest.approx(points[..., 0] - 0.25) and first == pytest.approx(points[..., 0])


@pytest.mark.parametrize("scheme", ["auto", "p1"])
def test_frames_values_and_gradients_are_exact_on_a_plane(scheme):
    exact = "3*(x - t) - (y - 2*t)"
    settings = box() | drift("3*x - y") | {"Scheme/Name": scheme, "Output/Frames": 5}
    solution = model_of(settings | {"Boundary/Dirichlet": {"boundary": exact}}).solve()
    assert [frame.time for frame in solution.frames] == pytest.approx(np.linspace(0, 0.25, 6))
    assert solution.cells is None and [len(axis) for axis in solution.axes] == [25, 31]
    for frame in solution.frames:
        assert frame.u == pytest.approx(frame.points @ [3, -1] - frame.time)
        assert frame.at((1, 2)) == pytest.approx(1 - frame.time)
    assert solution.gradient == pytest.approx(np.broadcast_to([3, -1], (25, 31, 2)))
    points = np.random.default_rng(1).uniform(-1, 1, (4, 5, 2))
    assert solution.at(points) == pytest.approx(points @ [3, -1] - 0.25)
    assert solution.gradient_at(points) == pytest.approx(np.broadcast_to([3, -1], (4, 5, 2)))
    assert isinstance(solution.at([0, 0]), float) and np.isnan(solution.at([1.1, 0]))
    assert solution.at(np.zeros((0, 2))).shape == (0,)
    with pytest.raises(hjsolve.InputError, match="Give 2 coordinates"):
        solution.at([0, 0, 0])


@pytest.mark.parametrize("scheme", ["auto", "dg-p1"])
def test_a_line_takes_plain_numbers_as_points(scheme):
    settings = box(20, 0, 2) | {"Problem/Hamiltonian": "px", "Problem/Initial value": "2*x"}
    solution = model_of(settings | {"Time/End time": 0.5, "Scheme/Name": scheme}).solve()
    assert solution.u == pytest.approx(2 * solution.points[:, 0] - 1)
    assert solution.at(1.25) == pytest.approx(1.5) and solution.at([1, 2]) == pytest.approx([1, 3])


def test_each_frame_of_an_adaptive_run_has_its_mesh():
    settings = (
        box((10, 10), (-1, -1), (1, 1)) | front(0.4) | {"Adaptation/Levels": 3, "Output/Frames": 2}
    )
    frames = model_of(settings).solve().frames
    assert len(frames[0].u) < len(frames[2].u)
    for frame in frames:
        assert frame.at((0.4 + frame.time, 0)) == pytest.approx(0, abs=0.03)
        assert frame.gradient_at((0.4 + frame.time, 0)) == pytest.approx([1, 0], abs=0.1)
        assert frame.cells.max() == len(frame.points) - 1


def test_a_run_that_settles_has_its_last_frame_once():
    settings = box() | front(50) | {"Problem/Reach": "at any time", "Time/Tolerance": 1e-3}
    times = [frame.time for frame in model_of(settings).solve().frames]
    assert times[-1] < 50 and np.all(np.diff(times) > 0)


def test_the_feedback_and_the_trajectories_head_for_the_target():
    settings = box((60, 60), (-2, -2), (2, 2)) | {
        "Problem/Equation": "control",
        "Problem/Dynamics": ["a", "b"],
        "Problem/Controls": {("a", "b"): "ball(1)"},
        "Problem/Reach": "at any time",
        "Problem/Initial value": "sd_ball(x, y, 0.5)",
        "Time/End time": 1.2,
        "Output/Trajectories": [(0.9, 1.2)],
    }
    solution = model_of(settings).solve()
    assert solution.controls_at((1.2, 1.6)) == pytest.approx({"a": -0.6, "b": -0.8}, abs=0.01)
    assert np.isnan(solution.controls_at([(9, 9)])["a"]).all()
    assert np.array_equal(solution.controls["b"], solution.fields["control_b"])
    assert solution.fields["arrival_time"][45, 30] == pytest.approx(0.5, abs=0.01)
    (path,) = solution.trajectories
    assert path.outcome == "target" and path.times[-1] == pytest.approx(1, abs=0.03)
    assert path.points[-1] == pytest.approx([0.3, 0.4], abs=0.03)
    assert path.controls["a"][0] == pytest.approx(-0.6, abs=0.02)
    assert len(solution.plot(field="a").lines) == 1


def test_receivers_get_the_time_from_each_source():
    settings = box() | {"Problem/Hamiltonian": "norm(px, py) - 1", "Time/End time": "steady"}
    settings |= {"Boundary/Sources": {(0, 0): 0, (1, 0): 5}, "Output/Receivers": [(0, 0), (0, 2)]}
    solution = model_of(settings).solve()
    assert solution.receiver_times == pytest.approx(np.array([[0, 2], [6, 5 + 5**0.5]]), abs=0.05)
    with pytest.raises(hjsolve.InputError, match="no controls"):
        solution.controls_at((0, 0))


def test_the_estimate_is_near_the_error():
    settings = box((40, 40), (0, 0), (2 * np.pi, 2 * np.pi)) | drift("sin(x)*cos(y)")
    settings |= {"Domain/Periodic": True, "Scheme/Reconstruction": "first-order"}
    solution = model_of(settings | {"Output/Error estimate": "field"}).solve()
    x, y = np.moveaxis(solution.points, -1, 0)
    error = np.abs(solution.u - np.sin(x - 0.25) * np.cos(y - 0.5))
    assert 0.7 < solution.error_estimate.l1 / error.mean() < 2
    assert solution.fields["error_estimate"].shape == error.shape
    assert model_of(settings | {"Output/Error estimate": False}).solve().error_estimate is None


def test_save_and_plot_name_what_is_wrong(tmp_path):
    solution = model_of(box() | front()).solve()
    with pytest.raises(hjsolve.InputError, match=r"\.vtu"):
        solution.save(tmp_path / "u.npy")
    with pytest.raises(hjsolve.RunError, match="absent"):
        solution.save(tmp_path / "absent" / "u.vtu")
    with pytest.raises(hjsolve.InputError, match="no field 'v'"):
        solution.plot(field="v")
    with pytest.raises(hjsolve.InputError, match="outside axis 1"):
        solution.plot(hold={1: 7})
    assert solution.plot(hold={1: 2}).lines[0].get_ydata().tolist() == solution.u[:, -1].tolist()
