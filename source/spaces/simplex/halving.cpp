#include "hjsolve/spaces/simplex/halving.h"

#include "hjsolve/base/lists.h"
#include "hjsolve/spaces/simplex/groups.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"

namespace hjsolve {
namespace {

// A group knows its vertices only. Its edges are taken to be those between them: of the boundary's
// facets if it lies on the boundary, and of its own cells if it is a region that has them.
void add_middles(const SimplexMesh& mesh, const Group& group, Middles& middles,
                 std::vector<Index>& vertices) {
  std::vector<bool> is_member(mesh.vertices.size());
  for (const Index vertex : group.vertices) is_member[vertex] = true;
  const auto add = [&](const auto& simplex, int corners) {
    for (int j = 1; j < corners; ++j) {
      for (int k = 0; k < j; ++k) {
        if (is_member[simplex[j]] && is_member[simplex[k]])
          vertices.push_back(middles.between(simplex[j], simplex[k]));
      }
    }
  };
  if (is_on_boundary(mesh, group)) {
    for (const Facet& facet : mesh.boundary) add(facet, mesh.dimension);
  } else if (group.cells.empty()) {
    for (const Cell& cell : mesh.cells) add(cell, mesh.corners());
  } else {
    for (const Index cell : group.cells) add(mesh.cells[cell], mesh.corners());
  }
  sort_unique(vertices);
}

}  // namespace

Index Middles::between(Index a, Index b) {
  if (a == b) return a;
  const auto key = (static_cast<std::uint64_t>(std::min(a, b)) << 32) + std::max(a, b);
  const auto [entry, is_new] = known_.emplace(key, static_cast<Index>(points_.size()));
  if (is_new) points_.push_back(0.5 * (points_[a] + points_[b]));
  return entry->second;
}

std::vector<Cell> Middles::divide(const Cell& simplex, int corners) {
  const auto middle = [&](int j, int k) { return between(simplex[j], simplex[k]); };
  std::vector<Cell> parts(corners);
  for (int j = 0; j < corners; ++j) {
    for (int k = 0; k < corners; ++k) parts[j][k] = middle(j, k);
  }
  if (corners == 3) parts.push_back({middle(0, 1), middle(1, 2), middle(2, 0)});
  if (corners < 4) return parts;
  // What is left of a tetrahedron is an octahedron. Cutting it along its shortest diagonal keeps
  // the cells from flattening, however often they are refined.
  using Order = std::array<int, 4>;
  const auto diagonal = [&](const Order& k) {
    return norm(points_[middle(k[0], k[1])] - points_[middle(k[2], k[3])]);
  };
  const auto [a, b, c, d] = std::min(
      {Order{0, 1, 2, 3}, Order{0, 2, 1, 3}, Order{0, 3, 1, 2}},
      [&](const Order& one, const Order& other) { return diagonal(one) < diagonal(other); });
  const std::array ring{middle(a, c), middle(a, d), middle(b, d), middle(b, c)};
  for (int k = 0; k < 4; ++k)
    parts.push_back({middle(a, b), middle(c, d), ring[k], ring[(k + 1) % 4]});
  return parts;
}

SimplexMesh halve_edges(const SimplexMesh& mesh) {
  SimplexMesh finer;
  finer.source = mesh.source;
  finer.dimension = mesh.dimension;
  finer.vertices = mesh.vertices;
  finer.groups = mesh.groups;
  Middles middles(finer.vertices);
  for (const Cell& cell : mesh.cells) {
    for (const Cell& part : middles.divide(cell, mesh.corners())) finer.cells.push_back(part);
  }
  const Index parts = 1 << mesh.dimension;
  for (std::size_t g = 0; g < mesh.groups.size(); ++g) {
    const Group& group = mesh.groups[g];
    if (group.dimension > 0) add_middles(mesh, group, middles, finer.groups[g].vertices);
    finer.groups[g].cells.clear();
    finer.groups[g].pieces.clear();
    for (const Index cell : group.cells) {
      for (Index k = 0; k < parts; ++k) finer.groups[g].cells.push_back(parts * cell + k);
    }
  }
  return prepare_mesh(std::move(finer));
}

}  // namespace hjsolve
