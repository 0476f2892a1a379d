"""distance and travel_time, against exact solutions."""

import numpy as np
import pytest
from support import as_options, command, layouts

import hjsolve


def nodes(shape, spacing):
    steps = np.broadcast_to(spacing, len(shape))
    return np.meshgrid(
        *(h * np.arange(n) for n, h in zip(shape, steps, strict=True)), indexing="ij"
    )


def radius(shape, spacing, centre):
    return np.sqrt(sum((x - c) ** 2 for x, c in zip(nodes(shape, spacing), centre, strict=True)))


@pytest.mark.parametrize("shape", [(40,), (40, 31), (21, 18, 15), (12, 11, 10, 9)])
def test_a_uniform_medium_is_exact_from_a_point_between_nodes(shape):
    spacing = [0.1, 0.15, 0.2, 0.25][: len(shape)]
    centre = [0.53, 0.71, 1.0, 0.3][: len(shape)]
    times = hjsolve.travel_time(np.full(shape, 2), centre, spacing)
    assert times.shape == shape and times.flags.writeable
    assert np.abs(times - radius(shape, spacing, centre) / 2).max() < 1e-3


@pytest.mark.parametrize("order", [1, 2])
def test_travel_times_have_their_order(order):
    errors = []
    for count in (50, 200):
        x, depth = nodes((2 * count + 1, count + 1), 1 / count)
        exact = np.arccosh(1 + ((x - 0.3) ** 2 + depth**2) / (2 * (1 + depth)))
        times = hjsolve.travel_time(1 + depth, (0.3, 0), 1 / count, order=order)
        errors.append(np.abs(times - exact).mean())
    assert np.log(errors[0] / errors[1]) / np.log(4) == pytest.approx(order, abs=0.3)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_a_distance_does_not_depend_on_the_steepness_or_the_units(scale):
    shape, spacing = (101, 81), np.array([0.02, 0.025])
    r = radius(shape, spacing, (0.9, 1.1))
    found = hjsolve.distance((r**2 - 0.25) / scale, scale * spacing)
    assert np.abs(found / scale - (r - 0.5)).mean() < 0.02 * spacing[0]
    assert np.array_equal(found < 0, r**2 < 0.25)


def test_exact_zeros_and_a_front_on_the_side_stay():
    x, _ = nodes((9, 7), 0.5)
    assert hjsolve.distance(x, 0.5) == pytest.approx(x)
    assert hjsolve.distance(np.sign(x - 2), 0.5) == pytest.approx(x - 2)
    assert hjsolve.distance(np.zeros((5, 5))) == pytest.approx(0)


@pytest.mark.parametrize("periodic", [(True, False), "x", 0, [0], ["x1"]])
def test_a_periodic_axis_wraps_after_its_last_node(periodic):
    x, y = nodes((40, 21), 0.1)
    exact = np.hypot(np.minimum(abs(x - 0.2), 4 - abs(x - 0.2)), y - 0.3)
    times = hjsolve.travel_time(np.ones(x.shape), (0.2, 0.3), 0.1, periodic=periodic)
    assert np.abs(times - exact).max() < 0.01


def test_a_periodic_distance_has_a_front_across_the_seam():
    found = hjsolve.distance([1, 1, 1, 1, -1, -1, -1, -1], periodic=True)
    assert found == pytest.approx([0.5, 1.5, 1.5, 0.5, -0.5, -1.5, -1.5, -0.5])


def test_sources_may_be_many_and_late_or_a_mask_or_a_level():
    shape = (41, 31)
    x, _ = nodes(shape, 0.1)
    speed = np.full(shape, 2.0)
    times = hjsolve.travel_time(speed, [(1, 1), (3, 2)], 0.1, start_times=[0, 0.25])
    exact = np.minimum(radius(shape, 0.1, (1, 1)) / 2, radius(shape, 0.1, (3, 2)) / 2 + 0.25)
    assert np.abs(times - exact).max() < 0.01
    assert hjsolve.travel_time(speed, x < 1.05, 0.1) == pytest.approx(np.maximum(x - 1, 0) / 2)
    assert hjsolve.travel_time(speed, x - 1.03, 0.1, start_times=1) == pytest.approx(
        1 + abs(x - 1.03) / 2
    )


@pytest.mark.parametrize("hidden", [np.nan, -5.0, 0.0, 1e30])
def test_a_wave_goes_round_a_mask_whatever_lies_under_it(hidden):
    x, y = nodes((201, 101), 0.01)
    wall = (abs(x - 1) < 0.005) & (y < 0.705)
    times = hjsolve.travel_time(np.ma.array(np.where(wall, hidden, 1), mask=wall), (0.5, 0), 0.01)
    assert np.array_equal(times.mask, wall)
    assert times[150, 0] == pytest.approx(2 * np.hypot(0.5, 0.71), rel=0.015)

    found = hjsolve.distance(np.ma.array(np.where(wall, hidden, x - 0.503), mask=wall), 0.01)
    assert found[:100].filled() == pytest.approx(x[:100] - 0.503)
    assert found[150, 0] == pytest.approx(0.5 + np.hypot(0.5, 0.71), rel=0.015)


def test_a_diagonal_wall_is_tight_and_what_it_cuts_off_is_marked():
    i, j = np.indices((20, 20))
    wall = i + j == 15
    masked = hjsolve.travel_time(np.ma.array(np.ones(wall.shape), mask=wall), (2, 2))
    assert np.array_equal(masked.mask, i + j >= 15)
    plain = hjsolve.travel_time(np.where(wall, 0, 1), (2, 2))
    assert type(plain) is np.ndarray and np.array_equal(np.isinf(plain), i + j >= 15)


def test_rough_speeds_give_times_between_the_straight_bounds():
    speed = 10 ** np.random.default_rng(3).uniform(-2, 1, (60, 50))
    for order in (1, 2):
        times = hjsolve.travel_time(speed, (0, 0), order=order)
        assert np.all(times >= radius(speed.shape, 1, (0, 0)) / speed.max())
        assert np.all(times[1:, 0] <= np.cumsum(1 / np.minimum(speed[1:, 0], speed[:-1, 0])) + 1e-9)


def test_no_type_or_layout_changes_a_bit():
    values = np.random.default_rng(2).integers(1, 6, (9, 7, 5)).astype(float)
    times = hjsolve.travel_time(values, (1, 2, 3))
    distances = hjsolve.distance(values - 3)
    for speed, phi in zip(layouts(values), layouts(values - 3), strict=True):
        assert np.array_equal(hjsolve.travel_time(speed, (1, 2, 3)), times)
        assert np.array_equal(hjsolve.distance(phi), distances)


def test_the_command_gives_the_same_bits(tmp_path):
    x, y = nodes((33, 21), 0.25)
    (tmp_path / "in.prm").write_text("subsection Time\n set End time = steady\nend\n")
    shared = {
        "Domain/Lower corner": "0, 0",
        "Domain/Upper corner": "8, 5",
        "Domain/Cells": "32, 20",
    }
    shared |= {"Problem/Fields": "c: c.npy", "Output/Arrays": "last"}
    speed, phi = 2 + np.sin(x * y), np.sin(x * y) - 0.5
    waves = {"Problem/Hamiltonian": "c*norm(px, py) - 1", "Boundary/Sources": "1.1, 2"}
    level = {"Problem/Hamiltonian": "norm(px, py) - 1", "Boundary/Front": "c"}
    for array, settings, found in [
        (speed, waves, hjsolve.travel_time(speed, (1.1, 2), 0.25)),
        (phi, level, hjsolve.distance(phi, 0.25)),
    ]:
        np.save(tmp_path / "c.npy", array)
        done = command(
            tmp_path / "in.prm", *as_options(shared | settings), "--output", tmp_path / "o"
        )
        assert done.returncode == 0, done.stderr
        assert np.array_equal(np.load(tmp_path / "o" / "solution.npy"), found)


@pytest.mark.parametrize("shape", [(3, 3), (9, 1), (1, 9), (2, 7, 3), (2,)])
def test_an_axis_may_be_short(shape):
    radius = np.linalg.norm(np.indices(shape), axis=0)
    times = hjsolve.travel_time(np.full(shape, 2), [0] * len(shape), 0.5)
    assert type(times) is np.ndarray and times == pytest.approx(radius / 4, abs=1e-5)
    along = np.indices(shape)[np.argmax(shape)] - 0.25
    assert hjsolve.distance(3 * along) == pytest.approx(along, abs=1e-5)


ONES = np.ones((6, 5))
HOLED = np.where(np.arange(30).reshape(6, 5) == 13, np.nan, 1)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: hjsolve.travel_time(HOLED, (0, 0)), r"speed: it holds NaN at the index \[2, 3\]"),
        (lambda: hjsolve.distance(HOLED), r"phi: it holds NaN at the index \[2, 3\]"),
        (lambda: hjsolve.travel_time(-ONES, (0, 0)), "speed: it holds -1"),
        (lambda: hjsolve.travel_time(1j * ONES, (0, 0)), "speed: it is of the type complex"),
        (lambda: hjsolve.travel_time(1.0, (0, 0)), r"speed: its shape is \(\)"),
        (lambda: hjsolve.travel_time(ONES, (0, 0, 0)), r"sources: its shape is \(3,\)"),
        (lambda: hjsolve.travel_time(ONES, ONES.T), r"sources: its shape is \(5, 6\)"),
        (lambda: hjsolve.travel_time(ONES, []), "sources: its shape"),
        (lambda: hjsolve.travel_time(ONES, (5, 4), 0.1), r"sources: .*\(5, 4\).*not in indices"),
        (lambda: hjsolve.travel_time(ONES, ONES < 0), "sources: .* no node"),
        (lambda: hjsolve.travel_time(ONES, (0, 0), start_times=[1, 2]), "start_times: its shape"),
        (lambda: hjsolve.distance(ONES), "phi: it has no zero level"),
        (lambda: hjsolve.distance(ONES > 0), "phi: it holds flags"),
        (lambda: hjsolve.distance(np.ma.array(ONES, mask=True)), "phi: all of it is masked"),
        (lambda: hjsolve.distance(ONES, 0), "spacing: it holds 0"),
        (lambda: hjsolve.distance(ONES, (1, 1, 1)), "spacing: its shape"),
        (lambda: hjsolve.distance(ONES[:3], periodic=True), "a periodic axis at least 4"),
        (lambda: hjsolve.travel_time(ONES[:, :2], ONES[:, :2]), "could be points, or a level"),
        (lambda: hjsolve.travel_time(ONES[:3], (2.25, 0)), "lies outside the grid"),
        (lambda: hjsolve.distance(ONES, order=3), "order: it is 3"),
        (lambda: hjsolve.distance(ONES, periodic="z"), "periodic: 'z' is none"),
        (lambda: hjsolve.distance(ONES, periodic=(1, 0)), "could be flags"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(hjsolve.InputError, match=words):
        call()
