// The neighbours of a block of nodes along an axis. Those beyond the box are made as they are
// needed, and those of other ranks are kept here, so that a field stores none.
#pragma once

#include <array>
#include <type_traits>

#include "hjsolve/base/rank_lattice.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve {

/// How the values go on beyond a side.
enum class Closure {
  Periodic,
  /// The values are mirrored in the side.
  Wall,
  /// The values go on along a straight line.
  Open,
  /// The values go on as steeply as for `Open`, but lead away from 0.
  AwayFromZero,
  /// The values go on along a polynomial of degree four where they are smooth, and with a limited
  /// slope elsewhere. Degree five is unstable.
  Dirichlet,
  /// The values go on as for `Open`, and the scheme lets no wave in.
  Confined
};

/// The closures of the lower and the upper side of each axis.
using Closures = std::vector<std::array<Closure, 2>>;

/// A value for each node of the lower and the upper face of each axis.
using SideValues = std::array<std::array<std::vector<double>, 2>, max_dimension>;

struct alignas(64) SingleBlock : std::array<float, block_size> {};

template <typename Value>
using BlockOf = std::conditional_t<std::is_same_v<Value, float>, SingleBlock, Block>;

class Stencil {
 public:
  /// `grid` and `given` must outlive it. With `given`, the nodes are the centres of cells: beyond a
  /// Dirichlet side the values are those given, and beyond the others those of the last cell.
  Stencil(const Grid& grid, Closures closures, const SideValues* given = nullptr)
      : grid_(grid), closures_(std::move(closures)), given_(given) {}

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] Closure closure(Side side) const { return closures_[side.axis][side.upper]; }
  [[nodiscard]] std::vector<Side> open_sides() const;

  /// Fetches the layers that other ranks hold, along one axis or all. Every rank must call it
  /// before it gathers from new values.
  void exchange(const double* u, int radius, int axis) const;
  void exchange(const double* u, int radius) const;

  /// The most values that an exchange along all axes has fetched.
  [[nodiscard]] std::size_t halo() const;

  /// Points `rows[max_radius + j]`, for |j| <= `radius`, at the values j places along `axis` from
  /// the nodes first, ..., first + count - 1. They may lie in `scratch`. Floats must be the
  /// rounded values of what was exchanged.
  template <typename Value>
  void gather(const Value* u, std::size_t first, std::size_t count, int axis, int radius,
              std::array<BlockOf<Value>, 2 * max_radius + 1>& scratch, const Value** rows) const;

 private:
  [[nodiscard]] bool is_cut(Side side) const;
  template <typename Value>
  void fill_beyond(const Value* u, std::size_t first, std::size_t count, std::size_t origin,
                   int axis, int offset, Value* row) const;

  const Grid& grid_;
  Closures closures_;
  const SideValues* given_;
  /// The values from other ranks, layer after layer by their distance from the cut.
  mutable SideValues received_;
  mutable std::array<std::vector<double>, 2> sent_;
  mutable std::array<std::vector<RankLattice::Transfer>, 2> transfers_;
};

}  // namespace hjsolve
