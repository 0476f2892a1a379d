// The upwind flux of an H that is piecewise linear in p, such as that of a game whose dynamics are
// affine in controls from intervals. With H = c(p) + sum_j w_j |a_j(p)|, each choice of signs s_j
// makes it an affine function f . p + g, which takes each slope from the side that f comes from:
//
//   H_num = ext over s_1 ... ext over s_m of (sum_k f_k (p_k- if f_k > 0, else p_k+) + g).
//
// ext is the maximum where w_j > 0, and the minimum elsewhere. Each affine function is monotone,
// so their extremum is, for all gradients. Kinks that share no axis are taken one after another.
#pragma once

#include <optional>

#include "hjsolve/formula/piecewise_linear.h"
#include "hjsolve/problem/formula.h"
#include "hjsolve/schemes/central_upwind/wave_speeds.h"

namespace hjsolve::central_upwind {

class UpwindFlux {
 public:
  /// Empty if H does not have that form, or if too many of its kinks share axes.
  static std::optional<UpwindFlux> of(formula::Expr hamiltonian, int dimension);

  [[nodiscard]] Expr numerical_hamiltonian(const SlopeBox& box) const;

  /// The largest size of dH/dp over all gradients, as both speeds of each axis.
  [[nodiscard]] WaveSpeeds speeds() const;

  /// dH/dp along each axis that no kink depends on. There the flux reads the left slope where that
  /// is positive, and else the right one.
  [[nodiscard]] Drifts drifts() const;

  [[nodiscard]] const formula::PiecewiseLinear& form() const { return form_; }

 private:
  using Kink = formula::PiecewiseLinear::Kink;

  /// Kinks that are linked by the components of p that they depend on.
  struct Group {
    formula::VariableSet components = 0;
    std::vector<Kink> kinks;
  };

  UpwindFlux(formula::PiecewiseLinear form, int dimension);

  [[nodiscard]] Expr drift(int axis) const;
  [[nodiscard]] Expr of_group(const Group& group, const SlopeBox& box) const;

  formula::PiecewiseLinear form_;
  int dimension_;
  /// Each axis is in one group.
  std::vector<Group> groups_;
};

}  // namespace hjsolve::central_upwind
