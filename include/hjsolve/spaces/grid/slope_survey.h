// The range of a field's difference quotients.
#pragma once

#include "hjsolve/base/field.h"
#include "hjsolve/spaces/grid/links.h"
#include "hjsolve/spaces/grid/moving_nodes.h"

namespace hjsolve {

struct Slopes {
  /// The range of the quotients along each axis. Those beyond the sides count too.
  Box range{};
  /// The mean absolute value along each axis.
  std::array<double, max_dimension> mean{};
};

class SlopeSurvey {
 public:
  /// `stencil` and `links` must outlive this object. The quotient on a closed link counts as 0.
  explicit SlopeSurvey(const Stencil& stencil, const std::vector<ClosedLinks>* links = nullptr);

  /// Surveys `u` on all ranks. The stencil must have exchanged it.
  Slopes operator()(const Field& u) { return (*this)(u, MovingNodes(stencil_)); }
  /// The same where u is flat at all other nodes.
  Slopes operator()(const Field& u, const MovingNodes& nodes);

 private:
  const Stencil& stencil_;
  const std::vector<ClosedLinks>* links_;
  double all_nodes_;
  std::vector<Slopes> by_tile_;
};

}  // namespace hjsolve
