// The normal equations of one node's fit, factored by Cholesky's method. The monomials are in the
// order of their degrees, so the factor for a lower degree is a leading block of that for a higher.
#pragma once

#include "hjsolve/schemes/p1/fits/monomials.h"
#include "hjsolve/schemes/p1/fits/stencils.h"

namespace hjsolve::p1 {

template <int dim>
class NormalEquations {
 public:
  NormalEquations(const std::vector<Offset>& stencil, const Chart& chart);

  /// The highest degree that the stencil determines well.
  [[nodiscard]] int degree() const { return degree_; }
  /// Row by row, with the inverse on the diagonal, and 0 in the rows of higher degrees.
  [[nodiscard]] const std::array<double, triangle_size(dim)>& factor() const { return factor_; }
  /// Fits the stencil's own vectors, and returns their derivatives along the chart's coordinates.
  [[nodiscard]] std::array<Point, dim> tangents(const std::vector<Offset>& stencil,
                                                const Chart& chart) const;

 private:
  std::array<double, triangle_size(dim)> factor_{};
  int degree_ = 0;
};

}  // namespace hjsolve::p1
