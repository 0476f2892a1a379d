// Builds the hierarchy that meets a demand for fine cells, which is stated on an earlier one.
#pragma once

#include "hjsolve/spaces/simplex/refinement/hierarchy.h"

namespace hjsolve {

/// How many edges of its level the marks reach beyond the nodes that ask for them. Both are at
/// least 1, or both are 0.
struct Margin {
  int ahead = 0;
  int behind = 0;
};

/// The vectors have an entry for each node of the earlier hierarchy. A node that it lacks asks for
/// what both of its parents do.
struct Demand {
  /// The level of the cells that each node asks for.
  std::vector<std::uint8_t> levels;
  /// One for each level that may be divided.
  std::vector<Margin> margins;
  /// 1 where the margin `behind` holds. Empty if that is nowhere.
  std::vector<std::uint8_t> is_behind{};
  /// Hierarchies whose divided cells stay divided.
  std::vector<const Hierarchy*> floors{};
};

struct Supply {
  Hierarchy hierarchy;
  /// The share of the last margin that is left at each node, from 1 where the finest cells were
  /// asked for to 0. It is -1 beyond.
  std::vector<float> leeway;
};

/// Throws InputError if the memory cannot hold a run on it.
Supply meet(Demand demand, const Hierarchy& earlier);

}  // namespace hjsolve
