// Cuts a Lagrange element of any order into simplices between all of its nodes, so that the data at
// its inner nodes count too. The nodes are matched to the element's lattice by their positions, so
// the order in which a format lists them plays no part.
#pragma once

#include "hjsolve/io/elements/element_mesh.h"

namespace hjsolve {

/// `nodes` are the positions of the element's nodes, of which the corners come first. The result
/// has places in that list. It is empty if the nodes are no full lattice of order 2 to 10, or the
/// element is too curved to tell.
std::vector<std::array<int, 4>> lattice_simplices(Shape shape, const std::vector<Point>& nodes);

}  // namespace hjsolve
