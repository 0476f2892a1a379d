// The P1 shape functions of every cell. The function phi_k is linear in the cell, 1 at corner k and
// 0 at the others, so grad u = sum_k u_k grad phi_k is constant there.
//
// They are those of deal.II's FE_SimplexP, in closed form: making a Triangulation takes as long as
// some hundred steps, and an adaptive run would do so for each of its meshes.
#pragma once

#include <array>
#include <vector>

#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

struct ShapeFunctions {
  /// The integral of a shape function over the cell: |T| / (d + 1).
  std::vector<double> weight;
  /// The gradient of corner k's function is `gradient[k - 1][axis][cell]`. That of corner 0 is
  /// minus the sum of the others.
  std::array<Coordinates, 3> gradient;
};

ShapeFunctions assemble_shape_functions(const SimplexMesh& mesh);

}  // namespace hjsolve
