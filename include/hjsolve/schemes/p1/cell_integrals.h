// The Hamiltonian's part of the P1 scheme in scheme.h. The gradient of u is constant in a cell T,
// and H is taken at the centroid x_T, so for each shape function phi_i of the cell
//
//   integral over T of H phi_i = |T| / (d + 1) H(x_T, t, u(x_T), grad u on T).
#pragma once

#include <optional>

#include <vector>

#include "hjsolve/problem/hamiltonian.h"
#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve::p1 {

/// Throws the RunError that says where the Hamiltonian, or the gradient itself, is not finite.
[[noreturn]] void fail_not_finite(const Formula& hamiltonian, const Point& position, double time,
                                  const Point& gradient);

/// u at the centroids of the cells begin, ..., end - 1.
void centroid_values(const SimplexSpace& space, const Field& u, std::size_t begin, std::size_t end,
                     Block& values);

class CellIntegrals {
 public:
  CellIntegrals(const SimplexSpace& space, const Formula& hamiltonian);

  /// Computes the integrals, and returns the range of the gradients of `u` on all ranks. Throws
  /// RunError if a value is not finite.
  Box compute(const Field& u, double time);
  /// Like `compute`, but returns nothing, on all ranks, if a value is not finite on any.
  std::optional<Box> try_compute(const Field& u, double time);

  /// The integral of H phi_i over each cell, and a 0 after the last.
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

  /// dH/du in each cell; empty if H does not depend on u.
  [[nodiscard]] const std::vector<double>& reactions() const { return reactions_; }

  /// Makes each later computation record the largest component of each cell's gradient.
  void record_sizes() { sizes_.resize(space_.cells()); }
  [[nodiscard]] const std::vector<float>& sizes() const { return sizes_; }

 private:
  /// Returns the range of this rank's gradients, which is infinite if a value is not finite.
  Box compute_own(const Field& u, double time);

  const SimplexSpace& space_;
  Formula formula_;
  Hamiltonian hamiltonian_;
  std::vector<double> values_;
  std::vector<float> sizes_;
  std::optional<Hamiltonian> slope_in_value_;
  std::vector<double> reactions_;
  std::vector<Box> block_ranges_;
};

}  // namespace hjsolve::p1
