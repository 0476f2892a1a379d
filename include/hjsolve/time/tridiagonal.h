// A tridiagonal matrix, perhaps cyclic, and the linear system of an implicit step with it.
#pragma once

#include <cstddef>
#include <vector>

#include "hjsolve/base/modules.h"

namespace hjsolve {

/// Row i has lower[i], diagonal[i] and upper[i]. The first of `lower` and the last of `upper` are
/// the corners, which are 0 unless the matrix is cyclic. It has at least three rows.
struct Tridiagonal {
  std::vector<double> lower;
  std::vector<double> diagonal;
  std::vector<double> upper;
};

/// Solves with LAPACK, in time and memory that are linear in the size.
class TridiagonalSolver {
 public:
  /// Replaces `b` by the x with (I - step * matrix) x = b. Returns whether it found one.
  bool solve(const Tridiagonal& matrix, double step, std::vector<double>& b);

 private:
  Tridiagonal factors_;
  std::vector<double> sides_;
};

/// LAPACK's routine, which comes with deal.II.
using Dgtsv = void(const int* rows, const int* sides, double* lower, double* diagonal,
                   double* upper, double* b, const int* stride, int* status);
extern ModuleFunction<Dgtsv> dgtsv;

}  // namespace hjsolve
