// The geometry of a triangle in space.
#pragma once

#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// Whether a plane z = constant holds the box, but for the rounding of coordinates in text.
inline bool is_level(const std::array<Point, 2>& box) {
  constexpr double flatness_tolerance = 1e-9;
  return !(box[1][2] - box[0][2] > flatness_tolerance * norm(box[1] - box[0]));
}

/// Whether all points have the very same z.
inline bool have_one_height(const std::vector<Point>& points) {
  return std::all_of(points.begin(), points.end(),
                     [&](const Point& x) { return x[2] == points[0][2]; });
}

/// Whether the cells are triangles that no plane z = constant holds. The mesh need not be prepared.
bool has_curved_cells(const SimplexMesh& mesh);

/// The normal, with twice the area for its length.
inline Point triangle_normal(const Simplex& corners) {
  return cross(corners[1] - corners[0], corners[2] - corners[0]);
}

/// The triangle's point nearest to a given one.
struct Foot {
  /// None is negative.
  std::array<double, 4> barycentric{};
  double distance = infinity;
};

/// The triangle may have no area.
Foot foot_on_triangle(const Simplex& corners, const Point& point);

}  // namespace hjsolve
