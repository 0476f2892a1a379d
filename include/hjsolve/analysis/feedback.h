// The optimal feedback of a control problem: at each unknown, the controls and the disturbances
// that attain the optimum in H(x, t, grad u), with the central gradient of u.
#pragma once

#include "hjsolve/formula/program.h"
#include "hjsolve/problem/diffusion.h"
#include "hjsolve/spaces/nodal_space.h"

namespace hjsolve {

/// The central difference of u along an axis, at each unknown. All ranks must call it.
Field derivative_along(const NodalSpace& space, const Field& u, int axis);

class Feedback {
 public:
  explicit Feedback(const ControlSystem& system);
  /// For a system whose running cost holds the term of that diffusion.
  Feedback(const ControlSystem& system, const Diffusion& diffusion) : Feedback(system) {
    entries_ = diffusion.entries();
  }

  /// Empty unless it is a control problem.
  static std::optional<Feedback> of(const Problem& problem);

  /// The names of the controls, and then those of the disturbances.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// One field for each name. All ranks must call it.
  [[nodiscard]] std::vector<Field> at(const NodalSpace& space, const Field& u, double time) const;
  /// The values for the names at each of some positions, with the gradient that steers a trajectory
  /// there. They are NaN where `u` has no finite value. It works on one rank.
  [[nodiscard]] std::vector<std::vector<double>> at(const NodalSpace& space, const Field& u,
                                                    double time,
                                                    const std::vector<Position>& positions) const;

 private:
  /// The second derivative of u for each entry of the diffusion.
  [[nodiscard]] std::vector<Field> bends_of(const NodalSpace& space, const Field& u) const;
  [[nodiscard]] formula::Program::Uniforms uniforms_at(double time) const;

  std::vector<std::string> names_;
  formula::Program program_;
  std::vector<Diffusion::Entry> entries_;
};

}  // namespace hjsolve
