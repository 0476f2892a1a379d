#include "hjsolve/analysis/feedback.h"
#include <algorithm>

namespace hjsolve {

namespace {

Field derivative_along(const NodalSpace& space, const Field& u, int axis) {
  Field result = u;
  space.read_gradients(
      u, [&](std::size_t first, std::size_t count, const NodalSpace::Blocks& gradients) {
        std::copy_n(gradients[axis].begin(), count, result.data() + first);
      });
  space.refresh(result);
  return result;
}

}  // namespace

Feedback::Feedback(const ControlSystem& system)
    : names_(system.names()),
      program_(system.feedback(), Coordinates{}, formula::variables(variable::time)) {}

std::vector<Field> Feedback::at(const NodalSpace& space, const Field& u, double time) const {
  std::vector<Field> controls(names_.size(), u);
  std::vector<Field> bends;
  bends.reserve(entries_.size());
  for (const Diffusion::Entry& entry : entries_)
    bends.push_back(derivative_along(space, derivative_along(space, u, entry.row), entry.column));
  formula::Program::Scalars scalars{};
  scalars[variable::time] = time;
  formula::Program::Uniforms uniforms;
  program_.prepare(scalars, uniforms);
  space.read_gradients(
      u, [&](std::size_t begin, std::size_t count, const NodalSpace::Blocks& gradients) {
        NodalSpace::Blocks positions;
        space.write_positions(begin, count, positions);
        formula::Program::Inputs inputs{};
        for (int k = 0; k < max_dimension; ++k) {
          inputs[variable::position + k] = positions[k].data();
          inputs[variable::gradient + k] = gradients[k].data();
        }
        for (std::size_t e = 0; e < bends.size(); ++e)
          inputs[entries_[e].variable] = bends[e].data() + begin;
        std::array<double*, variable::most_controls> outputs{};
        for (std::size_t k = 0; k < controls.size(); ++k) outputs[k] = controls[k].data() + begin;
        program_.evaluate(uniforms, 0, count, inputs, outputs.data());
      });
  for (Field& control : controls) space.refresh(control);
  return controls;
}

}  // namespace hjsolve
