#include "hjsolve/problem/speed_bound.h"

#include <algorithm>

#include "hjsolve/formula/derivative.h"
#include "hjsolve/formula/enclosure.h"
#include "hjsolve/problem/gradient_range.h"

namespace hjsolve {
namespace {

using formula::Expr;
using formula::Program;

// In an enclosure, the time, the value and the gradient of the formula stand for their lower ends.
constexpr struct SpeedSlots {
  formula::SlotAllocator slots = variable::of_problem.slots;
  int last_time = slots.take_uniform();
  int upper_gradient = slots.take_uniform(max_dimension);
  int direction = slots.take(max_dimension);
  int upper_value = slots.take_uniform();
  int value_direction = slots.take();
} speed_slots;
constexpr formula::VariableSet uniform = speed_slots.slots.uniform() |
                                         formula::variables(variable::gradient, max_dimension) |
                                         formula::variables(variable::value);

constexpr int speed_samples = 256;
constexpr double sample_margin = 0.25;

Expr speed_along_direction(const Formula& hamiltonian, bool moves_value) {
  formula::Graph& graph = *hamiltonian.expression().graph;
  std::map<int, Expr> direction;
  for (int axis = 0; axis < hamiltonian.dimension(); ++axis) {
    direction[variable::gradient + axis] = graph.variable(speed_slots.direction + axis);
  }
  if (moves_value) direction[variable::value] = graph.variable(speed_slots.value_direction);
  return formula::derivative(hamiltonian.expression(), direction);
}

Expr upper_end(Expr speed, const std::map<int, Interval>& controls) {
  std::map<int, formula::Enclosure> ranges;
  const auto add = [&](int lower, int upper) {
    ranges[lower] = {speed.graph->variable(lower), speed.graph->variable(upper)};
  };
  add(variable::time, speed_slots.last_time);
  add(variable::value, speed_slots.upper_value);
  for (const auto& [number, range] : controls)
    ranges[number] = {speed.number(range.lower), speed.number(range.upper)};
  for (int axis = 0; axis < max_dimension; ++axis) {
    add(variable::gradient + axis, speed_slots.upper_gradient + axis);
  }
  return formula::enclose(speed, ranges).upper;
}

double along(const Interval& range, double fraction) {
  if (fraction == 0) return range.lower;
  return fraction == 1 ? range.upper : range.lower + fraction * range.width();
}

// Coordinate `axis` of the Halton sequence, which fills the unit cube evenly.
double halton(int index, int axis) {
  constexpr std::array<int, max_dimension + 1> primes{2, 3, 5, 7, 11, 13, 17};
  double result = 0;
  for (double unit = 1; index > 0; index /= primes[axis]) {
    unit /= primes[axis];
    result += unit * (index % primes[axis]);
  }
  return result;
}

Program::Inputs inputs(const BlockVectors& position, const BlockVectors& direction,
                       const double* of_value) {
  Program::Inputs result{};
  result[speed_slots.value_direction] = of_value;
  std::copy(position.begin(), position.end(), &result[variable::position]);
  std::copy(direction.begin(), direction.end(), &result[speed_slots.direction]);
  return result;
}

}  // namespace

SpeedBound::SpeedBound(const Formula& hamiltonian, const Extras& extras)
    : dimension_(hamiltonian.dimension()),
      speed_(speed_along_direction(hamiltonian, extras.moves_value)),
      enclosure_({upper_end(speed_, extras.controls)}, {}, uniform),
      value_({speed_}, {}, uniform),
      samples_(speed_samples) {}

bool SpeedBound::depends_on_time() const {
  return speed_.depends_on(formula::variables(variable::time));
}

bool SpeedBound::depends_on_value() const {
  return speed_.depends_on(formula::variables(variable::value));
}

void SpeedBound::set_proved_range(const Box& gradients, const Interval& times, int pieces) {
  if (magnitude(gradients) == infinity) pieces = 1;
  Program::Scalars scalars{};
  scalars[variable::time] = times.lower;
  scalars[speed_slots.last_time] = times.upper;
  scalars[variable::value] = values_.lower;
  scalars[speed_slots.upper_value] = values_.upper;
  pieces_.resize(static_cast<std::size_t>(std::lround(std::pow(pieces, dimension_))));
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    std::size_t digits = piece;
    for (int axis = 0; axis < dimension_; ++axis, digits /= pieces) {
      const auto place = static_cast<double>(digits % pieces);
      scalars[variable::gradient + axis] = along(gradients[axis], place / pieces);
      scalars[speed_slots.upper_gradient + axis] = along(gradients[axis], (place + 1) / pieces);
    }
    enclosure_.prepare(scalars, pieces_[piece]);
  }
}

void SpeedBound::set_range(const Box& gradients, const Interval& times, int pieces) {
  set_proved_range(gradients, times, pieces);
  Program::Scalars scalars{};
  for (int sample = 0; sample < speed_samples; ++sample) {
    for (int axis = 0; axis < dimension_; ++axis) {
      scalars[variable::gradient + axis] = along(gradients[axis], halton(sample, axis));
    }
    scalars[variable::time] = along(times, halton(sample, dimension_));
    scalars[variable::value] = along(values_, std::fmod(sample * std::sqrt(2.0), 1));
    value_.prepare(scalars, samples_[sample]);
  }
}

void SpeedBound::prove(std::size_t count, const BlockVectors& position,
                       const BlockVectors& direction, double* bound, const double* of_value) const {
  std::array<double, block_size> values;
  double* const output = values.data();
  std::fill_n(bound, count, -infinity);
  for (const Program::Uniforms& piece : pieces_) {
    enclosure_.evaluate(piece, 0, count, inputs(position, direction, of_value), &output);
    for (std::size_t i = 0; i < count; ++i) {
      bound[i] = std::isnan(values[i]) ? infinity : std::max(bound[i], values[i]);
    }
  }
  std::replace(bound, bound + count, -infinity, infinity);
}

void SpeedBound::estimate(std::size_t count, const BlockVectors& position,
                          const BlockVectors& direction, double* bound,
                          const double* of_value) const {
  std::array<double, block_size> values;
  double* const output = values.data();
  std::fill_n(bound, count, 0.0);
  for (const Program::Uniforms& sample : samples_) {
    value_.evaluate(sample, 0, count, inputs(position, direction, of_value), &output);
    for (std::size_t i = 0; i < count; ++i) {
      if (!std::isfinite(values[i])) continue;
      bound[i] = std::max(bound[i], (1 + sample_margin) * std::abs(values[i]));
    }
  }
}

Warnings speed_doubts(const Formula& hamiltonian, bool estimated) {
  Warnings doubts;
  if (estimated) {
    doubts.add("unbounded-speed",
               "monotonicity is not proved: interval arithmetic finds no finite bound on dH/dp "
               "over the solution's gradients, so the viscosity rests on samples. Check that H is "
               "Lipschitz in p, and write it without quotients that are 0/0 at some p.");
  }
  if (hamiltonian.may_jump_in(variable::gradient)) {
    doubts.add("discontinuous-hamiltonian",
               "monotonicity is proved only if H is continuous in p, and its formula branches or "
               "rounds on p. If it is continuous, write it with min, max and abs.");
  }
  return doubts;
}

}  // namespace hjsolve
