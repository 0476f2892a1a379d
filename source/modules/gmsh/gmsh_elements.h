// Copies the elements of Gmsh's current model into an ElementMesh.
#pragma once

#include <unordered_map>
#include <vector>

#include "hjsolve/io/elements/element_mesh.h"

namespace hjsolve {

/// A physical group, or an entity that stands for one.
struct GmshGroup {
  int dimension = 0;
  int number = 0;
  std::vector<int> entities;
  std::string name{};
};

struct GmshElements {
  ElementMesh mesh;
  /// The entity of each element of lower dimension than the cells, and of each cell of a curved
  /// surface, by the element's tag.
  std::unordered_map<std::size_t, int> entity_of;
};

/// The cells are those of the entities in `domain`, or of all entities if it is empty. Throws
/// InputError.
GmshElements extract_elements(int dimension, std::vector<int> domain,
                              const std::vector<GmshGroup>& groups);

}  // namespace hjsolve
