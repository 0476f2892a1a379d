// The nodes around a node, ring by ring, in coordinates in which its neighbours lie about a unit
// sphere. So a fit is as well conditioned on stretched cells as on even ones. On a surface the
// coordinates are those of the projection onto the node's tangent plane.
#pragma once

#include <vector>

#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve::p1 {

/// Another node, and the vector to it. That goes the short way across a periodic side.
struct Offset {
  Index node;
  Point vector;
};

/// A linear map from vectors to the coordinates of a stencil, by its rows.
struct Chart {
  [[nodiscard]] Point operator()(const Point& vector) const {
    return {dot(rows[0], vector), dot(rows[1], vector), dot(rows[2], vector)};
  }

  std::array<Point, 3> rows{};
};

class Stencils {
 public:
  /// The space must outlive this object.
  explicit Stencils(const SimplexSpace& space);

  /// The neighbours of a node that the rank holds with all of its cells, in the order of the whole
  /// mesh.
  [[nodiscard]] const std::vector<Offset>& neighbours(Index node) const {
    return neighbours_[node];
  }

  /// Whether a surface has no tangent plane at the node.
  [[nodiscard]] bool is_on_crease(Index node) const {
    return !normals_.empty() && normals_[node] == Point{};
  }

  /// Sets `found` to the nodes that are at most `rings` edges away. No path crosses a crease.
  void collect(Index node, int rings, std::vector<Offset>& found) const;

  /// Of a node that is on no crease.
  [[nodiscard]] Chart chart(Index node) const;

 private:
  const SimplexSpace& space_;
  std::vector<std::vector<Offset>> neighbours_;
  /// Of unit length, or 0 on a crease. Only a surface has them.
  std::vector<Point> normals_;
};

}  // namespace hjsolve::p1
