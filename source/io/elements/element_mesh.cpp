#include "hjsolve/io/elements/element_mesh.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>

#include "hjsolve/base/error.h"
#include "hjsolve/spaces/simplex/triangle.h"

namespace hjsolve {

const std::vector<std::vector<int>>& facets_of(Shape shape) {
  static const std::array<std::vector<std::vector<int>>, 8> table{
      {{},
       {},
       {{0, 1}, {1, 2}, {2, 0}},
       {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
       {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}},
       {{0, 1, 2, 3}, {0, 4, 1}, {1, 4, 2}, {2, 4, 3}, {3, 4, 0}},
       {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}},
       {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}}};
  return table[static_cast<int>(shape)];
}

Shape simplex_of(int dimension) {
  return std::array{Shape::Vertex, Shape::Line, Shape::Triangle, Shape::Tetrahedron}.at(dimension);
}

int ElementMesh::dimension() const {
  int highest = -1;
  for (const Element& element : elements) highest = std::max(highest, dimension_of(element.shape));
  return highest;
}

bool is_curved_surface(const ElementMesh& mesh) {
  if (have_one_height(mesh.nodes) || mesh.dimension() != 2) return false;
  std::vector<bool> is_used(mesh.nodes.size());
  for (const auto& [shape, corners, tag] : mesh.elements) {
    for (int k = 0; k < corners_of(shape) && dimension_of(shape) == 2; ++k)
      is_used[corners[k]] = true;
  }
  std::vector<Point> used;
  for (std::size_t node = 0; node < is_used.size(); ++node) {
    if (is_used[node]) used.push_back(mesh.nodes[node]);
  }
  return !is_level(bounding_box(used));
}

void replace_nodes(ElementMesh& mesh, const std::vector<Index>& stands_for) {
  for (Element& element : mesh.elements) {
    for (int k = 0; k < corners_of(element.shape); ++k)
      element.corners[k] = stands_for[element.corners[k]];
  }
}

void ElementMesh::add(const Element& element) {
  // An element is split into at most 12 simplices, and each needs an Index.
  constexpr std::size_t most_elements = std::numeric_limits<Index>::max() / 12;
  if (elements.size() == most_elements)
    throw InputError(fmt::format("it has over {} elements. Give a coarser mesh.", most_elements));
  for (int k = 0; k < corners_of(element.shape); ++k) {
    if (element.corners[k] >= 0 && static_cast<std::size_t>(element.corners[k]) < nodes.size())
      continue;
    throw InputError(fmt::format(
        "element {} has a node that the file does not list. Save the mesh again.", element.tag));
  }
  elements.push_back(element);
}

void ElementMesh::add_numbered_sets(const std::vector<int>& numbers) {
  std::map<int, std::vector<Index>> members;
  for (std::size_t e = 0; e < numbers.size(); ++e) {
    if (numbers[e] >= 0) members[numbers[e]].push_back(static_cast<Index>(e));
  }
  for (auto& [number, list] : members) sets.push_back({"", number, std::move(list)});
}

}  // namespace hjsolve
