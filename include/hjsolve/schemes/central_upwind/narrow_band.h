// A narrow band round the zero level. If H is homogeneous of degree one in p, each level of u moves
// by itself, so data that are cut off at -b and b give the solution that is cut off likewise. That
// is flat away from the zero level, and the steps leave flat parts out.
#pragma once

#include "hjsolve/base/archive.h"
#include "hjsolve/base/report.h"
#include "hjsolve/spaces/grid/grid_space.h"
#include "hjsolve/spaces/grid/moving_nodes.h"

namespace hjsolve::central_upwind {

/// Throws InputError, which opens with `origin`, unless the levels of u move each by itself.
void require_free_levels(const Problem& problem, const Grid& grid, const std::string& origin);

/// A level b that is some cells away from the initial zero level. All ranks must call it. Throws
/// InputError if there is no zero level.
double automatic_band(const GridSpace& space, const Problem& problem, const std::string& origin);

/// The problem with all its data cut off at -`band` and `band`.
Problem cut_off(Problem problem, double band);

/// Copies values, and moves those that are beyond an end of the band, or all but there, to that
/// end. A scheme would otherwise blur the ends into ever longer tails.
void copy_into_band(const double* values, std::size_t count, double band, double* result);

/// Warns if the levels crowd so that the ends of the band come near the zero level.
class BandWatch {
 public:
  /// `stencil` and `links` must outlive it.
  BandWatch(const Stencil& stencil, const std::vector<ClosedLinks>* links, double band)
      : stencil_(stencil), links_(links), band_(band) {}

  /// Sees each step. u is flat outside `nodes`. All ranks must call it.
  void observe(const Field& u, double time, const MovingNodes& nodes);
  void report(Report& report) const;
  void persist(const Archive& archive) { archive.keep("band", steps_, steepest_, since_); }

 private:
  const Stencil& stencil_;
  const std::vector<ClosedLinks>* links_;
  double band_;
  std::size_t steps_ = 0;
  /// The largest rise of u over a cell that the zero level has crossed.
  double steepest_ = 0;
  /// When the band first was too narrow.
  double since_ = infinity;
};

}  // namespace hjsolve::central_upwind
