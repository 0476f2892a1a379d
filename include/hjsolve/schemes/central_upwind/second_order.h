// The terms of second order on a grid, by central differences.
//
// Diffusion along an axis that A couples to no other is a second difference, and
// coupled_diffusion.h has the rest. The curvature term is b (tr Q - tr(N Q) / tr N), where Q is the
// Hessian and N = p p^T + c sum_k dx_k^2 (Q e_k) (Q e_k)^T stands for the mean of grad u grad u^T
// around the node. So where the gradient vanishes, a ridge stays and a round well shrinks.
#pragma once

#include <optional>
#include <vector>
#include "hjsolve/problem/problem.h"
#include "hjsolve/schemes/central_upwind/coupled_diffusion.h"
#include "hjsolve/spaces/grid/grid_program.h"
#include "hjsolve/spaces/grid/padded_field.h"

namespace hjsolve::central_upwind {

class SecondOrder {
 public:
  /// The second derivatives at the nodes of a block, from `variable::hessian` on.
  using Hessians = std::array<Block, ProblemSlots::hessian_entries>;

  /// Both are per unit of time, over the nodes of a block.
  struct Strength {
    /// The most by which the terms fall with a node's own value.
    double stiffness = 0;
    /// A lower bound on the diffusion in every direction, in cells squared.
    double least = infinity;
  };

  /// The grid and the problem must outlive it.
  SecondOrder(const Grid& grid, const Problem& problem);

  /// Takes the state of a sweep. All ranks must call it.
  void prepare(const Field& u, double time);

  // These two are safe to call from several threads.

  /// Writes the second derivatives that H holds, if the diffusion depends on the controls.
  void write_hessians(std::size_t first, std::size_t count, Hessians& hessians) const;

  /// Adds the terms to the rates. Of a diffusion that H holds, it adds only the change from central
  /// differences to the monotone ones, at the optimal controls.
  Strength add(std::size_t first, std::size_t count, const Hessians& hessians, double* rates) const;

 private:
  void write_slopes(std::size_t first, std::size_t count, int axis, double* slopes) const;
  void write_bends(std::size_t first, std::size_t count, int row, int column, double* bends) const;
  double add_diffusion(const Diffusion& diffusion, std::size_t first, std::size_t count,
                       const Block* entries, const Hessians& hessians, double* rates,
                       double* stiffness) const;
  void add_curvature(std::size_t first, std::size_t count, const Block& b, double* rates,
                     double* stiffness) const;

  const Grid& grid_;
  const Problem& problem_;
  PaddedField padded_;
  /// The entries of A, and then b.
  GridProgram coefficients_;
  std::optional<CoupledDiffusion> coupled_;
};

}  // namespace hjsolve::central_upwind
