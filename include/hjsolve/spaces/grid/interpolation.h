// Values of a field between the nodes of its grid, by multilinear interpolation: along each axis in
// turn, u = (1 - s) u_j + s u_{j+1} with the share s = (x - x_j) / dx.
#pragma once

#include "hjsolve/base/field.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve {

/// Whether the coordinate lies on the axis, to rounding. A periodic axis holds every coordinate.
bool holds(const Axis& axis, double coordinate);
bool holds(const Grid& grid, const Position& position);

/// The places in the whole axis on both sides of a coordinate, and the share of the second, which
/// is 0 at a node.
struct Bracket {
  Bracket() = default;
  Bracket(const Axis& axis, double coordinate);

  std::array<std::size_t, 2> nodes{};
  double share = 0;
};

/// Interpolates at a position that the grid holds. At a node the result is that node's value. On a
/// rank's block it is the contribution of that block's nodes, and those of all ranks add up to the
/// value.
double interpolate(const Grid& grid, const Field& u, const Position& position);

/// The position at which interpolating values on the cells of `box` gives the value of the cell
/// that holds `position`, or on an edge the mean of the cells that share it.
Position in_cell(const Grid& box, Position position);

}  // namespace hjsolve
