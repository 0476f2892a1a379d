#include "hjsolve/spaces/simplex/prepare_line.h"

#include <fmt/core.h>

#include <algorithm>

#include <optional>
#include "hjsolve/base/error.h"

namespace hjsolve {

const char* const no_cells_advice =
    "Once a model has physical groups, Gmsh saves only their elements: for triangles or "
    "tetrahedra, add a Physical Surface or a Physical Volume for the domain, and mesh it in 2D or "
    "3D.";

SimplexMesh prepare_line(SimplexMesh mesh) {
  const auto refuse = [](const std::string& reason) {
    throw InputError(
        fmt::format("the mesh has lines only, and {}. A domain in one dimension is one straight "
                    "chain along x. {}",
                    reason, no_cells_advice));
  };
  const auto [lower, upper] = bounding_box(mesh);
  const Point size = upper - lower;
  if (size[1] + size[2] > 1e-9 * size[0]) refuse("they do not lie along the x axis");
  std::vector<Index> order(mesh.vertices.size());
  for (std::size_t v = 0; v < order.size(); ++v) order[v] = static_cast<Index>(v);
  std::sort(order.begin(), order.end(),
            [&](Index a, Index b) { return mesh.vertices[a][0] < mesh.vertices[b][0]; });
  renumber_vertices(mesh, order);

  // Version 2 of Gmsh's format repeats a cell for each physical group that it is in, so one tag is
  // kept for each interval.
  std::vector<std::optional<std::size_t>> tags(order.size() - 1);
  std::vector<Index> number;
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
    const auto [first, second] = std::minmax(mesh.cells[c][0], mesh.cells[c][1]);
    if (second != first + 1)
      refuse(fmt::format("they overlap or are not joined near x = {:g}", mesh.vertices[first][0]));
    tags[first] = mesh.cell_tags[c];
    number.push_back(first);
  }
  renumber_regions(mesh, number);
  mesh.cells.clear();
  mesh.cell_tags.clear();
  for (Index v = 0; v < static_cast<Index>(tags.size()); ++v) {
    const double x = mesh.vertices[v][0];
    if (!tags[v]) refuse(fmt::format("they have a gap at x = {:g}", x));
    if (mesh.vertices[v + 1][0] - x <= 1e-12 * std::max(-lower[0], upper[0]))
      refuse(fmt::format("the one at x = {:g} has no length", x));
    mesh.cells.push_back({v, v + 1});
    mesh.cell_tags.push_back(tags[v].value_or(0));
  }
  const auto last = static_cast<Index>(tags.size());
  mesh.boundary = {{0, 0, 0}, {last, last, last}};
  return mesh;
}

}  // namespace hjsolve
