"""Solves a game with hj-reachability, saves its values, and prints the seconds of the steps.

Usage: jax_games.py GAME NODES END_TIME FILE, with NODES as 51,40,50. The accuracy is `very_high`
and the precision float32, which are its defaults. It compiles before the clock starts.
"""

import sys
import time
from typing import Any

import hj_reachability as hj
import jax.numpy as jnp
import numpy as np


class Carts(hj.ControlAndDisturbanceAffineDynamics):  # type: ignore[misc]
    """A point mass, as (x, vx, y, vy, ...), against a weaker disturbance."""

    def __init__(self, count: int) -> None:
        ones = jnp.ones(count)
        self.pushes = jnp.kron(jnp.eye(count), jnp.array([[0.0], [1.0]]))
        super().__init__("min", "max", hj.sets.Box(-ones, ones), hj.sets.Box(-ones / 4, ones / 4))

    def open_loop_dynamics(self, state: Any, time: Any) -> Any:
        return jnp.stack([state[1::2], jnp.zeros_like(state[1::2])], axis=-1).reshape(-1)

    def control_jacobian(self, state: Any, time: Any) -> Any:
        return self.pushes

    def disturbance_jacobian(self, state: Any, time: Any) -> Any:
        return self.pushes


def main(game: str, nodes: str, end_time: str, file: str) -> None:
    shape = tuple(int(count) for count in nodes.split(","))
    make_grid = hj.Grid.from_lattice_parameters_and_boundary_conditions
    if game == "air3d":
        dynamics = hj.systems.Air3d()
        box = hj.sets.Box(np.array([-6.0, -10, 0]), np.array([20.0, 10, 2 * np.pi]))
        grid = make_grid(box, shape, periodic_dims=2)
        target = jnp.linalg.norm(grid.states[..., :2], axis=-1) - 5
    else:
        dynamics = Carts(len(shape) // 2)
        corner = np.tile([3.0, 2.0], len(shape) // 2)
        grid = make_grid(hj.sets.Box(-corner, corner), shape)
        target = jnp.linalg.norm(grid.states[..., ::2], axis=-1) - 1
    settings = hj.SolverSettings.with_accuracy(
        "very_high", hamiltonian_postprocessor=hj.solver.backwards_reachable_tube
    )

    def solve(duration: float) -> Any:
        values = hj.step(settings, dynamics, grid, 0.0, target, -duration, progress_bar=False)
        return values.block_until_ready()

    solve(1e-6)
    start = time.perf_counter()
    values = solve(float(end_time))
    print(time.perf_counter() - start)
    np.save(file, np.asarray(values))


if __name__ == "__main__":
    main(*sys.argv[1:])
