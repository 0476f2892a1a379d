#include "hjsolve/time/tridiagonal.h"

#include <algorithm>

#include "hjsolve/base/extent.h"

namespace hjsolve {
namespace {

// Solutions decay exponentially away from their sources, and arithmetic on subnormal numbers is
// slow. So this much is added to each scaled right side, and what comes of it is dropped again.
constexpr double lift = 1e-100;
constexpr double negligible = 1e-80;

}  // namespace

ModuleFunction<Dgtsv> dgtsv{Module::DealII, "an implicit step"};

// The last unknown is eliminated by hand, which takes the corners out of LAPACK's system.
bool TridiagonalSolver::solve(const Tridiagonal& matrix, double step, std::vector<double>& b) {
  const Interval range = extent(b.data(), b.size());
  const double scale = std::max(-range.lower, range.upper);
  if (!std::isnormal(scale)) return scale < infinity;
  const std::size_t last = b.size() - 1;
  for (auto* band : {&factors_.lower, &factors_.diagonal, &factors_.upper}) band->resize(last);
  sides_.resize(2 * last);
  double* const particular = sides_.data();
  double* const response = particular + last;
  const double inverse = 1 / scale;
  for (std::size_t i = 0; i < last; ++i) {
    factors_.lower[i] = -step * matrix.lower[i];
    factors_.diagonal[i] = 1 - step * matrix.diagonal[i];
    factors_.upper[i] = -step * matrix.upper[i];
    particular[i] = inverse * b[i] + lift;
    response[i] = lift;
  }
  response[0] += step * matrix.lower[0];
  response[last - 1] += step * matrix.upper[last - 1];
  const auto rows = static_cast<int>(last);
  const int sides = 2;
  int status = 0;
  dgtsv(&rows, &sides, &factors_.lower[1], factors_.diagonal.data(), factors_.upper.data(),
        particular, &rows, &status);
  if (status != 0) return false;
  const auto coupled = [&](const double* x) {
    return step * (matrix.lower[last] * x[last - 1] + matrix.upper[last] * x[0]);
  };
  const double at_last = (inverse * b[last] + coupled(particular)) /
                         (1 - step * matrix.diagonal[last] - coupled(response));
  for (std::size_t i = 0; i <= last; ++i) {
    const double x = i < last ? particular[i] + at_last * response[i] : at_last;
    b[i] = std::abs(x) < negligible ? 0 : scale * x;
  }
  return is_finite(extent(b.data(), b.size()));
}

}  // namespace hjsolve
