// A Cartesian grid in 1 to 6 dimensions. Nodes are numbered with the first axis running fastest.
// A rank holds a block of it: a window along each axis, from which its places and nodes count.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "hjsolve/base/numbering.h"
#include "hjsolve/base/types.h"

namespace hjsolve {

/// Stencils reach at most this many nodes to each side, and an axis has at least as many cells.
inline constexpr int max_radius = 3;

struct Axis {
  double lower = 0;
  double upper = 1;
  /// An axis with 0 cells has the single node `lower`.
  std::size_t cells = 1;
  bool periodic = false;

  /// The window is the `held` nodes from `first` on. It is all of the axis if `held` is 0.
  std::size_t first = 0;
  std::size_t held = 0;

  /// The upper end of a periodic axis is no node of its own.
  [[nodiscard]] std::size_t all_nodes() const { return periodic ? cells : cells + 1; }
  [[nodiscard]] bool is_cut() const { return held > 0; }
  [[nodiscard]] std::size_t nodes() const { return is_cut() ? held : all_nodes(); }
  [[nodiscard]] bool has_end(bool upper_end) const {
    return upper_end ? first + nodes() == all_nodes() : first == 0;
  }
  [[nodiscard]] std::size_t whole_place(std::size_t place) const {
    return first + place < all_nodes() ? first + place : first + place - all_nodes();
  }
  /// The place in the window of a place in the whole axis, if the window has it.
  [[nodiscard]] std::optional<std::size_t> find(std::size_t whole_place) const {
    const std::size_t place = whole_place + (whole_place < first ? all_nodes() : 0) - first;
    return place < nodes() ? std::optional(place) : std::nullopt;
  }
  [[nodiscard]] double length() const { return upper - lower; }
  [[nodiscard]] double spacing() const { return length() / static_cast<double>(cells); }
  [[nodiscard]] double coordinate(std::size_t place) const;
};

/// One end of one axis.
struct Side {
  int axis = 0;
  bool upper = false;
};

/// "x", "y", "z" in up to three dimensions, and "x1" to "x6" in more.
std::string axis_name(int axis, int dimension);

/// The axis with this name, which may be of either kind: "y" and "x2" are the same.
std::optional<int> find_axis(const std::string& name, int dimension);

class RankLattice;

class Grid {
 public:
  explicit Grid(std::vector<Axis> axes, std::shared_ptr<const RankLattice> lattice = nullptr);

  [[nodiscard]] int dimension() const { return static_cast<int>(axes_.size()); }
  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  const Axis& operator[](int axis) const { return axes_[axis]; }
  [[nodiscard]] std::size_t nodes() const { return strides_.back(); }
  /// The distance in the numbering between neighbours along `axis`, up to `dimension()`.
  [[nodiscard]] std::size_t stride(int axis) const { return strides_[axis]; }
  [[nodiscard]] std::size_t place(std::size_t node, int axis) const {
    return node / strides_[axis] % axes_[axis].nodes();
  }
  /// Calls `body(begin, end, place)` for each stretch of the nodes first + begin, ..., first + end
  /// - 1 that have one place along `axis`, up to end = count.
  template <typename Body>
  void for_places(std::size_t first, std::size_t count, int axis, const Body& body) const {
    const std::size_t nodes = axes_[axis].nodes();
    std::size_t along = place(first, axis);
    for (std::size_t begin = 0, end = strides_[axis] - first % strides_[axis]; begin < count;
         begin = end, end += strides_[axis]) {
      body(begin, std::min(end, count), along);
      if (++along == nodes) along = 0;
    }
  }
  [[nodiscard]] Position position(std::size_t node) const;
  /// The whole grid that this one is a block of.
  [[nodiscard]] Grid whole() const;
  /// A node's number in the whole grid, and back.
  [[nodiscard]] std::size_t number(std::size_t node) const;
  [[nodiscard]] std::optional<std::size_t> find(std::size_t number) const;
  [[nodiscard]] Numbering numbering() const;
  [[nodiscard]] bool has_side(Side side) const { return axes_[side.axis].has_end(side.upper); }
  /// The arrangement of the ranks. Only a block with an axis that is cut has one.
  [[nodiscard]] const RankLattice& lattice() const { return *lattice_; }

  /// The node's weight in the trapezoidal rule, in units of a cell's volume.
  [[nodiscard]] double weight(std::size_t node) const;
  /// The box of the whole grid.
  [[nodiscard]] Box bounds() const;
  /// The most cells along any axis.
  [[nodiscard]] double resolution() const;

  /// The grid with one node along `axis`, at `coordinate`.
  [[nodiscard]] Grid section(int axis, double coordinate) const;
  /// The grid whose nodes are the centres of this grid's cells. This grid must be whole.
  [[nodiscard]] Grid centres() const;
  [[nodiscard]] Grid face(Side side) const;
  /// The number in this grid of a node of `face(side)`.
  [[nodiscard]] std::size_t from_face(Side side, std::size_t node) const;
  /// The name of a side: "xmin", "x4max" and so on.
  [[nodiscard]] std::string name(Side side) const;

  /// A sample of the whole grid, which is the same on all ranks.
  [[nodiscard]] Coordinates sample_points(std::size_t count) const;
  /// All nodes if there are at most `count`, and otherwise that many, spread at random.
  [[nodiscard]] std::vector<std::size_t> sample(std::size_t count) const;
  [[nodiscard]] Coordinates coordinates(const std::vector<std::size_t>& nodes) const;

 private:
  std::vector<Axis> axes_;
  std::vector<std::size_t> strides_;
  std::shared_ptr<const RankLattice> lattice_;
};

}  // namespace hjsolve
