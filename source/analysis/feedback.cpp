#include "hjsolve/analysis/feedback.h"

#include <algorithm>

#include "hjsolve/analysis/gradient_near.h"

namespace hjsolve {

Field derivative_along(const NodalSpace& space, const Field& u, int axis) {
  Field result = u;
  space.read_gradients(
      u, [&](std::size_t first, std::size_t count, const NodalSpace::Blocks& gradients) {
        std::copy_n(gradients[axis].begin(), count, result.data() + first);
      });
  space.refresh(result);
  return result;
}

Feedback::Feedback(const ControlSystem& system)
    : names_(system.names()),
      program_(system.feedback(), Coordinates{}, formula::variables(variable::time)) {}

std::optional<Feedback> Feedback::of(const Problem& problem) {
  if (problem.noisy_control && problem.diffusion)
    return Feedback(*problem.noisy_control, *problem.diffusion);
  return problem.control ? std::optional(Feedback(*problem.control)) : std::nullopt;
}

std::vector<Field> Feedback::bends_of(const NodalSpace& space, const Field& u) const {
  std::vector<Field> bends;
  bends.reserve(entries_.size());
  for (const Diffusion::Entry& entry : entries_)
    bends.push_back(derivative_along(space, derivative_along(space, u, entry.row), entry.column));
  return bends;
}

formula::Program::Uniforms Feedback::uniforms_at(double time) const {
  formula::Program::Scalars scalars{};
  scalars[variable::time] = time;
  formula::Program::Uniforms uniforms;
  program_.prepare(scalars, uniforms);
  return uniforms;
}

std::vector<std::vector<double>> Feedback::at(const NodalSpace& space, const Field& u, double time,
                                              const std::vector<Position>& positions) const {
  const std::vector<Field> bends = bends_of(space, u);
  const formula::Program::Uniforms uniforms = uniforms_at(time);
  const auto value = [&](const Position& x) { return space.evaluate(u, x).value_or(NAN); };
  std::vector<std::vector<double>> found;
  for (const Position& x : positions) {
    std::vector<double>& controls = found.emplace_back(names_.size(), NAN);
    if (!std::isfinite(value(x))) continue;
    std::array<double, formula::max_variables> given{};
    std::copy(x.begin(), x.end(), &given[variable::position]);
    const Position gradient = gradient_near(space, value, x);
    std::copy(gradient.begin(), gradient.end(), &given[variable::gradient]);
    for (std::size_t e = 0; e < bends.size(); ++e)
      given[entries_[e].variable] = space.evaluate(bends[e], x).value_or(NAN);
    formula::Program::Inputs inputs{};
    for (std::size_t v = 0; v < given.size(); ++v) inputs[v] = &given[v];
    std::array<double*, variable::most_controls> outputs{};
    for (std::size_t k = 0; k < controls.size(); ++k) outputs[k] = &controls[k];
    program_.evaluate(uniforms, 0, 1, inputs, outputs.data());
  }
  return found;
}

std::vector<Field> Feedback::at(const NodalSpace& space, const Field& u, double time) const {
  std::vector<Field> controls(names_.size(), u);
  const std::vector<Field> bends = bends_of(space, u);
  const formula::Program::Uniforms uniforms = uniforms_at(time);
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
