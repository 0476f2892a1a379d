// The Lax-Friedrichs flux and its linearisations, as formulas in a face's two values l and r:
//
//   F = (f(l) + f(r) - alpha (r - l)) / 2,
//   dF/dl = (f'(l) + alpha) / 2,   dF/dr = (f'(r) - alpha) / 2,
//
// and the difference quotient (f(r) - f(l)) / (r - l), which is f'(l) where r = l. F is (5.3.6) of
// the nonstandard chapter (docs/bibliography.md).
#pragma once

#include "hjsolve/formula/program.h"
#include "hjsolve/problem/formula.h"

namespace hjsolve::conservation_law {

class FaceFormulas {
 public:
  enum Output { Flux, Derivatives, Quotient };

  struct State {
    double time = 0;
    double alpha = 0;
    /// Up to `reach` beyond this range, f is continued linearly.
    Interval range;
    double reach = 0;
  };

  FaceFormulas(const Formula& flux, const std::vector<double>& faces);

  /// Writes, at the first `count` faces: the flux; or its derivatives by the left and by the right
  /// value; or the difference quotient of f, within alpha.
  void evaluate(Output output, const State& state, std::size_t count, const double* left,
                const double* right, std::array<double*, 2> results);

 private:
  std::vector<formula::Program> programs_;
  formula::Program::Uniforms uniforms_;
};

}  // namespace hjsolve::conservation_law
