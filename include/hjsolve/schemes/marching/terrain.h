// What fast marching needs to know of each node of a whole grid.
#pragma once

#include <vector>

#include "hjsolve/spaces/grid/links.h"

namespace hjsolve::marching {

inline constexpr int most_axes = 4;

struct Terrain {
  /// A node's links are closed where they would leave the box, too. These marks stand beside them.
  static constexpr ClosedLinks rough = 1U << (2 * most_axes);
  /// An interface is a jump along one link in a medium that is smooth on both sides. It is taken to
  /// lie midway. Both ends get the first mark, and the lower one the second too.
  static constexpr ClosedLinks at_interface = rough << 1;
  static constexpr ClosedLinks interface_above(int axis) { return at_interface << (1 + axis); }
  static constexpr ClosedLinks uneven = rough | at_interface;

  /// `at_centres` may be empty, and so may `closed` if there is no barrier. The order is 1 or 2.
  Terrain(Grid whole, std::vector<double> at_nodes, std::vector<double> at_centres,
          std::vector<ClosedLinks> closed, int order);

  /// Whether an axis is periodic.
  [[nodiscard]] bool wraps() const;

  Grid grid;
  /// The length of a link along each axis, in a medium that is isotropic.
  std::array<double, most_axes> spacing{};
  /// The time to go a unit of that length. It is 0 or more, and may be infinite.
  std::vector<double> slowness;
  /// For a medium that may jump: the same at the centre of each cell, by its lowest corner. Rough
  /// nodes then take these, so that an interface along the links costs no accuracy. Any jump is
  /// then rough.
  std::vector<double> cell_slowness;
  /// At order 1 every node is rough, unless the terrain is plain.
  std::vector<ClosedLinks> marks;
  /// Whether the order is 1, and the cells have no slowness of their own.
  bool is_plain;
};

/// Closes the links that would leave the box.
void close_sides(const Grid& grid, std::vector<ClosedLinks>& marks);

}  // namespace hjsolve::marching
