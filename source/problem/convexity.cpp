#include "hjsolve/problem/convexity.h"

#include <algorithm>
#include <random>
#include "hjsolve/formula/curvature.h"

namespace hjsolve {
namespace {

constexpr int chords = 128;
constexpr double rounding = 1e-9;

}  // namespace

formula::Curvature curvature_in_gradient(formula::Expr expression, const Box& domain,
                                         double end_time) {
  std::map<int, Interval> ranges{{variable::time, {0, end_time}}};
  for (int axis = 0; axis < max_dimension; ++axis) {
    ranges[variable::position + axis] = domain[axis];
    ranges[variable::gradient + axis] = {-infinity, infinity};
  }
  ranges[variable::value] = {-infinity, infinity};
  for (int k = 0; k < ProblemSlots::hessian_entries; ++k)
    ranges[variable::hessian + k] = {-infinity, infinity};
  const formula::VariableSet gradient = formula::variables(variable::gradient, max_dimension);
  return formula::curvature(expression, gradient, ranges);
}

bool is_convex(const Problem& problem, const Box& domain) {
  if (problem.control && problem.control->disturbances.empty()) return true;
  return curvature_in_gradient(problem.scheme_hamiltonian().expression(), domain, problem.end_time)
      .convex;
}

bool bends_one_way(const Formula& hamiltonian, const Box& domain, double end_time) {
  return curvature_in_gradient(hamiltonian.expression(), domain, end_time).one_way;
}

ConvexityProbe::ConvexityProbe(const Formula& hamiltonian, const Coordinates& points)
    : dimension_(hamiltonian.dimension()),
      points_(points.front().size()),
      hamiltonian_(hamiltonian, points) {}

bool ConvexityProbe::bends_both_ways(const Box& gradients, double time) {
  using Values = std::array<double, most_points>;
  hamiltonian_.set_time(time);
  std::mt19937 random;
  // For each point, the gradients at the two ends of a chord and at its middle.
  std::array<std::array<Values, max_dimension>, 3> p{};
  std::array<Values, 3> h{};
  std::array<Interval, most_points> bends{};
  for (int chord = 0; chord < chords; ++chord) {
    for (int axis = 0; axis < dimension_; ++axis) {
      for (std::size_t j = 0; j < points_; ++j) {
        for (const int end : {0, 1}) {
          p[end][axis][j] =
              gradients[axis].lower + gradients[axis].width() * std::ldexp(random(), -32);
        }
        p[2][axis][j] = (p[0][axis][j] + p[1][axis][j]) / 2;
      }
    }
    for (int k = 0; k < 3; ++k) {
      BlockVectors block{};
      for (int axis = 0; axis < dimension_; ++axis) block[axis] = p[k][axis].data();
      double* const output = h[k].data();
      hamiltonian_.evaluate(0, points_, block, &output);
    }
    for (std::size_t j = 0; j < points_; ++j) {
      const double bend = h[0][j] + h[1][j] - 2 * h[2][j];
      if (!(std::abs(bend) > rounding * (std::abs(h[0][j]) + std::abs(h[1][j])))) continue;
      bends[j] = {std::min(bends[j].lower, bend), std::max(bends[j].upper, bend)};
      if (bends[j].lower < 0 && bends[j].upper > 0) return true;
    }
  }
  return false;
}

}  // namespace hjsolve
