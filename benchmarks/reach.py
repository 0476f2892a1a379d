"""Tubes against hj-reachability on all cores, and the memory of a run in six dimensions."""

from games import Game, error_near_front
from harness import Settings, run_once
from manual import write_table

AIR3D = [Game("air3d", 3, across, 1.0) for across in (51, 71, 101)]
CARTS = [Game("carts", 4, 31, 1.0), Game("carts", 6, 13, 1.0)]
NO_FRAMES = {"Output/Frames": "0"}
SINGLE = {"Scheme/Precision": "single"}
# A peer's run that is longer than this is not repeated.
LONG_RUN = 20


def compare(game: Game) -> list[object]:
    ways: list[Settings] = [NO_FRAMES, NO_FRAMES | SINGLE, {}]
    theirs, their_values = game.solve_with_peer()
    turns = []
    for _ in range(3):
        turns.append([game.solve(settings) for settings in ways])
        if theirs < LONG_RUN:
            theirs = min(theirs, game.solve_with_peer()[0])
    ours = [min(result.whole_seconds for result, _ in way) for way in zip(*turns, strict=True)]
    reference = game.reference()
    results = [turns[0][0][1], turns[0][1][1], their_values]
    errors = ", ".join(f"{error_near_front(u, reference):.2g}" for u in results)
    return [str(game), errors, theirs, ours[0], *(theirs / seconds for seconds in ours)]


def report() -> None:
    header = ["tube", "error: ours, in single, theirs", "their seconds", "ours", "times faster"]
    write_table("reach", [*header, "in single", "with 11 frames"], map(compare, AIR3D + CARTS))
    ours, theirs = AIR3D[0].fine_solutions()
    write_table(
        "reach-fine", ["the two fine solutions differ by"], [[error_near_front(ours, theirs)]]
    )
    six = {"Domain/Cells": ", ".join(["20"] * 6), "Time/End time": "0.05", "Output/Frames": "1"}
    result = run_once(None, six, example="reach/carts-6d", threads=2)
    write_table(
        "six",
        ["nodes", "million node updates per second", "peak GB"],
        [[result.nodes, result.rate / 1e6, result.peak_megabytes / 1e3]],
    )
