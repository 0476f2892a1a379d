#include "support/convergence.h"

#include <fmt/core.h>

#include <cmath>

#include "support/meshes.h"
#include "support/solving.h"

namespace hjsolve::testing {

Settings grid_of_square(int cells) {
  return {"Domain/Lower corner=0, 0", "Domain/Upper corner=1, 1",
          fmt::format("Domain/Cells={}, {}", cells, cells + cells / 10)};
}

Settings mesh_of_square(int cells) {
  return {"Domain/Mesh file=" + script("square", "h", 1.0 / cells).string()};
}

Settings prescribed(const std::string& value) { return {"Boundary/Dirichlet=boundary: " + value}; }

Convergence converge(const Settings& problem, const Settings& coarse, const Settings& fine) {
  const auto first = solve({}, problem + coarse);
  const auto second = solve({}, problem + fine);
  const double error = errors_of(*second).l1;
  return {error, std::log(errors_of(*first).l1 / error) /
                     std::log(second->space().resolution() / first->space().resolution())};
}

Convergence on_grids(const Settings& problem) {
  return converge(problem, grid_of_square(20), grid_of_square(40));
}

Convergence on_meshes(const Settings& problem) {
  return converge(problem, mesh_of_square(20), mesh_of_square(40));
}

}  // namespace hjsolve::testing
