// Solves one problem on coarse and on fine cells, of a grid or of a Gmsh mesh.
#pragma once

#include <string>

#include "support/settings.h"

namespace hjsolve::testing {

/// The unit square with about that many cells across, and unequal counts on a grid.
Settings grid_of_square(int cells);
Settings mesh_of_square(int cells);

/// That formula on the whole boundary.
Settings prescribed(const std::string& value);

/// The mean error on the fine cells, and the order at which it has fallen.
struct Convergence {
  double error;
  double order;
};

Convergence converge(const Settings& problem, const Settings& coarse, const Settings& fine);

/// From 20 to 40 cells across.
Convergence on_grids(const Settings& problem);
Convergence on_meshes(const Settings& problem);

}  // namespace hjsolve::testing
