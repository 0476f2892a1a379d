// Puzzles with u in H, diffusion, curvature or noise.
#include <fmt/format.h>

#include <numeric>

#include "campaign/puzzle.h"

namespace hjsolve::campaign {
namespace {

using fmt::format;

// A sum over the axes, of a formula in which {0} is the axis.
std::string over_axes(int dimension, const std::string& term) {
  std::vector<std::string> terms;
  for (int k = 1; k <= dimension; ++k) terms.push_back(format(fmt::runtime(term), k));
  return format("({})", fmt::join(terms, " + "));
}

std::string linear_form(const Position& factors, const std::string& variable) {
  std::vector<std::string> terms;
  for (std::size_t k = 0; k < factors.size(); ++k)
    terms.push_back(format("({})*{}{}", factors[k], variable, k + 1));
  return format("({})", fmt::join(terms, " + "));
}

double product(const Position& a, const Position& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// From a centre that drifts.
std::string squared_distance(const Position& centre, const Position& drift) {
  std::vector<std::string> terms;
  for (std::size_t k = 0; k < centre.size(); ++k)
    terms.push_back(format("(X{} - {} - ({})*TT)^2", k + 1, centre[k], drift[k]));
  return format("({})", fmt::join(terms, " + "));
}

Position any_drift(Draw& draw, int dimension) {
  return draw.chance(0.5) ? draw.several(dimension, -0.5, 0.5) : Position(dimension);
}

}  // namespace

Puzzle draw_cole_hopf(Draw& draw, int dimension) {
  Puzzle puzzle;
  puzzle.kind = "Cole-Hopf";
  puzzle.sides = draw.one_of<Sides>({Sides::Dirichlet, Sides::Wall, Sides::Periodic});
  const double viscosity = draw.magnitude(0.003, 0.5);
  puzzle.end_time = std::min(draw.between(0.1, 0.5), draw.between(0.005, 0.03) / viscosity);
  puzzle.hamiltonian = over_axes(dimension, "P{0}^2/2");
  puzzle.diffusion = {{format("{}", viscosity)}};
  std::vector<std::string> heat;
  if (puzzle.sides == Sides::Dirichlet) {
    // Plane waves meet in viscous shocks.
    for (int count = 2 + draw.below(2); count > 0; --count) {
      const Position slope = draw.several(dimension, -1, 1);
      heat.push_back(format("exp(({}*TT + {} - {})/{})", product(slope, slope) / 2,
                            product(slope, draw.several(dimension, 0.4, 0.6)),
                            linear_form(slope, "X"), 2 * viscosity));
    }
  } else {
    std::string mode = format("{}", draw.between(0.3, 0.95));
    for (int k = 1; k <= dimension; ++k) {
      const double number = pi * (puzzle.sides == Sides::Periodic ? 2 : 1 + draw.below(2));
      mode += format("*exp(-{}*TT)*cos({}*X{})", viscosity * number * number, number, k);
    }
    heat = {"1", mode};
  }
  puzzle.exact = format("-{}*log({})", 2 * viscosity, fmt::join(heat, " + "));
  return puzzle;
}

Puzzle draw_plane_wave(Draw& draw, int dimension) {
  Puzzle puzzle;
  puzzle.kind = "anisotropic diffusion";
  puzzle.end_time = draw.between(0.1, 0.5);
  // A = a I + v v^T, where v couples at most three axes.
  const double size = draw.magnitude(0.003, 0.2);
  const double isotropic = size * draw.magnitude(0.02, 1);
  Position along = draw.several(dimension, -std::sqrt(size), std::sqrt(size));
  if (dimension > 3) along.back() = 0;
  puzzle.diffusion.resize(dimension);
  for (int i = 0; i < dimension; ++i) {
    for (int k = 0; k < dimension; ++k)
      puzzle.diffusion[i].push_back(format("{}", along[i] * along[k] + (i == k ? isotropic : 0)));
  }
  const Position drift = any_drift(draw, dimension);
  puzzle.hamiltonian = linear_form(drift, "P");
  Position normal = draw.several(dimension, -1, 1);
  const double length = std::sqrt(product(normal, normal));
  for (double& component : normal) component /= length;
  const double across = isotropic + std::pow(product(along, normal), 2);
  const std::string phase =
      format("({} - ({})*TT - ({}))", linear_form(normal, "X"), product(normal, drift),
             product(normal, draw.several(dimension, 0.4, 0.6)));
  const double number = draw.between(2, 10);
  puzzle.exact =
      draw.chance(0.5)
          ? format("exp(-{}*TT)*sin({}*{})", across * number * number, number, phase)
          : format("erf({}/sqrt({}*TT + {}))", phase, 4 * across, draw.magnitude(1e-6, 1e-2));
  return puzzle;
}

Puzzle draw_shrinking_spheres(Draw& draw, int dimension) {
  Puzzle puzzle;
  puzzle.kind = "curvature";
  puzzle.end_time = draw.between(0.1, 0.5);
  const double coefficient = draw.between(0.005, 0.03) / (dimension - 1) / puzzle.end_time;
  puzzle.curvature = format("{}", coefficient);
  const Position drift = any_drift(draw, dimension);
  puzzle.hamiltonian = linear_form(drift, "P");
  const std::string square =
      format("({} + {}*TT)", squared_distance(draw.several(dimension, 0.4, 0.6), drift),
             2 * (dimension - 1) * coefficient);
  puzzle.exact = draw.one_of<std::string>(
      {square + " - 0.12", "sqrt" + square + " - 0.35", "tanh(10*(sqrt" + square + " - 0.35))"});
  return puzzle;
}

Puzzle draw_reaction(Draw& draw, int dimension) {
  Puzzle puzzle;
  puzzle.kind = "u in H";
  puzzle.end_time = draw.between(0.1, 0.5);
  const double rate = draw.magnitude(0.3, 6);
  const Position drift = any_drift(draw, dimension);
  const std::string square = squared_distance(draw.several(dimension, 0.3, 0.7), drift);
  if (draw.chance(0.5)) {
    const std::string bump = format("exp(-{}/{})", square, draw.magnitude(0.005, 0.1));
    puzzle.hamiltonian = format("{}*UU*abs(UU) + {}", rate, linear_form(drift, "P"));
    puzzle.exact = format("{0}/(1 + {1}*TT*{0})", bump, rate);
  } else {
    puzzle.hamiltonian = format("{}*UU + sqrt{} + {}", rate, over_axes(dimension, "P{0}^2"),
                                linear_form(drift, "P"));
    puzzle.exact = format("exp(-{}*TT)*(max(sqrt{} - TT, 0) - 0.1)", rate, square);
  }
  return puzzle;
}

Puzzle draw_noisy_control(Draw& draw, int dimension) {
  Puzzle puzzle;
  puzzle.kind = "control under noise";
  const double diffusion = draw.magnitude(0.02, 0.5);
  puzzle.diffusion = {{format("{}", diffusion)}};
  puzzle.dynamics.assign(dimension, "0");
  puzzle.dynamics[0] = "a";
  if (dimension <= 2 && draw.chance(0.5)) {
    // The least mean time to leave a strip.
    puzzle.controls = "a in [-1, 1]";
    puzzle.running_cost = "1";
    puzzle.exact =
        format("0.5 - abs(X1 - 0.5) + {0}*(exp(-0.5/{0}) - exp(-abs(X1 - 0.5)/{0}))", diffusion);
    return puzzle;
  }
  // A quadratic cost of the control makes exp(-u / (2 A)) obey the heat equation.
  puzzle.end_time = draw.between(0.1, 0.5);
  puzzle.controls = "a in [-inf, inf]";
  puzzle.running_cost = "a^2/2";
  const double number = draw.between(2, 5);
  puzzle.exact = format("-{}*log(1.5 + exp(-{}*TT)*sin({}*X1))", 2 * diffusion,
                        diffusion * number * number, number);
  return puzzle;
}

}  // namespace hjsolve::campaign
