#include "hjsolve/problem/comparison_bounds.h"

#include <algorithm>

#include "hjsolve/formula/derivative.h"
#include "hjsolve/problem/convexity.h"

namespace hjsolve {
namespace {

// The domain of dependence grows in this many stretches of time. In each, a box is widened until
// its own speeds no longer lead out of it, and is unbounded if that takes more attempts than these.
constexpr int stretches = 8;
constexpr int most_widenings = 6;
constexpr std::size_t pieces_for_speeds = 16;
// Between the nodes, data that a mesh resolves leave their range by less than this share of it.
constexpr double unseen_share = 0.25;

// An H that jumps at p = 0 counts with its values on both sides.
constexpr Interval around_zero{-1e-100, 1e-100};

// Where H depends on u, a bound climbs by rungs, each of which adds this share to the way so far.
// The first is the other share of the way at the first speed.
constexpr double rung_growth = 1.0 / 16;
constexpr double first_rung = 1.0 / 256;
// With so many, the way has grown 1e26-fold, which only a solution that blows up does.
constexpr int most_rungs = 1000;
constexpr int most_rung_halvings = 40;

double& end_of(Box& box, int side) {
  return side % 2 == 0 ? box[side / 2].lower : box[side / 2].upper;
}
double outward(int side) { return side % 2 == 0 ? -1 : 1; }

// Solves v' = rate - discount * v.
double evolved(double v, double rate, double discount, double time) {
  if (!std::isfinite(v)) return v;
  const double span = discount > 0 ? -std::expm1(-discount * time) / discount : time;
  return v + span * (rate - discount * v);
}

}  // namespace

ComparisonBounds::ComparisonBounds(const Problem& problem, const Surroundings& surroundings,
                                   Interval initial)
    : surroundings_(surroundings),
      initial_(initial),
      discount_(problem.discount),
      has_moving_target_(problem.is_tube && problem.initial_value.depends_on_time()),
      depends_on_value_(problem.has_value_in_hamiltonian),
      is_of_second_order_(problem.is_of_second_order()),
      initial_value_(problem.initial_value.expression()),
      at_rest_(
          (depends_on_value_ ? problem.scheme_hamiltonian() : problem.hamiltonian).expression(),
          problem.hamiltonian.may_jump_in(variable::gradient) ? around_zero : Interval{}) {
  const formula::Expr h =
      (depends_on_value_ ? problem.scheme_hamiltonian() : problem.hamiltonian).expression();
  for (const DirichletCondition& condition : problem.boundary.dirichlet)
    dirichlet_.emplace_back(condition.value.expression());
  if (problem.obstacle) obstacle_.emplace(problem.obstacle->expression());
  for (const int side : surroundings.open_sides) {
    inflow_.emplace_back(
        formula::derivative(h, {{variable::gradient + side / 2, h.number(-outward(side))}}),
        Interval{-infinity, infinity});
  }
  // A search from samples may find a better control at another gradient than it does at 0.
  if (problem.has_running_cost() && !problem.control->sampled_sets().empty()) {
    has_lower_ = false;
    has_upper_ = problem.control->disturbances.empty();
  }
  if (problem.boundary.confined.empty()) return;
  const formula::Curvature curvature = curvature_in_gradient(h, surroundings.box, problem.end_time);
  has_lower_ = has_lower_ && curvature.convex;
  has_upper_ = has_upper_ && curvature.concave && !curvature.convex;
}

// Holds all points from which a characteristic reaches `box` within the duration.
Box ComparisonBounds::grown(const Box& box, double time, double duration) const {
  Box trial = box;
  for (int attempt = 0;; ++attempt) {
    bool holds = true;
    for (std::size_t s = 0; s < inflow_.size(); ++s) {
      const int side = surroundings_.open_sides[s];
      const Interval& along = box[side / 2];
      const double start = side % 2 == 0 ? along.lower : along.upper;
      double& end = end_of(trial, side);
      if (std::isinf(end)) continue;
      Box slab = trial;
      end_of(slab, side ^ 1) = start;
      const double distance =
          is_of_second_order_
              ? infinity
              : duration *
                    inflow_[s].over(slab, time, pieces_for_speeds, {-infinity, infinity}).upper;
      if (distance <= std::abs(end - start)) continue;
      holds = false;
      // A tenth more lets speeds that grow with x come to rest in a few attempts.
      end = start + outward(side) * (attempt < most_widenings ? 1.1 * distance : infinity);
    }
    if (holds) return trial;
  }
}

Box ComparisonBounds::domain_of_dependence(double time) const {
  Box box = surroundings_.box;
  for (int k = 0; k < stretches; ++k) box = grown(box, time, time / stretches);
  return box;
}

ComparisonBounds::Ranges ComparisonBounds::ranges_until(double time) const {
  const Box box = domain_of_dependence(time);
  Interval data = initial_value_.over(box, has_moving_target_ ? time : 0);
  if (inflow_.empty() && !has_moving_target_) {
    const double margin = unseen_share * initial_.width();
    data = {std::max(data.lower, initial_.lower - margin),
            std::min(data.upper, initial_.upper + margin)};
  }
  data = hull(data, initial_);
  for (const FormulaRange& values : dirichlet_) data = hull(data, values.over(box, time));
  if (obstacle_) data.upper = std::max(data.upper, obstacle_->over(box, time).upper);
  if (!depends_on_value_) return {data, at_rest_.over(box, time)};
  return {data, {}, {climb(data.lower, -1, box, time), climb(data.upper, 1, box, time)}};
}

// The time for a rung is at least its height over the greatest speed on it. A constant at which the
// speed is not positive is never passed.
double ComparisonBounds::climb(double start, double direction, const Box& box, double time) const {
  const auto speed_between = [&](double a, double b) {
    const Interval h = at_rest_.over(box, time, block_size, {std::min(a, b), std::max(a, b)});
    return direction > 0 ? -h.lower : h.upper;
  };
  double value = start;
  double left = time;
  for (int rung = 0; rung < most_rungs && std::isfinite(value); ++rung) {
    const double speed = speed_between(value, value);
    if (speed <= 0) return value;
    double height = std::max(rung_growth * std::abs(value - start), first_rung * speed * left);
    double fastest = speed_between(value, value + direction * height);
    // A rung is too high if the speed on it doubles, or if it ends far beyond a resting value.
    for (int n = 0; n < most_rung_halvings; ++n) {
      const double middle = value + direction * height / 2;
      if (fastest <= 2 * speed && speed_between(middle, middle) > 0) break;
      height /= 2;
      fastest = speed_between(value, middle);
    }
    if (!(fastest < infinity)) break;
    if (height >= fastest * left) return value + direction * fastest * left;
    value += direction * height;
    left -= height / fastest;
  }
  return direction * infinity;
}

Interval ComparisonBounds::until(double time) {
  if (!(time > 0)) return initial_;
  const int rung = static_cast<int>(std::ceil(2 * std::log2(time)));
  auto found = known_.find(rung);
  if (found == known_.end())
    found = known_.emplace(rung, ranges_until(std::exp2(rung / 2.0))).first;
  const auto& [data, at_rest, reached] = found->second;
  const Interval bounds = depends_on_value_
                              ? reached
                              : hull(data, {evolved(data.lower, -at_rest.upper, discount_, time),
                                            evolved(data.upper, -at_rest.lower, discount_, time)});
  return {has_lower_ ? bounds.lower : -infinity, has_upper_ ? bounds.upper : infinity};
}

}  // namespace hjsolve
