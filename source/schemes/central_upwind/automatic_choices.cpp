// What `auto` comes to, for the keys of keys.h.
#include "hjsolve/schemes/central_upwind/keys.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/problem/convexity.h"
#include "hjsolve/problem/homogeneity.h"
#include "hjsolve/schemes/central_upwind/godunov.h"
#include "hjsolve/schemes/central_upwind/upwind_flux.h"

namespace hjsolve::central_upwind {
namespace {

const char* const godunov_needs =
    "That needs H to be a sum of terms that share no component of p, each quadratic or piecewise "
    "linear in one component, or convex or concave in sizes such as abs(px) and py^2. In a convex "
    "or concave H, any term in one component will do.";

std::optional<UpwindFlux> upwind_flux_of(const Problem& problem) {
  const Formula& hamiltonian = problem.scheme_hamiltonian();
  return UpwindFlux::of(hamiltonian.expression(), hamiltonian.dimension());
}

}  // namespace

bool has_kinks_one_way(const Problem& problem) {
  const std::optional<UpwindFlux> flux = upwind_flux_of(problem);
  return flux && flux->form().curvature().one_way;
}

// Bounds, and controls that switch, give u kinks. The error is then that of the cells at the kinks,
// and no short step lowers it. In one and two dimensions a run is cheap enough for short ones.
bool takes_long_steps(const Request& request) {
  const std::string& resumed = request.resumed_integrator;
  if (request.dimension < 3 || request.time.integrator != nullptr ||
      has_chosen_numerics(request.parameters) ||
      (!resumed.empty() && resumed != half_steps_integrator().name))
    return false;
  const Problem& problem = request.problem();
  if (!problem.is_plain() || problem.end_time == 0) return false;
  if (problem.has_bounds()) return true;
  const std::optional<UpwindFlux> flux = upwind_flux_of(problem);
  return flux ? !flux->form().kinks.empty() : problem.control && !problem.has_running_cost();
}

bool is_convex_or_concave(const Problem& problem, const Grid& grid) {
  return (problem.control && problem.control->disturbances.empty()) ||
         bends_one_way(problem.scheme_hamiltonian(), grid.bounds(), problem.end_time);
}

Options Choices::resolve(const Problem& problem, const Grid& grid) const {
  const bool one_way =
      is_convex_or_concave(problem, grid) || (fixed.has_long_steps && has_kinks_one_way(problem));
  const bool is_confined = !problem.boundary.confined.empty();
  const bool has_godunov =
      Godunov::of(problem, grid.bounds(), is_confined || flux == Flux::Godunov).has_value();
  Options options = fixed;
  options.flux =
      flux.value_or(has_godunov && (!reconstruction || is_confined) ? Flux::Godunov : Flux::Knp);
  const bool has_upwind = upwind_flux_of(problem).has_value();
  // The limit on the rate needs speeds that bound H(p) - H(0), as the local ones do if H is
  // homogeneous. State constraints, at sides and at walls, have another rate at rest, and are
  // stated in Godunov's flux.
  options.limits_rate =
      fixed.has_long_steps && !is_confined && !problem.impassable &&
      ((has_upwind && !flux) || is_homogeneous(problem, grid.sample_points(block_size)));
  options.keeps_to_one_cell = fixed.has_long_steps && problem.has_bounds();
  if (!flux && options.limits_rate && has_upwind) options.flux = Flux::Upwind;
  if (options.flux == Flux::Upwind && !has_upwind) {
    refuse(
        flux_origin,
        fmt::format("upwind needs H to be linear in p but for terms such as abs(a*px + b*py), of "
                    "which at most four are linked by their components, and '{}' is not. Set it "
                    "to auto.",
                    problem.hamiltonian.text()));
  }
  if (options.flux == Flux::Godunov && !has_godunov) {
    refuse(flux_origin, fmt::format("godunov has no closed form for '{}'. {} Set it to auto.",
                                    problem.hamiltonian.text(), godunov_needs));
  }
  if (is_confined && options.flux != Flux::Godunov) {
    refuse(
        problem.boundary.confined_origin,
        has_godunov
            ? "on a grid it needs the flux godunov. Set Scheme/Name and "
              "Scheme/Numerical flux to auto."
            : fmt::format("on a grid it needs the flux godunov. {} Forbid the outside with "
                          "Problem/Obstacle, or in two or three dimensions set Scheme/Name = p1.",
                          godunov_needs));
  }
  options.reconstruction =
      reconstruction.value_or(one_way ? Reconstruction::Weno5 : Reconstruction::Filtered);
  // A published scheme that is chosen by name stays as published.
  options.is_limited = !reconstruction || reconstruction == Reconstruction::Filtered ||
                       (reconstruction == Reconstruction::Weno5 && options.flux == Flux::Godunov);
  if (band && !options.rests_where_flat()) {
    refuse(band_origin,
           "WENO without the limiter carries ripples out of the band. Set Scheme/Reconstruction to "
           "auto, or this key to off.");
  }
  const bool is_lax_friedrichs = options.flux == Flux::LaxFriedrichs;
  const bool global = (is_lax_friedrichs && !fixed.has_long_steps) ||
                      options.reconstruction == Reconstruction::FirstOrder;
  // The corners of a box in many dimensions cost more than interval arithmetic does.
  const bool takes_corners = one_way && !(is_lax_friedrichs && grid.dimension() > 3);
  const Speeds at_nodes = takes_corners ? Speeds::Corners : Speeds::Local;
  options.speeds = options.flux == Flux::Upwind
                       ? Speeds::Global
                       : speeds.value_or(global ? Speeds::Global : at_nodes);
  options.adaptive_width =
      adaptive_width.value_or(std::max(1, static_cast<int>(std::log2(grid.resolution() / 50) / 2)));
  return options;
}

}  // namespace hjsolve::central_upwind
