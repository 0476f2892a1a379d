// Builds the hierarchy that meets a demand for fine cells, which is stated on an earlier one.
#pragma once

#include "hjsolve/spaces/simplex/refinement/hierarchy.h"

namespace hjsolve {

/// How many edges of its level the marks reach beyond the nodes that ask for them. From the first
/// node on the way that is behind, they reach no further than `behind`.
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
  /// 1 at the nodes from which the marks of the last level reach at least its margin `behind`
  /// further, in all directions.
  std::vector<std::uint8_t> is_sheltered;
};

/// Throws InputError if the memory cannot hold a run on it.
Supply meet(Demand demand, const Hierarchy& earlier);

}  // namespace hjsolve
