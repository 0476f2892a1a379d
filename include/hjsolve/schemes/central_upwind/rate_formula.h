// A whole scheme at one node, as expressions: reconstruction, speeds, flux and filter.
//
// The rate is -H_num of numerical_flux.h. A filtered scheme keeps the rate L_high of WENO5 near the
// rate L of the monotone first-order scheme with global speeds:
//
//   du/dt = clamp(L_high, L - B, L + B).
//
// The bound B vanishes like sqrt(dx), so the two schemes converge to the same solution.
#pragma once

#include <functional>

#include "hjsolve/schemes/central_upwind/global_speeds.h"
#include "hjsolve/schemes/central_upwind/godunov.h"
#include "hjsolve/spaces/grid/grid_program.h"

namespace hjsolve::central_upwind {

struct RateFormula {
  Expr rate;
  /// The sum over the axes of speed over spacing, which times the step is the CFL number. It is not
  /// finite where the rate is not, so that one test finds both faults.
  Expr crossings;
  /// A bound on how fast the rate falls with the node's own value, if the method is monotone. A
  /// filtered method gives the bound of its monotone base.
  Expr reaction;
  /// The size of dH/du.
  Expr growth{};
};

/// What a rate is made of, beside the options.
struct RateParts {
  Expr hamiltonian;
  const Stencil& stencil;
  const GlobalSpeeds& global;
  /// Is needed by Godunov's flux alone.
  const std::optional<Godunov>& godunov;
  /// Whether the speeds come from samples and not from bounds.
  bool sampled = false;
  /// Changes the reconstructed slopes, if it is set.
  std::function<SlopeBox(SlopeBox)> adjust{};
  /// A diffusion along each axis that the scheme has beside H, if any. A first-order rate then adds
  /// only the dissipation that this leaves to be added.
  std::vector<Expr> diffusion{};
};

RateFormula rate_formula(const RateParts& parts, const Options& options);

}  // namespace hjsolve::central_upwind
