// The optimal feedback of a control problem: at each unknown, the controls and the disturbances
// that attain the optimum in H(x, t, grad u), with the central gradient of u.
#pragma once

#include "hjsolve/formula/program.h"
#include "hjsolve/problem/diffusion.h"
#include "hjsolve/spaces/nodal_space.h"

namespace hjsolve {

class Feedback {
 public:
  explicit Feedback(const ControlSystem& system);
  /// For a system whose running cost holds the term of that diffusion.
  Feedback(const ControlSystem& system, const Diffusion& diffusion) : Feedback(system) {
    entries_ = diffusion.entries();
  }

  /// The names of the controls, and then those of the disturbances.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// One field for each name. All ranks must call it.
  [[nodiscard]] std::vector<Field> at(const NodalSpace& space, const Field& u, double time) const;

 private:
  std::vector<std::string> names_;
  formula::Program program_;
  std::vector<Diffusion::Entry> entries_;
};

}  // namespace hjsolve
