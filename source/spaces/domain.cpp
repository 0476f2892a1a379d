#include "hjsolve/spaces/domain.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/spaces/simplex/box_mesh.h"
#include "hjsolve/spaces/simplex/distribute.h"
#include "hjsolve/spaces/simplex/groups.h"
#include "hjsolve/spaces/simplex/periodic.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"

namespace hjsolve {
namespace {

// What a run on a mesh holds per node, in two and in three dimensions.
constexpr std::array<double, 2> mesh_bytes_per_node{900, 3500};
// What a run on a line holds per cell at most, which is with implicit steps.
constexpr double line_bytes_per_cell = 320;

void require_room(const Domain& domain, double bytes_per_node) {
  double nodes = 1;
  for (const Axis& axis : domain.box) nodes *= static_cast<double>(axis.nodes());
  about(domain.origin, [&] {
    require_memory(nodes * bytes_per_node, fmt::format("{:.4g} nodes", nodes), "Give fewer cells.");
  });
}

SimplexMesh triangulate(const Domain& domain) {
  const std::vector<Axis>& box = domain.box;
  // The first rank holds the whole mesh for a while, without its coefficients.
  require_room(domain, mesh_bytes_per_node.at(box.size() - 2) * std::max(share_of_machine(), 0.5));
  double simplices = box.size() == 2 ? 2 : 6;
  for (const Axis& axis : box) simplices *= static_cast<double>(axis.cells);
  if (simplices > std::numeric_limits<Index>::max())
    refuse(domain.origin,
           fmt::format("the box has {:.3g} simplices, and a mesh at most 2^31. Give fewer cells.",
                       simplices));
  SimplexMesh mesh = about(domain.origin, [&] { return prepare_mesh(box_mesh(box)); });
  mesh.notes.emplace_back(
      "The box is triangulated, and its sides are walls unless they have other conditions.");
  return mesh;
}

}  // namespace

Domain box_domain(std::vector<Axis> box) {
  Domain domain;
  domain.dimension = static_cast<int>(box.size());
  domain.box = std::move(box);
  return domain;
}

SimplexMesh unpaired_simplices_of(Domain domain) {
  return domain.is_box() ? triangulate(domain) : std::move(domain.mesh);
}

std::vector<int> all_periodic_axes(const Domain& domain) {
  std::vector<int> axes = domain.periodic_axes;
  for (std::size_t k = 0; k < domain.box.size(); ++k) {
    if (domain.box[k].periodic) axes.push_back(static_cast<int>(k));
  }
  return axes;
}

SimplexMesh whole_simplices_of(Domain domain) {
  const std::vector<int> axes = all_periodic_axes(domain);
  const std::string periodic_origin = domain.periodic_origin;
  const std::optional<Domain::WholeBoundary> whole = domain.whole_boundary;
  SimplexMesh mesh = unpaired_simplices_of(std::move(domain));
  about(periodic_origin, [&] { make_periodic(mesh, axes); });
  if (whole) about(whole->origin, [&] { add_whole_boundary(mesh, whole->other_names); });
  return mesh;
}

SimplexMesh simplices_of(Domain domain) {
  return distribute([&] { return whole_simplices_of(std::move(domain)); });
}

Grid grid_of(const Domain& domain, double bytes_per_node) {
  for (const Axis& axis : domain.box) {
    if (axis.cells >= max_radius) continue;
    refuse(domain.origin,
           fmt::format(
               "a grid needs at least {} cells along each axis. Give more, or leave that axis out.",
               max_radius));
  }
  require_room(domain, bytes_per_node * share_of_machine());
  return Grid(domain.box);
}

Line line_of(Domain domain, const std::string& scheme, const std::string& remedy) {
  if (domain.dimension != 1) {
    refuse(domain.origin, fmt::format("the domain has {} dimensions, and {} works in one. {}",
                                      domain.dimension, scheme, remedy));
  }
  if (domain.is_box()) return Line(grid_of(domain, line_bytes_per_cell)[0]);
  if (domain.mesh.cells.size() < max_radius) {
    refuse(domain.origin,
           fmt::format("a line needs at least {} cells. Mesh it more finely.", max_radius));
  }
  if (const auto& whole = domain.whole_boundary)
    about(whole->origin, [&] { add_whole_boundary(domain.mesh, whole->other_names); });
  return {std::move(domain.mesh), !domain.periodic_axes.empty()};
}

}  // namespace hjsolve
