#include "hjsolve/io/elements/join_parts.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "hjsolve/spaces/simplex/point_tree.h"

namespace hjsolve {
namespace {

// Nodes coincide within this share of their shortest edge. That is far below any gap in a mesh, and
// above the rounding of Float32 while there are under 10^4 cells between a node and the origin.
constexpr double coincidence = 1e-3;

}  // namespace

void join_parts(ElementMesh& mesh) {
  const auto count = static_cast<Index>(mesh.nodes.size());
  const int dimension = mesh.dimension();
  boost::disjoint_sets_with_storage<> parts(count);
  std::vector<double> shortest(count, infinity);
  std::vector<bool> in_cell(count);
  for (const Element& element : mesh.elements) {
    if (dimension_of(element.shape) < dimension) continue;
    for (int j = 0; j < corners_of(element.shape); ++j) {
      const Index node = element.corners[j];
      in_cell[node] = true;
      parts.union_set(node, element.corners[0]);
      for (int k = 0; k < corners_of(element.shape); ++k) {
        const double length = norm(mesh.nodes[node] - mesh.nodes[element.corners[k]]);
        if (length > 0) shortest[node] = std::min(shortest[node], length);
      }
    }
  }
  const PointTree tree(mesh.nodes);
  std::vector<Index> stands_for(count, -1);
  std::vector<Index> near;
  std::size_t joined = 0;
  for (Index node = 0; node < count; ++node) {
    if (stands_for[node] >= 0 || shortest[node] == infinity) continue;
    tree.around(mesh.nodes[node], coincidence * shortest[node], near);
    const auto is_joined = [&](Index other) {
      return stands_for[other] < 0 && parts.find_set(other) != parts.find_set(node) &&
             norm(mesh.nodes[other] - mesh.nodes[node]) <= coincidence * shortest[other];
    };
    near.erase(std::partition(near.begin(), near.end(), is_joined), near.end());
    stands_for[node] = node;
    for (const Index other : near) {
      stands_for[other] = node;
      joined += in_cell[other] ? 1 : 0;
    }
  }
  for (Element& element : mesh.elements) {
    for (int k = 0; k < corners_of(element.shape); ++k) {
      if (stands_for[element.corners[k]] >= 0) element.corners[k] = stands_for[element.corners[k]];
    }
  }
  if (joined > 0 && !mesh.has_values())
    mesh.notes.push_back(fmt::format("{} repeated nodes were merged, to join its parts.", joined));
}

}  // namespace hjsolve
