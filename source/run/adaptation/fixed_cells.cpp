#include "hjsolve/run/adaptation/fixed_cells.h"

#include "hjsolve/base/parallel.h"
#include "hjsolve/problem/barrier.h"
#include "hjsolve/spaces/simplex/locator.h"
#include "hjsolve/spaces/simplex/refinement/demand.h"
#include "hjsolve/spaces/simplex/refinement/leaves.h"

namespace hjsolve {
namespace {

Box box_with_corners(const std::array<Point, 2>& corners) {
  const auto [lower, upper] = corners;
  return {Interval{lower[0], upper[0]}, {lower[1], upper[1]}, {lower[2], upper[2]}};
}

std::vector<std::uint8_t> cells_on_walls(const SimplexMesh& mesh, const Barrier* barrier) {
  std::vector<std::uint8_t> is_on_wall(mesh.cells.size());
  for_each_index(barrier != nullptr ? is_on_wall.size() : 0, [&](std::size_t c) {
    const Simplex corners = simplex(mesh, mesh.cells[c]);
    const Box box =
        box_with_corners(bounding_box({corners.begin(), corners.begin() + mesh.corners()}));
    is_on_wall[c] = barrier->is_clear(box) || barrier->fills(box) ? 0 : 1;
  });
  return is_on_wall;
}

}  // namespace

Hierarchy fixed_cells(const std::shared_ptr<const RootMesh>& root, int levels,
                      const Problem& problem, const std::vector<Position>& points) {
  Hierarchy hierarchy(root, 0, std::vector<double>());
  const auto barrier = Barrier::of(problem, box_with_corners(bounding_box(root->mesh)));
  std::vector<Point> pins(points.size());
  std::transform(points.begin(), points.end(), pins.begin(), to_point);
  for (int level = 1; level <= levels && (barrier || !pins.empty()); ++level) {
    Leaves leaves = leaves_of(hierarchy);
    SimplexMesh& mesh = leaves.mesh;
    mesh.periods = root->periods;
    std::vector<std::uint8_t> is_fixed = cells_on_walls(mesh, barrier.get());
    // A point of a curved boundary may lie beside the cells.
    for (const Location& location : locate(mesh, pins, 1)) {
      if (location.found()) is_fixed[location.cell] = 1;
    }
    Demand demand{std::vector<std::uint8_t>(hierarchy.nodes()), std::vector<Margin>(level, {1, 1})};
    for (std::size_t c = 0; c < is_fixed.size(); ++c) {
      for (int k = 0; k < mesh.corners() && is_fixed[c] != 0; ++k)
        demand.levels[leaves.nodes[mesh.cells[c][k]]] = level;
    }
    hierarchy = meet(std::move(demand), hierarchy).hierarchy;
  }
  return hierarchy;
}

}  // namespace hjsolve
