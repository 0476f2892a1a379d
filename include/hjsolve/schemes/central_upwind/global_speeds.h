// Speeds that hold for every gradient of the solution, which is what makes a flux monotone:
//
//   a+ = max(0, sup dH/dp_k),   a- = max(0, sup -dH/dp_k)
//
// along each axis k, where the suprema are over one box that holds the slopes of all nodes.
#pragma once

#include "hjsolve/problem/gradient_range.h"
#include "hjsolve/problem/speed_bound.h"
#include "hjsolve/schemes/central_upwind/wave_speeds.h"
#include "hjsolve/spaces/grid/grid_program.h"

namespace hjsolve::central_upwind {

/// The uniform variables of the central-upwind schemes.
struct UpwindSlots {
  formula::SlotAllocator slots = grid_slots.slots;
  /// For each axis, the two global speeds; or, if the speeds vary with the position, the two ends
  /// of the range of slopes.
  int speeds = slots.take_uniform(2 * max_dimension);
  /// The filter's bound is the sum of these widths, each times its axis's global speed. If the
  /// scheme has a filter constant, the first width alone is the bound.
  int filter_widths = slots.take_uniform(max_dimension);
};
inline constexpr UpwindSlots upwind_slots;

class GlobalSpeeds {
 public:
  explicit GlobalSpeeds(const Formula& hamiltonian);

  /// The speeds as expressions. They still vary from node to node if dH/dp depends on x or u.
  [[nodiscard]] WaveSpeeds expressions(bool sampled) const;

  /// Sets the variables that `expressions` reads, so that the speeds hold for this box of
  /// gradients.
  void set(const Box& gradients, double time, bool sampled, formula::Program::Scalars& scalars);

 private:
  Formula hamiltonian_;
  /// Bounds the speeds if they are the same at all positions. It cuts the box into pieces, and so
  /// is tighter than interval arithmetic on the whole box.
  std::optional<SpeedBound> bound_;
  std::optional<Box> bounded_;
  bool bounded_by_samples_ = false;
  std::array<double, 2 * max_dimension> speeds_{};
};

}  // namespace hjsolve::central_upwind
