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

class ShapeFunctions {
 public:
  /// The gradients are stored for this many cells at a time, component after component, so that a
  /// vector loop reads one array from its start to its end.
  static constexpr std::size_t group = 8;

  explicit ShapeFunctions(const SimplexMesh& mesh);

  /// Of a corner from 1 on. That of corner 0 is minus the sum of the others.
  [[nodiscard]] const double& gradient(int corner, int axis, std::size_t cell) const {
    return gradients_[place(corner, axis, cell)][cell % group];
  }
  double& gradient(int corner, int axis, std::size_t cell) {
    return gradients_[place(corner, axis, cell)][cell % group];
  }

  /// The integral of a shape function over the cell: |T| / (d + 1).
  std::vector<double> weight;

 private:
  struct alignas(64) Components : std::array<double, group> {};

  [[nodiscard]] std::size_t place(int corner, int axis, std::size_t cell) const {
    return cell / group * per_cell_ + (corner - 1) * axes_ + axis;
  }

  std::size_t axes_;
  std::size_t per_cell_;
  std::vector<Components> gradients_;
};

}  // namespace hjsolve
