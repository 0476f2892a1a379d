#include "hjsolve/schemes/central_upwind/global_speeds.h"

#include "hjsolve/spaces/grid/grid_program.h"

namespace hjsolve::central_upwind {
namespace {

constexpr double most_pieces = 64.5;

bool speeds_vary_in_space(const Formula& hamiltonian) {
  for (int axis = 0; axis < hamiltonian.dimension(); ++axis) {
    const Expr speed = partial_speed(hamiltonian.expression(), axis);
    if (speed.depends_on(formula::variables(variable::position, max_dimension) | variable::state))
      return true;
  }
  return false;
}

}  // namespace

GlobalSpeeds::GlobalSpeeds(const Formula& hamiltonian) : hamiltonian_(hamiltonian) {
  if (!speeds_vary_in_space(hamiltonian)) bound_.emplace(hamiltonian);
}

WaveSpeeds GlobalSpeeds::expressions(bool sampled) const {
  const Expr h = hamiltonian_.expression();
  SlopeBox box;
  WaveSpeeds given;
  for (int axis = 0; axis < hamiltonian_.dimension(); ++axis) {
    const Expr first = h.graph->variable(upwind_slots.speeds + 2 * axis);
    const Expr second = h.graph->variable(upwind_slots.speeds + 2 * axis + 1);
    box.push_back({first, second});
    given.push_back({first, second});
  }
  if (bound_) return given;
  return sampled ? sampled_speeds(h, box) : speeds_over(h, box);
}

void GlobalSpeeds::set(const Box& gradients, double time, bool sampled,
                       formula::Program::Scalars& scalars) {
  double* const values = &scalars[upwind_slots.speeds];
  if (!bound_) {
    for (int axis = 0; axis < hamiltonian_.dimension(); ++axis) {
      values[2 * axis] = gradients[axis].lower;
      values[2 * axis + 1] = gradients[axis].upper;
    }
    return;
  }
  const bool same = bounded_ && contains(*bounded_, gradients) && contains(gradients, *bounded_);
  if (!same || sampled != bounded_by_samples_ || bound_->depends_on_time()) {
    const int dimension = hamiltonian_.dimension();
    bound_->set_range(gradients, {time, time},
                      static_cast<int>(std::pow(most_pieces, 1.0 / dimension)));
    // Point 2k looks forward along axis k, and point 2k + 1 backward.
    std::array<decltype(speeds_), max_dimension + 1> components{};
    BlockVectors position{};
    BlockVectors direction{};
    for (int axis = 0; axis < dimension; ++axis) {
      components[axis][2 * axis] = 1;
      components[axis][2 * axis + 1] = -1;
      direction[axis] = components[axis].data();
      position[axis] = components.back().data();
    }
    (*bound_.*(sampled ? &SpeedBound::estimate : &SpeedBound::prove))(
        2 * dimension, position, direction, speeds_.data(), nullptr);
    bounded_ = gradients;
    bounded_by_samples_ = sampled;
  }
  for (std::size_t k = 0; k < speeds_.size(); ++k) values[k] = std::max(speeds_[k], 0.0);
}

}  // namespace hjsolve::central_upwind
