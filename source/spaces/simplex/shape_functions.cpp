#include "hjsolve/spaces/simplex/shape_functions.h"

#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/spaces/simplex/triangle.h"

namespace hjsolve {
namespace {

// The gradient of a corner's function is tangential, and at right angles to the opposite edge.
void assemble_triangle(const Simplex& corners, int axes, std::size_t cell, ShapeFunctions& shapes) {
  const Point normal = triangle_normal(corners);
  const double twice_area = norm(normal);
  shapes.weight[cell] = twice_area / 6;
  const Point unit =
      axes == 2 ? Point{0, 0, std::copysign(1.0, normal[2])} : (1 / twice_area) * normal;
  for (int k = 1; k <= 2; ++k) {
    const Point turned = cross(unit, corners[k - 1] - corners[(k + 1) % 3]);
    for (int axis = 0; axis < axes; ++axis)
      shapes.gradient(k, axis, cell) = turned[axis] / twice_area;
  }
}

// The gradients are the rows of the inverse of the matrix whose columns are the edges from corner
// 0.
void assemble_tetrahedron(const Simplex& corners, std::size_t cell, ShapeFunctions& shapes) {
  const std::array edges{corners[1] - corners[0], corners[2] - corners[0], corners[3] - corners[0]};
  const std::array normals{cross(edges[1], edges[2]), cross(edges[2], edges[0]),
                           cross(edges[0], edges[1])};
  const double determinant = dot(edges[0], normals[0]);
  shapes.weight[cell] = determinant / 24;
  for (int k = 0; k < 3; ++k) {
    for (int axis = 0; axis < 3; ++axis)
      shapes.gradient(k + 1, axis, cell) = normals[k][axis] / determinant;
  }
}

}  // namespace

ShapeFunctions::ShapeFunctions(const SimplexMesh& mesh)
    : axes_(mesh.axes()), per_cell_(mesh.dimension * axes_) {
  resize_large(weight, mesh.cells.size());
  resize_large(gradients_, (mesh.cells.size() + group - 1) / group * per_cell_);
  for_each_index(mesh.cells.size(), [&](std::size_t c) {
    const Simplex corners = simplex(mesh, mesh.cells[c]);
    if (mesh.dimension == 2) {
      assemble_triangle(corners, mesh.axes(), c, *this);
    } else {
      assemble_tetrahedron(corners, c, *this);
    }
  });
}

}  // namespace hjsolve
