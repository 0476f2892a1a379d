// The conforming mesh of a hierarchy: its undivided cells, closed where they have halved edges.
#pragma once

#include "hjsolve/spaces/simplex/refinement/hierarchy.h"

namespace hjsolve {

struct Leaves {
  /// Prepared, with the root's groups, and without periodic pairs. Cells that two hierarchies share
  /// are in the same order in both.
  SimplexMesh mesh;
  /// The hierarchy's node at each vertex.
  std::vector<Index> nodes;
  /// How often the volume of a root cell has been halved to give each cell, about.
  std::vector<std::uint8_t> halvings;
};

Leaves leaves_of(const Hierarchy& hierarchy);

}  // namespace hjsolve
