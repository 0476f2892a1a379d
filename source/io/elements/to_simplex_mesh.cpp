#include "hjsolve/io/elements/to_simplex_mesh.h"

#include <algorithm>
#include <bitset>
#include <map>
#include <set>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/lists.h"

namespace hjsolve {
namespace {

using Corners = std::array<Index, 8>;

// The simplices of this dimension in the cells whose corners are all members, each with the number
// of cells that have it.
std::map<Corners, int> spanned(const ElementMesh& mesh, const std::vector<Index>& cells,
                               const std::vector<bool>& is_member, int dimension) {
  std::map<Corners, int> found;
  for (const Index e : cells) {
    const Element& cell = mesh.elements[e];
    std::vector<Index> members;
    std::copy_if(cell.corners.begin(), cell.corners.begin() + corners_of(cell.shape),
                 std::back_inserter(members), [&](Index node) { return is_member[node]; });
    std::sort(members.begin(), members.end());
    for (unsigned choice = 1; choice < 1U << members.size(); ++choice) {
      if (static_cast<int>(std::bitset<4>(choice).count()) != dimension + 1) continue;
      Corners corners{};
      for (std::size_t k = 0, next = 0; k < members.size(); ++k) {
        if ((choice >> k & 1U) != 0) corners[next++] = members[k];
      }
      ++found[corners];
    }
  }
  return found;
}

bool reach_all(const std::map<Corners, int>& simplices, int dimension, std::size_t nodes) {
  std::vector<Index> reached;
  for (const auto& [corners, cells] : simplices)
    reached.insert(reached.end(), corners.begin(), corners.begin() + dimension + 1);
  sort_unique(reached);
  return reached.size() == nodes;
}

void span(ElementMesh& mesh, int top, const Lists& cells_at, ElementSet& set) {
  sort_unique(set.nodes);
  std::vector<bool> is_member(mesh.nodes.size());
  std::vector<Index> cells;
  // Nodes of no cell, such as those on the edges of quadratic elements, have no say.
  std::vector<Index> used;
  for (const Index node : set.nodes) {
    is_member[node] = true;
    cells.insert(cells.end(), cells_at[node].begin(), cells_at[node].end());
    if (!cells_at[node].empty()) used.push_back(node);
  }
  sort_unique(cells);
  const auto add = [&](int dimension, const Corners& corners) {
    set.elements.push_back(static_cast<Index>(mesh.elements.size()));
    mesh.add({simplex_of(dimension), corners});
  };
  const auto is_inside = [&](Index e) {
    const Corners& corners = mesh.elements[e].corners;
    return std::all_of(corners.begin(), corners.begin() + top + 1,
                       [&](Index node) { return is_member[node]; });
  };
  if (!used.empty() && std::all_of(used.begin(), used.end(), [&](Index node) {
        return std::any_of(cells_at[node].begin(), cells_at[node].end(), is_inside);
      })) {
    std::copy_if(cells.begin(), cells.end(), std::back_inserter(set.elements), is_inside);
    return;
  }
  for (int dimension = top - 1; dimension > 0 && !used.empty(); --dimension) {
    const std::map<Corners, int> all = spanned(mesh, cells, is_member, dimension);
    // A facet that cuts off a corner of the domain has its corners on the boundary, and is no part
    // of it. So the boundary's facets are tried first.
    std::map<Corners, int> outer;
    std::copy_if(all.begin(), all.end(), std::inserter(outer, outer.end()),
                 [&](const auto& entry) { return dimension == top - 1 && entry.second == 1; });
    for (const std::map<Corners, int>* simplices : {&std::as_const(outer), &all}) {
      if (!reach_all(*simplices, dimension, used.size())) continue;
      for (const auto& entry : *simplices) add(dimension, entry.first);
      return;
    }
  }
  for (const Index node : used.empty() ? set.nodes : used) add(0, {node});
}

}  // namespace

void span_node_sets(ElementMesh& mesh) {
  const auto has_nodes = [](const ElementSet& set) { return !set.nodes.empty(); };
  if (std::none_of(mesh.sets.begin(), mesh.sets.end(), has_nodes)) return;
  const int top = mesh.dimension();
  const Lists cells_at(mesh.nodes.size(), [&](const auto& add) {
    for (std::size_t e = 0; e < mesh.elements.size(); ++e) {
      if (dimension_of(mesh.elements[e].shape) < top) continue;
      for (int k = 0; k <= top; ++k) add(mesh.elements[e].corners[k], e);
    }
  });
  // A set of elements comes before a set of nodes of the same name and dimension.
  std::set<std::pair<std::string, Shape>> taken;
  for (const ElementSet& set : mesh.sets) {
    for (const Index e : set.elements) taken.emplace(set.name, mesh.elements[e].shape);
  }
  for (ElementSet& set : mesh.sets) {
    if (!has_nodes(set)) continue;
    span(mesh, top, cells_at, set);
    set.nodes.clear();
    if (taken.count({set.name, mesh.elements[set.elements.front()].shape}) > 0)
      set.elements.clear();
  }
}

SimplexMesh to_simplex_mesh(ElementMesh mesh) {
  SimplexMesh result;
  result.dimension = mesh.dimension();
  if (result.dimension < 1)
    throw InputError("it has no cells. Give lines, or the elements of a surface or a solid.");
  std::vector<Index> cell_of(mesh.elements.size(), -1);
  reserve_large(result.cells, mesh.elements.size());
  reserve_large(result.cell_tags, mesh.elements.size());
  for (std::size_t e = 0; e < mesh.elements.size(); ++e) {
    const Element& element = mesh.elements[e];
    if (dimension_of(element.shape) < result.dimension) continue;
    cell_of[e] = static_cast<Index>(result.cells.size());
    Cell& cell = result.cells.emplace_back();
    for (int k = 0; k < 4; ++k) cell[k] = k < result.corners() ? element.corners[k] : 0;
    result.cell_tags.push_back(element.tag);
    if (!mesh.element_values.empty()) result.cell_values.push_back(mesh.element_values[e]);
  }
  // For each node, a bit for each dimension in which the present set has it.
  std::vector<std::uint8_t> listed(mesh.nodes.size());
  for (const ElementSet& set : mesh.sets) {
    std::array<Group, 4> groups;
    if (!set.elements.empty() && cell_of[set.elements.front()] >= 0)
      groups[result.dimension].cells.reserve(set.elements.size());
    for (const Index e : set.elements) {
      const auto& [shape, corners, tag] = mesh.elements[e];
      Group& group = groups[dimension_of(shape)];
      const unsigned bit = 1U << dimension_of(shape);
      for (int k = 0, count = corners_of(shape); k < count; ++k) {
        if ((listed[corners[k]] & bit) == 0) group.vertices.push_back(corners[k]);
        listed[corners[k]] |= bit;
      }
      if (cell_of[e] >= 0) {
        group.cells.push_back(cell_of[e]);
      } else if (shape != Shape::Vertex) {
        group.pieces.push_back({corners[0], corners[1], corners[dimension_of(shape)]});
      }
    }
    for (int dimension = 0; dimension <= result.dimension; ++dimension) {
      if (groups[dimension].vertices.empty()) continue;
      Group& group = result.groups.emplace_back(std::move(groups[dimension]));
      for (const Index vertex : group.vertices) listed[vertex] = 0;
      sort_unique(group.vertices);
      group.name = set.name;
      group.number = set.number;
      group.dimension = dimension;
    }
  }
  result.vertices = std::move(mesh.nodes);
  result.vertex_values = std::move(mesh.node_values);
  result.notes = std::move(mesh.notes);
  result.warnings = std::move(mesh.warnings);
  result.missing_groups = std::move(mesh.missing_groups);
  return result;
}

}  // namespace hjsolve
