// The choices that make up a scheme on a grid.
#pragma once

#include <optional>
#include "hjsolve/spaces/grid/stencil.h"

namespace hjsolve::central_upwind {

enum class Reconstruction { FirstOrder, Minmod, Weno3, Weno5, Adaptive, Filtered };

enum class Flux { Knp, Kt, ReducedDissipation, Godunov, Upwind, LaxFriedrichs };

/// The gradients over which dH/dp is bounded at a node.
enum class Speeds {
  /// The box between the node's one-sided slopes.
  Local,
  /// The corners of the node's box, which are enough for a convex or concave H.
  Corners,
  /// A box that holds the gradients of the whole solution.
  Global
};

enum class Smoothness { JiangPeng, BrysonLevy };

struct Options {
  Reconstruction reconstruction = Reconstruction::Weno5;
  Flux flux = Flux::Knp;
  Speeds speeds = Speeds::Local;
  Smoothness smoothness = Smoothness::JiangPeng;
  /// The parameter of the minmod limiter, from 1 (most dissipative) to 2.
  double theta = 1;
  /// How many nodes around an inflection take minmod in an adaptive scheme.
  int adaptive_width = 1;
  /// The C of the filter's bound C sqrt(dx). Without one it follows the problem's scales.
  std::optional<double> filter_constant{};
  /// How the values go on beyond the open sides.
  Closure open = Closure::Open;

  /// Whether the slopes of WENO5 are limited, so that they deepen no minimum and raise no maximum.
  bool is_limited = false;
  /// Whether the limiter is told of the nodes at which the speeds are rough.
  bool has_rough_speeds = false;

  /// Whether the scheme is tuned for a solution with kinks: long steps, and lean_weno.h.
  bool has_long_steps = false;
  /// Whether a limit on the rate keeps those steps from making new extrema, in the place of a
  /// tighter one on the slopes.
  bool limits_rate = false;
  /// Whether a long step is to cross at most one cell along each axis. Bounds on u are looked at
  /// between the steps only.
  bool keeps_to_one_cell = false;
  /// Whether the rate is found in single precision.
  bool is_single = false;
  /// Whether the steps leave out the nodes at which u is flat, whose speeds then limit no step.
  bool skips_flat = false;
  /// The values of u are cut off at plus and minus this.
  double band = infinity;

  /// The CFL number of automatic steps above first order. WENO5 is linearly stable under ssp-rk43
  /// up to 1.7.
  [[nodiscard]] double cfl() const {
    if (!has_long_steps) return 0.5;
    return limits_rate ? 1.6 : 4.0 / 3;
  }
  /// The limiter keeps a slope below this multiple of the plain one. An Euler stage makes no new
  /// extremum if this times its CFL number is at most 1. That is 0.663 times the step's in ssp-rk4,
  /// and half of it in ssp-rk43.
  [[nodiscard]] double steepest() const { return has_long_steps && !limits_rate ? 1.5 : 3; }

  /// Whether a small enough Euler step is monotone, whatever H is.
  [[nodiscard]] bool is_monotone() const {
    return reconstruction == Reconstruction::FirstOrder && speeds == Speeds::Global &&
           flux != Flux::ReducedDissipation;
  }

  /// Whether both slopes are 0 at a node that has the value of its nearest neighbours.
  [[nodiscard]] bool rests_where_flat() const {
    return is_limited || reconstruction <= Reconstruction::Minmod;
  }

  /// The speeds of the upwind flux hold for all gradients.
  [[nodiscard]] bool needs_gradient_range() const {
    return flux != Flux::Upwind &&
           (speeds == Speeds::Global || reconstruction == Reconstruction::Filtered);
  }

  /// The monotone method that a filtered one stays close to.
  [[nodiscard]] Options base() const {
    return {Reconstruction::FirstOrder, flux == Flux::ReducedDissipation ? Flux::Knp : flux,
            Speeds::Global};
  }

  /// How many neighbours on each side a node reads.
  [[nodiscard]] int radius() const {
    if (reconstruction == Reconstruction::FirstOrder) return 1;
    const bool narrow =
        reconstruction == Reconstruction::Minmod || reconstruction == Reconstruction::Weno3;
    return narrow ? 2 : 3;
  }
};

}  // namespace hjsolve::central_upwind
