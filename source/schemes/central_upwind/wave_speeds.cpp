#include "hjsolve/schemes/central_upwind/wave_speeds.h"

#include <set>

#include "hjsolve/formula/derivative.h"
#include "hjsolve/formula/enclosure.h"
#include "hjsolve/formula/substitute.h"
#include "hjsolve/problem/formula.h"

namespace hjsolve::central_upwind {
namespace {

constexpr int inner_samples = 15;

WaveSpeeds greatest_at(Expr hamiltonian, const std::vector<std::vector<Expr>>& gradients,
                       bool finite_only) {
  const Expr zero = hamiltonian.number(0);
  WaveSpeeds speeds;
  for (std::size_t axis = 0; axis < gradients.front().size(); ++axis) {
    Expr speed = partial_speed(hamiltonian, static_cast<int>(axis));
    if (finite_only) speed = select(less(abs(speed), zero.number(infinity)), speed, zero);
    formula::Enclosure range{zero, zero};
    std::set<int> seen;
    for (const std::vector<Expr>& gradient : gradients) {
      const Expr value = at_gradient(speed, gradient);
      if (!seen.insert(value.id).second) continue;
      range = {min(range.lower, value), max(range.upper, value)};
    }
    speeds.push_back({range.upper, -range.lower});
  }
  return speeds;
}

}  // namespace

Expr at_gradient(Expr expression, const std::vector<Expr>& gradient) {
  formula::Replacements components;
  int number = variable::gradient;
  for (const Expr& component : gradient) {
    components.emplace(expression.graph->variable(number++).id, component);
  }
  return formula::substitute({expression}, components).front();
}

std::vector<Expr> corner(const SlopeBox& box, unsigned index) {
  std::vector<Expr> gradient;
  for (const OneSided& slopes : box) {
    gradient.push_back(index % 2 == 1 ? slopes.right : slopes.left);
    index /= 2;
  }
  return gradient;
}

Expr partial_speed(Expr hamiltonian, int axis) {
  return formula::derivative(hamiltonian, {{variable::gradient + axis, hamiltonian.number(1)}},
                             formula::Purpose::Values);
}

WaveSpeeds speeds_at_corners(Expr hamiltonian, const SlopeBox& box) {
  std::vector<std::vector<Expr>> corners(1U << box.size());
  for (unsigned index = 0; index < corners.size(); ++index) corners[index] = corner(box, index);
  return greatest_at(hamiltonian, corners, false);
}

WaveSpeeds speeds_over(Expr hamiltonian, const SlopeBox& box) {
  std::map<int, formula::Enclosure> ranges;
  int number = variable::gradient;
  for (const auto& [left, right] : box) ranges[number++] = {min(left, right), max(left, right)};
  const Expr zero = hamiltonian.number(0);
  WaveSpeeds speeds;
  for (const auto& entry : ranges) {
    const auto [lower, upper] = formula::enclose(
        formula::derivative(hamiltonian, {{entry.first, hamiltonian.number(1)}}), ranges);
    speeds.push_back({max(upper, zero), max(-lower, zero)});
  }
  return speeds;
}

WaveSpeeds sampled_speeds(Expr hamiltonian, const SlopeBox& box) {
  std::vector<std::vector<Expr>> points{corner(box, 0), corner(box, ~0U)};
  // Multiples of the roots of primes fill a cube evenly.
  constexpr std::array<double, max_dimension> primes{2, 3, 5, 7, 11, 13};
  for (int sample = 1; sample <= inner_samples; ++sample) {
    std::vector<Expr>& point = points.emplace_back();
    for (const auto& [left, right] : box) {
      point.push_back(left +
                      std::fmod(sample * std::sqrt(primes[point.size()]), 1) * (right - left));
    }
  }
  return greatest_at(hamiltonian, points, true);
}

}  // namespace hjsolve::central_upwind
