// tr(A D^2 u) along the axes that A couples, as the second differences of selling.h. An arm that
// would cross a Dirichlet side ends on it, at the value between the side's nodes (Shortley and
// Weller, 1938). So no weight is negative there either.
#pragma once

#include <vector>
#include "hjsolve/problem/diffusion.h"
#include "hjsolve/schemes/central_upwind/selling.h"
#include "hjsolve/spaces/grid/padded_field.h"

namespace hjsolve::central_upwind {

class CoupledDiffusion {
 public:
  /// How many nodes an arm may span. It grows like the root of the cells across, so the scheme
  /// converges even if A is singular.
  static int reach(const Grid& grid, const Diffusion& diffusion);

  /// The grid and the field, whose margins are that reach, must outlive this object.
  CoupledDiffusion(const Grid& grid, const Closures& closures, const Diffusion& diffusion,
                   const PaddedField& padded);

  /// Adds the term, and how fast it falls with the node's own value, at the nodes of a block.
  /// `entries` are those of the diffusion at these nodes. Safe to call from several threads.
  void add(std::size_t first, std::size_t count, const Block* entries, double* rates,
           double* stiffness) const;

 private:
  /// How many cells lie between a node and the Dirichlet side below and above it, up to the reach.
  using Room = std::array<std::array<int, 2>, 3>;
  struct Arm {
    /// The share of the offset that lies inside, and u at its end less u at the node.
    double length;
    double rise;
  };
  /// An entry of the diffusion, its place in the matrix of the coupled axes, and 1 / (dx_i dx_j).
  struct Coupling {
    std::size_t entry;
    int row;
    int column;
    double scale;
  };

  [[nodiscard]] Room room_at(std::size_t node) const;
  [[nodiscard]] Arm arm(const double* u, const Selling::Offset& offset, int sign,
                        const Room& room) const;

  const Grid& grid_;
  const PaddedField& padded_;
  std::vector<int> axes_;
  int reach_;
  std::array<std::ptrdiff_t, 3> strides_{};
  std::array<std::array<bool, 2>, 3> is_prescribed_{};
  std::vector<Coupling> couplings_;
};

}  // namespace hjsolve::central_upwind
