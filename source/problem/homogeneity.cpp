#include "hjsolve/problem/homogeneity.h"

#include <algorithm>
#include <random>

#include "hjsolve/problem/hamiltonian.h"

namespace hjsolve {
namespace {

// H at each point, for `scale` times a random gradient that is the same in each call.
std::vector<double> random_values(const Problem& problem, const Coordinates& points, double scale) {
  Hamiltonian hamiltonian(problem.hamiltonian, points);
  hamiltonian.set_time(problem.end_time / pi);
  std::mt19937_64 random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): all ranks must agree.
  std::array<Block, max_dimension> slopes;
  BlockVectors gradient{};
  for (std::size_t k = 0; k < points.size(); ++k) {
    for (double& slope : slopes[k])
      slope = scale * std::uniform_real_distribution(-1.0, 1.0)(random);
    gradient[k] = slopes[k].data();
  }
  Block values;
  double* const output = values.data();
  hamiltonian.evaluate(0, points.front().size(), gradient, &output);
  return {output, output + points.front().size()};
}

}  // namespace

// Scaling by a power of two is exact, so the comparison needs no more than rounding. The scales are
// far apart, since the units of p are not known.
bool is_homogeneous(const Problem& problem, const Coordinates& points) {
  if (problem.diffusion || problem.has_value_in_hamiltonian) return false;
  if (problem.control) return !problem.has_running_cost();
  const std::vector<double> plain = random_values(problem, points, 1);
  for (const double scale : {0x1p-40, 0x1p40}) {
    const std::vector<double> scaled = random_values(problem, points, scale);
    for (std::size_t j = 0; j < plain.size(); ++j) {
      if (!(std::abs(scaled[j] / scale - plain[j]) <= 1e-9 * std::abs(plain[j]))) return false;
    }
  }
  return true;
}

bool can_spread(const Problem& problem, const Coordinates& points, double sign) {
  const std::vector<double> values = random_values(problem, points, 1);
  return std::any_of(values.begin(), values.end(), [&](double h) { return sign * h > 0; });
}

}  // namespace hjsolve
