// Tells when terms of second order act across an open side. The side takes u to go on linearly, so
// it leaves out about t A_nn u_nn, where n is its normal. That is measured just inside it.
#pragma once

#include <vector>
#include "hjsolve/base/archive.h"
#include "hjsolve/base/report.h"
#include "hjsolve/problem/problem.h"
#include "hjsolve/spaces/nodal_space.h"

namespace hjsolve {

/// All ranks must make each call.
class OpenBends {
 public:
  /// The problem and the space must outlive the watch.
  OpenBends(const Problem& problem, const NodalSpace& space);

  /// Takes the state at the start, and at each output time.
  void observe(const Field& u, double time);

  /// `duration` is infinite for a steady state.
  void report(double duration, Report& report) const;
  void persist(const Archive& archive) {
    archive.keep("bends", fastest_, place_, scale_, bend_, has_had_front_);
  }

 private:
  /// A point of an open side, and the way from it to the next point inwards.
  struct Probe {
    Position x;
    Position inward;
  };

  void probe_grid(const Grid& box);
  void probe_mesh(const SimplexMesh& mesh);

  const Problem& problem_;
  const NodalSpace& space_;
  std::vector<Probe> probes_;
  /// The greatest |A_nn u_nn| so far, the probe that it was at, and the widest range of u.
  double fastest_ = 0;
  std::size_t place_ = 0;
  double scale_ = 0;
  /// The greatest |u_nn| at which those terms have acted, times the square of the domain's size.
  double bend_ = 0;
  bool has_had_front_ = false;
};

}  // namespace hjsolve
