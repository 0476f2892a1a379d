// Finds the zero level of a formula from the nodes beside it: first on each edge that it cuts, and
// then along its normal.
#pragma once

#include "hjsolve/schemes/travel/network.h"

namespace hjsolve::travel {

/// A node beside the front, and the way from it to the nearest point of the front.
struct Foot {
  std::size_t node;
  Vector4 x;
  int sign;
  Vector4 way;
  /// The length of the edge on which the front was first found.
  double edge;
};

/// One for each node with an open edge to a node of another sign, in the order of the nodes.
/// `signs` are those of `level` at the nodes, and a node with the sign 0 gets none.
std::vector<Foot> find_feet(const Network& network, formula::Expr level,
                            const std::vector<std::int8_t>& signs);

}  // namespace hjsolve::travel
