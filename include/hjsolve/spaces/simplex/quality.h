// The measures of a mesh in which the nonstandard chapter (docs/bibliography.md) states its
// conditions. The chapter's viscosity needs a positive cotangent weight on each edge ik:
//
//   a_ik = -integral of grad phi_i . grad phi_k.
//
// Between two triangles that is (cot A + cot B) / 2, with the angles A and B opposite the edge.
#pragma once

#include <optional>
#include <vector>

#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve {

/// The shape ratio above which a cell is poor. That of a regular triangle is 1.73, and that of a
/// regular tetrahedron 2.45.
inline constexpr double poor_shape_ratio = 15;

/// Angles are in degrees: between the edges of a triangle, or the faces of a tetrahedron.
struct MeshQuality {
  double volume = 0;
  std::size_t edges = 0;
  /// Edges whose cotangent weight is not positive.
  std::size_t nonpositive_edges = 0;
  /// On triangles, the largest sum of the two angles opposite an inner edge. The edge's weight is
  /// positive if that sum is below 180, as the chapter's (5.2.10) requires.
  std::optional<double> max_opposite_angles;

  // The remaining members have one value per cell.
  std::vector<double> min_angle;
  std::vector<double> max_angle;
  /// The longest edge.
  std::vector<double> size;
  /// The longest edge over the diameter of the inscribed ball, which the chapter's (5.2.2) bounds.
  std::vector<double> shape_ratio;
  /// How many of the cell's edges have a weight that is not positive.
  std::vector<double> cell_nonpositive_edges;
};

MeshQuality measure_quality(const SimplexSpace& space);

}  // namespace hjsolve
