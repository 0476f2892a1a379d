// H, and if asked dH/dp, on blocks of a fixed set of points.
#pragma once

#include <array>

#include "hjsolve/formula/program.h"
#include "hjsolve/problem/formula.h"

namespace hjsolve {

/// A vector at each point of a block: one array per axis.
using BlockVectors = std::array<const double*, max_dimension>;

/// dH/du.
formula::Expr slope_in_value(formula::Expr hamiltonian);

class Hamiltonian {
 public:
  /// The last has dH/du after the slopes.
  enum class Outputs { Value, ValueAndSlopes, AllDerivatives };

  Hamiltonian(const Formula& formula, const Coordinates& points, Outputs outputs = Outputs::Value);

  void set_time(double time);
  /// Announces evaluations at this many more points, for which it may compile H.
  void expect(std::size_t points) { program_.expect(points); }

  /// At points first, ..., first + count - 1, writes H to `outputs[0]` and, if slopes were asked
  /// for, dH/dp along each axis to `outputs[1 + axis]`. `values` are those of u, if H holds
  /// it. Safe to call from several threads.
  void evaluate(std::size_t first, std::size_t count, const BlockVectors& gradient,
                double* const* outputs, const double* values = nullptr) const;

 private:
  formula::Program program_;
  formula::Program::Uniforms uniforms_;
};

}  // namespace hjsolve
