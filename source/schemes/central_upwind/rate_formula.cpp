#include "hjsolve/schemes/central_upwind/rate_formula.h"

#include "hjsolve/problem/hamiltonian.h"
#include "hjsolve/schemes/central_upwind/confined_sides.h"
#include "hjsolve/schemes/central_upwind/lean_weno.h"
#include "hjsolve/schemes/central_upwind/numerical_flux.h"
#include "hjsolve/schemes/central_upwind/upwind_flux.h"
#include "hjsolve/spaces/grid/stencil_program.h"

namespace hjsolve::central_upwind {
namespace {

WaveSpeeds speeds_in(Expr hamiltonian, const SlopeBox& box, Speeds kind, bool sampled) {
  if (sampled) return sampled_speeds(hamiltonian, box);
  return kind == Speeds::Corners ? speeds_at_corners(hamiltonian, box)
                                 : speeds_over(hamiltonian, box);
}

// Moves the two slopes of each axis towards their mean. If a share s of their difference is left, a
// monotone flux falls by at most (1 - s) a / 2 with either slope, which a diffusion of that times
// dx makes up for. Below a cell Peclet number of 2 the differences are thus central.
SlopeBox narrowed(SlopeBox box, const std::vector<Expr>& diffusion, const WaveSpeeds& speeds,
                  const Grid& grid) {
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    if (diffusion[axis].is(0)) continue;
    const Expr covered = make(formula::Op::StrongDivide,
                              (2 / grid[axis].spacing()) * diffusion[axis], speeds[axis].largest());
    const auto [left, right] = box[axis];
    const Expr shift = 0.5 * min(covered, covered.number(1)) * (right - left);
    box[axis] = {left + shift, right - shift};
  }
  return box;
}

Expr filter_bound(const Options& options, const WaveSpeeds& speeds) {
  formula::Graph& graph = *speeds.front().forward.graph;
  int width = upwind_slots.filter_widths;
  if (options.filter_constant) return graph.variable(width);
  Expr bound = graph.constant(0);
  for (const WaveSpeed& speed : speeds) bound = bound + speed.largest() * graph.variable(width++);
  return bound;
}

RateFormula unskipped_rate(const RateParts& parts, const Options& options) {
  const auto& [hamiltonian, stencil, global, godunov, sampled, adjust, diffusion] = parts;
  const Grid& grid = stencil.grid();
  const std::optional<UpwindFlux> upwind =
      options.flux == Flux::Upwind ? UpwindFlux::of(hamiltonian, grid.dimension()) : std::nullopt;
  const auto global_speeds = [&] {
    return upwind ? upwind->speeds() : parts.global.expressions(parts.sampled);
  };
  const Drifts drifts = upwind ? upwind->drifts() : Drifts();
  SlopeBox box = reconstruct(*hamiltonian.graph, grid, options, drifts);
  if (adjust) box = adjust(std::move(box));
  if (!diffusion.empty() && options.is_monotone())
    box = narrowed(std::move(box), diffusion, global_speeds(), grid);
  if (godunov) box = confine(std::move(box), stencil, *godunov);
  const WaveSpeeds speeds = upwind || options.speeds == Speeds::Global
                                ? global_speeds()
                                : speeds_in(hamiltonian, box, options.speeds, sampled);
  const Expr zero = hamiltonian.number(0);
  const Expr flux = upwind ? upwind->numerical_hamiltonian(box)
                    : options.flux == Flux::Godunov
                        ? godunov.value().numerical_hamiltonian(box)
                        : numerical_hamiltonian(options.flux, hamiltonian, box, speeds);
  std::vector<Expr> middle;
  for (const auto& [left, right] : box) middle.push_back(0.5 * (left + right));
  const Expr growth = abs(at_gradient(slope_in_value(hamiltonian), middle));
  // Where H has no finite slope in u, as sqrt(u) at 0, the step does without.
  RateFormula result{-flux, zero, zero, select(less(growth, zero.number(infinity)), growth, zero)};
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    const double per_length = 1 / grid[axis].spacing();
    result.crossings = result.crossings + per_length * speeds[axis].largest();
    result.reaction = result.reaction + per_length * reaction(options.flux, speeds[axis]);
  }
  if (options.limits_rate) {
    // A stage lasts at most cfl / 2 over the crossings, and may use up the room in that time.
    const Expr at_rest = upwind ? -upwind->numerical_hamiltonian(SlopeBox(box.size(), {zero, zero}))
                                : -at_gradient(hamiltonian, std::vector(box.size(), zero));
    const Expr per_time = (2 / options.cfl()) * result.crossings;
    const auto [fall, rise] = room_to_move(*zero.graph, grid.dimension(), options, drifts);
    result.rate = min(max(result.rate, at_rest + per_time * fall), at_rest + per_time * rise);
  }
  if (options.keeps_to_one_cell) {
    Expr fastest = (1 / grid[0].spacing()) * speeds[0].largest();
    for (int axis = 1; axis < grid.dimension(); ++axis)
      fastest = max(fastest, (1 / grid[axis].spacing()) * speeds[axis].largest());
    result.crossings = max(result.crossings, options.cfl() * fastest);
  }
  if (options.reconstruction != Reconstruction::Filtered) {
    result.crossings = result.crossings + 0 * result.rate;
    return result;
  }

  const RateFormula base = unskipped_rate(parts, options.base());
  const Expr bound = filter_bound(options, global_speeds());
  const Expr crossings = result.crossings + 0 * result.rate;
  // Inside the bound the rate is WENO5's to the last bit.
  return {min(max(result.rate, base.rate - bound), base.rate + bound),
          upwind ? crossings : max(base.crossings, crossings) + 0 * crossings, base.reaction,
          result.growth};
}

}  // namespace

RateFormula rate_formula(const RateParts& parts, const Options& options) {
  RateFormula result = unskipped_rate(parts, options);
  if (!options.skips_flat) return result;
  formula::Graph& graph = *result.rate.graph;
  const Expr zero = graph.constant(0);
  const auto rise = [&](int axis, int cell) { return abs(first_difference(graph, axis, cell)); };
  Expr rises = zero;
  for (int axis = 0; axis < parts.stencil.grid().dimension(); ++axis)
    rises = rises + (rise(axis, -1) + rise(axis, 0));
  result.crossings = select(rises, result.crossings, zero) + 0 * result.rate;
  result.reaction = select(rises, result.reaction, zero);
  return result;
}

}  // namespace hjsolve::central_upwind
