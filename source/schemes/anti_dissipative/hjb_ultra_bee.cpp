#include "hjsolve/schemes/anti_dissipative/hjb_ultra_bee.h"

#include "hjsolve/formula/substitute.h"

namespace hjsolve::anti_dissipative {
namespace {

// Values this close count as equal: the paper's exact comparisons fail in floating point.
double equality_tolerance(double size) { return 1e-12 * std::max(size, 1e-200); }

// H is the greater of f_m p and f_M p, so the least velocity f_m is -H(-1), and the greatest f_M is
// H(1).
Formula extreme_velocity(const Formula& hamiltonian, double sign) {
  const Expr h = hamiltonian.expression();
  const Expr value =
      formula::substitute({h}, {{h.graph->variable(variable::gradient).id, h.number(sign)}})
          .front();
  return hamiltonian.with(sign * value, hamiltonian.text());
}

// A system with a single control, which is 0 for the least velocity and 1 for the greatest.
ControlSystem two_velocities(const Formula& hamiltonian) {
  const Expr h = hamiltonian.expression();
  const Expr velocity =
      select(h.graph->variable(variable::control), extreme_velocity(hamiltonian, 1).expression(),
             extreme_velocity(hamiltonian, -1).expression());
  return {{hamiltonian.with(-velocity, hamiltonian.text())},
          hamiltonian.with(h.number(0), "0"),
          {},
          {},
          {}};
}

// Whether the velocities at t = 0 meet the hypotheses of Bokanowski, Megdich and Zidani (2007).
// Both must increase with x (H3), and either keep their signs (H2) or be equal (H5c). For Algorithm
// 3 it is also enough that they stay well apart (H5a), or that f_m <= 0 <= f_M (H5b).
bool meets_hypotheses(const Grid& centres, const Formula& hamiltonian, int algorithm) {
  std::array<std::vector<double>, 2> f;
  for (const int k : {0, 1}) {
    GridSampler(extreme_velocity(hamiltonian, 2 * k - 1), centres)
        .at(0, [&](std::size_t /*first*/, std::size_t count, const double* values) {
          f[k].insert(f[k].end(), values, values + count);
        });
  }
  bool increasing = true;
  bool one_sign = true;
  bool opposed = true;
  double least_gap = infinity;
  double largest_change = 0;
  for (std::size_t j = 0; j < f[0].size(); ++j) {
    opposed = opposed && f[0][j] <= 0 && f[1][j] >= 0;
    least_gap = std::min(least_gap, f[1][j] - f[0][j]);
    for (const std::vector<double>& velocity : f) {
      const double change = velocity[j] - velocity[j > 0 ? j - 1 : 0];
      increasing = increasing && change >= 0;
      one_sign =
          one_sign && velocity[j] * velocity.front() >= 0 && velocity[j] * velocity.back() >= 0;
      largest_change = std::max(largest_change, std::abs(change));
    }
  }
  if (increasing && (one_sign || f[0] == f[1])) return true;
  return algorithm == 3 && (opposed || least_gap > 2 * largest_change);
}

}  // namespace

HjbUltraBee::HjbUltraBee(const Grid& box, const Grid& cells, const Problem& problem, int algorithm,
                         double size)
    : Bee(box, cells, two_velocities(problem.hamiltonian), {{0}, {1}}, problem.boundary,
          {0, equality_tolerance(size)}),
      algorithm_(algorithm),
      tolerance_(equality_tolerance(size)),
      has_proof_(meets_hypotheses(points_, problem.hamiltonian, algorithm)) {}

void HjbUltraBee::pad(const Field& u, PaddedLine& line) const {
  constexpr std::ptrdiff_t margin = PaddedLine::margin;
  const auto cells = static_cast<std::ptrdiff_t>(u.owned());
  line.values.resize(cells + 2 * margin);
  std::copy_n(u.data(), cells, line.values.begin() + margin);
  for (std::ptrdiff_t k = 0; k < margin; ++k) {
    line.values[margin - 1 - k] = points_[0].periodic ? u[cells - 1 - k % cells] : u[0];
    line.values[margin + cells + k] = points_[0].periodic ? u[k % cells] : u[cells - 1];
  }
}

bool HjbUltraBee::advance(Field& u, double time, double step, bool insist) {
  if (!Bee::advance(u, time, step, insist)) return false;
  if (algorithm_ == 1) return true;
  pad(previous(), before_);
  pad(u, after_);
  truncate(before_, after_, tolerance_, merged_);
  if (algorithm_ == 3) {
    std::swap(after_, merged_);
    predict(before_, after_, tolerance_, merged_);
  }
  std::copy_n(merged_.values.begin() + PaddedLine::margin, u.owned(), u.data());
  return true;
}

void HjbUltraBee::report(Report& report) const {
  if (has_proof_) return;
  report.warnings.add(
      "unproved-hypotheses",
      "the velocities are outside the hypotheses under which hjb-ultra-bee is proved to converge: "
      "two jumps may close in on each other, and what lies between them is lost once it is "
      "narrower than three cells. Compare with a finer grid, or with Scheme/Name = ultra-bee.");
}

}  // namespace hjsolve::anti_dissipative
