// Bounds on an expression over a box and an interval of time, by interval arithmetic.
#pragma once

#include "hjsolve/formula/program.h"
#include "hjsolve/problem/formula.h"

namespace hjsolve {

class FormulaRange {
 public:
  /// The gradient, if the expression has one, runs through `gradients` along each axis.
  explicit FormulaRange(formula::Expr expression, Interval gradients = {});

  /// For the times from 0 to `time`. The box may be unbounded. It is cut into at most `pieces`
  /// pieces, which tightens the bounds, and that number is at most `block_size`. `values` are those
  /// of u. Its second derivatives are 0.
  [[nodiscard]] Interval over(const Box& box, double time, std::size_t pieces = block_size,
                              Interval values = {}) const;

 private:
  /// The axes that the expression depends on, with t as the axis `max_dimension`.
  std::vector<int> axes_;
  formula::Program program_;
  formula::Program::Uniforms uniforms_;
};

inline Interval hull(const Interval& a, const Interval& b) {
  return {std::fmin(a.lower, b.lower), std::fmax(a.upper, b.upper)};
}

}  // namespace hjsolve
