// Selling's decomposition of a positive semi-definite matrix in two or three dimensions,
//
//   A = sum_j w_j e_j e_j^T,   w_j >= 0,
//
// with whole vectors e_j. It makes tr(A D^2 u) a sum of second differences with weights that are
// not negative, and so monotone (Fehrenbach and Mirebeau, 2014).
#pragma once

#include <array>

namespace hjsolve::central_upwind {

struct Selling {
  using Offset = std::array<int, 3>;
  using Matrix = std::array<std::array<double, 3>, 3>;

  /// No component of an offset exceeds `reach`. Where A needs longer ones, as a singular A with an
  /// irrational null space does, A is blended with a multiple of the identity, by a share between
  /// 1 / reach^4 and 1 / reach^2 or so.
  Selling(const Matrix& a, int dimension, int reach);

  int terms;
  std::array<double, 6> weights{};
  std::array<Offset, 6> offsets{};
};

}  // namespace hjsolve::central_upwind
