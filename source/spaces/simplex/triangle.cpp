#include "hjsolve/spaces/simplex/triangle.h"

#include <algorithm>

namespace hjsolve {

bool has_curved_cells(const SimplexMesh& mesh) {
  if (mesh.dimension != 2 || have_one_height(mesh.vertices)) return false;
  std::vector<bool> is_used(mesh.vertices.size());
  std::vector<Point> used;
  for (const Cell& cell : mesh.cells) {
    for (int k = 0; k < 3; ++k) {
      if (!is_used[cell[k]]) used.push_back(mesh.vertices[cell[k]]);
      is_used[cell[k]] = true;
    }
  }
  return !used.empty() && !is_level(bounding_box(used));
}

Foot foot_on_triangle(const Simplex& corners, const Point& point) {
  const Point normal = triangle_normal(corners);
  const double square = dot(normal, normal);
  Foot foot;
  bool is_over_triangle = square > 0;
  for (int k = 0; k < 3 && is_over_triangle; ++k) {
    const Point& from = corners[(k + 1) % 3];
    foot.barycentric[k] = dot(cross(corners[(k + 2) % 3] - from, point - from), normal) / square;
    is_over_triangle = foot.barycentric[k] >= 0;
  }
  if (is_over_triangle) {
    foot.distance = std::abs(dot(point - corners[0], normal)) / std::sqrt(square);
    return foot;
  }
  for (int k = 0; k < 3; ++k) {
    const Point edge = corners[(k + 1) % 3] - corners[k];
    const Point way = point - corners[k];
    const double share =
        edge == Point{} ? 0 : std::clamp(dot(way, edge) / dot(edge, edge), 0.0, 1.0);
    const double distance = norm(way - share * edge);
    if (!(distance < foot.distance)) continue;
    foot = {{}, distance};
    foot.barycentric[k] = 1 - share;
    foot.barycentric[(k + 1) % 3] = share;
  }
  return foot;
}

}  // namespace hjsolve
