// A mesh as a file holds it: nodes, elements of any shape and dimension, sets of them, and data.
// Every reader of a mesh format makes one.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "hjsolve/base/types.h"
#include "hjsolve/base/warnings.h"

namespace hjsolve {

enum class Shape : std::uint8_t {
  Vertex,
  Line,
  Triangle,
  Quadrilateral,
  Tetrahedron,
  Pyramid,
  Prism,
  Hexahedron
};

inline int dimension_of(Shape shape) {
  static constexpr std::array table{0, 1, 2, 2, 3, 3, 3, 3};
  return table[static_cast<int>(shape)];
}
inline int corners_of(Shape shape) {
  static constexpr std::array table{1, 2, 3, 4, 4, 5, 6, 8};
  return table[static_cast<int>(shape)];
}
Shape simplex_of(int dimension);

/// The corners of each facet of a shape in two or three dimensions. The facets are in the order in
/// which Abaqus numbers them, and all turn the same way.
const std::vector<std::vector<int>>& facets_of(Shape shape);

struct Element {
  Shape shape = Shape::Vertex;
  /// A base runs round, and the opposite face or the apex follows it, as in Gmsh and VTK.
  std::array<Index, 8> corners{};
  /// Its number in the file. The parts of an element that is split or refined keep it.
  std::size_t tag = 0;
};

/// A set becomes a group for each dimension that its elements have.
struct ElementSet {
  std::string name;
  int number = 0;
  std::vector<Index> elements{};
  /// The members of a set that the file gives as nodes.
  std::vector<Index> nodes{};
};

struct ElementMesh {
  /// The highest of its elements, which is that of its cells; or -1.
  [[nodiscard]] int dimension() const;

  [[nodiscard]] bool has_values() const { return !node_values.empty() || !element_values.empty(); }

  /// Throws InputError if a corner is not among the nodes, or there are too many elements.
  void add(const Element& element);

  /// Adds a set for each of these numbers, of which there is one for each element. A negative
  /// number stands for no set.
  void add_numbered_sets(const std::vector<int>& numbers);

  std::vector<Point> nodes;
  std::vector<Element> elements;
  std::vector<ElementSet> sets;
  /// If the file was read for a field, one of these has its values; NaN where it has none.
  std::vector<double> node_values;
  std::vector<double> element_values;
  std::vector<std::string> notes;
  Warnings warnings;
  /// Why groups that the user may expect are not among the sets.
  std::string missing_groups;
};

/// Whether the cells have two dimensions, and no plane z = constant holds them.
bool is_curved_surface(const ElementMesh& mesh);

/// Gives the elements the node `stands_for[n]` in place of each node n.
void replace_nodes(ElementMesh& mesh, const std::vector<Index>& stands_for);

/// Replaces each element by those that `divide(element, parts)` appends to `parts`. They inherit
/// its sets and its value.
template <typename Divide>
void divide_elements(ElementMesh& mesh, const Divide& divide) {
  std::vector<Element> parts;
  parts.reserve(mesh.elements.size());
  std::vector<Index> first{0};
  std::vector<double> values;
  for (std::size_t e = 0; e < mesh.elements.size(); ++e) {
    divide(mesh.elements[e], parts);
    first.push_back(static_cast<Index>(parts.size()));
    if (!mesh.element_values.empty()) values.resize(parts.size(), mesh.element_values[e]);
  }
  for (ElementSet& set : mesh.sets) {
    std::vector<Index> members;
    for (const Index e : set.elements) {
      for (Index part = first[e]; part < first[e + 1]; ++part) members.push_back(part);
    }
    set.elements = std::move(members);
  }
  mesh.elements = std::move(parts);
  mesh.element_values = std::move(values);
}

inline constexpr const char* corners_only_note =
    "The elements are of higher order; only their corner nodes are used.";

}  // namespace hjsolve
