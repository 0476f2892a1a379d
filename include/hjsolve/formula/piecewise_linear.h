// Recognises an affine function of some variables plus multiples of the sizes of others:
//
//   c(v) + w_1 |a_1(v)| + w_2 |a_2(v)| + ...
//
// The Hamiltonian of dynamics that are affine in controls from intervals has this form.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "hjsolve/formula/curvature.h"

namespace hjsolve::formula {

/// The coefficients depend on the other variables only.
struct Affine {
  Expr constant;
  /// By variable. None is the constant 0.
  std::map<int, Expr> slopes{};
};

struct PiecewiseLinear {
  struct Kink {
    Expr weight;
    Affine inner;
  };

  Affine smooth;
  /// No two have the same inner function, or opposite ones.
  std::vector<Kink> kinks{};

  /// What the weights that are constants prove.
  [[nodiscard]] Curvature curvature() const;
};

std::optional<PiecewiseLinear> as_piecewise_linear(Expr expression, VariableSet chosen);

}  // namespace hjsolve::formula
