// A problem on the unit cube, with an answer that no scheme has had a part in.
//
// Formulas are in the coordinates X1, X2, ..., the gradient P1, P2, ..., the time TT, and the value
// UU. Units are given to them later.
#pragma once

#include <functional>
#include <string>

#include "campaign/draw.h"
#include "hjsolve/base/types.h"

namespace hjsolve::campaign {

enum class Sides { Dirichlet, Open, Wall, Periodic, CornerSource };

struct Puzzle {
  /// Where the answer comes from.
  std::string kind;
  /// One of these three is given. The dynamics have one formula for each axis.
  std::string hamiltonian;
  std::string flux;
  std::vector<std::string> dynamics;
  std::string controls;
  std::string running_cost = "0";
  double discount = 0;
  bool is_tube = false;
  /// The rows of the matrix, or one scalar.
  std::vector<std::vector<std::string>> diffusion;
  std::string curvature;

  /// Empty if it is that of `exact`.
  std::string initial_value;
  /// 0 for a steady state.
  double end_time = 0;
  Sides sides = Sides::Dirichlet;

  /// The solution as a formula, or else at the end time as a function. For a flux, the function is
  /// an antiderivative of the solution.
  std::string exact;
  std::function<double(const Position&)> answer;
  /// When the front arrives, if that is known.
  std::function<double(const Position&)> arrival;
};

// With a closed form.

/// A front in a medium with anisotropy and drift, by the formula of Hopf and Lax.
Puzzle draw_front(Draw& draw, int dimension);
/// Bowls and cones under a quadratic H, by the same formula.
Puzzle draw_wells(Draw& draw, int dimension);
/// Linear dynamics, by their flow.
Puzzle draw_flow(Draw& draw, int dimension);
Puzzle draw_travel_time(Draw& draw, int dimension, bool has_groups);
Puzzle draw_discounted(Draw& draw, int dimension);

// With a term beyond H(x, t, grad u), and a closed form.

/// A quadratic H with viscosity, by the transformation of Cole and Hopf.
Puzzle draw_cole_hopf(Draw& draw, int dimension);
/// A wave or a step, which drifts and diffuses under a matrix.
Puzzle draw_plane_wave(Draw& draw, int dimension);
/// Each level is a sphere that drifts and shrinks by its curvature. It needs two dimensions.
Puzzle draw_shrinking_spheres(Draw& draw, int dimension);
/// The value decays along the characteristics.
Puzzle draw_reaction(Draw& draw, int dimension);
Puzzle draw_noisy_control(Draw& draw, int dimension);

// Sums of problems along each axis, whose answers a search finds.

/// Periodic data under a convex H, by the formula of Hopf and Lax.
Puzzle draw_waves(Draw& draw, int dimension);
/// The derivative of that, on a line.
Puzzle draw_conservation_law(Draw& draw);
/// Convex data under a non-convex H, by Hopf's formula.
Puzzle draw_convex_data(Draw& draw, int dimension);
/// The best point that the controls can reach.
Puzzle draw_control(Draw& draw, int dimension);

}  // namespace hjsolve::campaign
