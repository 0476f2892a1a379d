"""Solves a game with hj-reachability, saves its values, and prints the seconds of the solve.

Usage: jax_games.py GAME NODES BITS END_TIME FILE, with NODES as 51,40,50. With BITS = 32 or 64 it
compiles first, so that the time is that of the steps alone. With BITS = default it does only what a
user's script would.
"""

import sys
import time
from typing import Any

import hj_reachability as hj
import jax
import jax.numpy as jnp
import numpy as np


class Carts(hj.ControlAndDisturbanceAffineDynamics):  # type: ignore[misc]
    """A point mass in the plane, as (x, vx, y, vy), against a weaker disturbance."""

    def __init__(self) -> None:
        ones = jnp.ones(2)
        super().__init__("min", "max", hj.sets.Box(-ones, ones), hj.sets.Box(-ones / 4, ones / 4))

    def open_loop_dynamics(self, state: Any, time: Any) -> Any:
        return jnp.array([state[1], 0.0, state[3], 0.0])

    def control_jacobian(self, state: Any, time: Any) -> Any:
        return jnp.array([[0.0, 0.0], [1.0, 0.0], [0.0, 0.0], [0.0, 1.0]])

    def disturbance_jacobian(self, state: Any, time: Any) -> Any:
        return self.control_jacobian(state, time)


def main(game: str, nodes: str, bits: str, end_time: str, file: str) -> None:
    jax.config.update("jax_enable_x64", bits == "64")
    shape = tuple(int(count) for count in nodes.split(","))
    make_grid = hj.Grid.from_lattice_parameters_and_boundary_conditions
    if game == "air3d":
        dynamics = hj.systems.Air3d()
        box = hj.sets.Box(np.array([-6.0, -10, 0]), np.array([20.0, 10, 2 * np.pi]))
        grid = make_grid(box, shape, periodic_dims=2)
        target = jnp.linalg.norm(grid.states[..., :2], axis=-1) - 5
    else:
        dynamics = Carts()
        grid = make_grid(hj.sets.Box(np.full(4, -3.0), np.full(4, 3.0)), shape)
        target = jnp.linalg.norm(grid.states, axis=-1) - 1
    settings = hj.SolverSettings(hamiltonian_postprocessor=hj.solver.backwards_reachable_tube)

    def solve(duration: float) -> Any:
        values = hj.step(settings, dynamics, grid, 0.0, target, -duration, progress_bar=False)
        return values.block_until_ready()

    if bits != "default":
        solve(1e-6)
    start = time.perf_counter()
    values = solve(float(end_time))
    print(time.perf_counter() - start)
    np.save(file, np.asarray(values))


if __name__ == "__main__":
    main(*sys.argv[1:])
