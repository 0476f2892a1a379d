#include "hjsolve/schemes/central_upwind/family.h"

#include "hjsolve/schemes/central_upwind/narrow_band.h"
#include "hjsolve/schemes/central_upwind/upwind_flux.h"
#include "hjsolve/schemes/central_upwind/upwind_method.h"
#include "hjsolve/schemes/marching/redistancing.h"
#include "hjsolve/schemes/marching/terrain.h"

namespace hjsolve::central_upwind {
namespace {

// The fields of a stabilised step and its filter, a padded copy of u, and tables of the
// coefficients.
constexpr double bytes_of_second_order = 92;

// A wall that stands between the nodes of a grid closes no stencil of second order.
bool has_walls_and_second_order(const Problem& problem) {
  return problem.impassable && problem.is_of_second_order();
}

// Whether the run has a flux that takes H at no corners, and is as cheap as Lax-Friedrichs.
bool has_cheap_flux(const Request& request) {
  if (!takes_long_steps(request) || request.resumed_scheme == "lax-friedrichs") return false;
  const Problem& problem = request.problem();
  return Godunov::of(problem, Grid(request.box).bounds(), false) ||
         (!problem.impassable &&
          UpwindFlux::of(problem.hamiltonian.expression(), request.dimension));
}

// The flux knp evaluates H at 2^d corners, which costs too much above three dimensions. A state
// constraint needs the flux godunov, which does not.
std::optional<Claim> claim_request(const Request& request) {
  if (!request.is_box) return std::nullopt;
  const bool is_confined = !request.problem().boundary.confined.empty();
  const char* const name = request.dimension <= 3 || is_confined || has_cheap_flux(request)
                               ? "central-upwind"
                               : "lax-friedrichs";
  if (has_walls_and_second_order(request.problem()) &&
      (request.dimension == 2 || request.dimension == 3))
    return std::nullopt;
  if (request.parameters.any_set(upwind_keys())) return Claim{name, Claim::Implied};
  if (!is_confined) return Claim{name, Claim::Fallback};
  Box anywhere;
  anywhere.fill({-infinity, infinity});
  const bool has_flux = Godunov::of(request.problem(), anywhere, true).has_value();
  if (has_flux) return Claim{name, Claim::Better};
  return request.dimension == 2 || request.dimension == 3
             ? std::nullopt
             : std::optional(Claim{name, Claim::Fallback});
}

Plan make_plan(const Request& request, const std::string& scheme) {
  const Problem& posed = request.problem();
  if (posed.impassable && posed.is_of_second_order()) {
    refuse(posed.impassable->origin(),
           scheme +
               " takes no impassable parts beside diffusion or curvature. In two or three "
               "dimensions set Scheme/Name = p1.");
  }
  if (posed.redistancing_interval > 0 && request.dimension > marching::most_axes) {
    for (const TermUse& use : posed.terms) {
      if (use.term == ProblemTerm::Reinitialise)
        refuse(use.origin, "u is redistanced in up to four dimensions. Set the key to never.");
    }
  }
  const Choices choices = read_choices(request, scheme == "lax-friedrichs");
  return [choices](const Domain& domain, const Problem& problem, const TimeSettings& time) {
    auto space = std::make_unique<GridSpace>(
        domain, Scheme::bytes_per_node + (choices.fixed.is_single ? sizeof(float) : 0) +
                    (problem.is_of_second_order() ? bytes_of_second_order : 0));
    space->set_barrier_in_time(problem);
    const GridSpace& nodes = *space;
    Choices own = choices;
    double& band = own.fixed.band;
    if (choices.band) {
      require_free_levels(problem, nodes.box(), choices.band_origin);
      band =
          *choices.band > 0 ? *choices.band : automatic_band(nodes, problem, choices.band_origin);
    }
    Discretisation made = discretise_with<UpwindMethod>(
        std::move(space), choices.band ? cut_off(problem, band) : problem, time, own);
    if (problem.redistancing_interval == 0) return made;
    made.method->redistance = [redistance = marching::redistancing(nodes, problem),
                               band](Field& u) {
      redistance(u);
      copy_into_band(u.data(), u.size(), band, u.data());
    };
    return made;
  };
}

}  // namespace

Family family() {
  Family upwind;
  upwind.schemes = {
      {"central-upwind", "up to fifth order on a grid, from H at the corners of a box of slopes"},
      {"lax-friedrichs", "the same from one evaluation of H, with more dissipation"}};
  upwind.space = SpaceKind::Grid;
  upwind.stepping = Stepping::SemiDiscrete;
  upwind.terms = {ProblemTerm::Reach,       ProblemTerm::Dirichlet, ProblemTerm::Wall,
                  ProblemTerm::Open,        ProblemTerm::Confined,  ProblemTerm::Impassable,
                  ProblemTerm::Value,       ProblemTerm::Diffusion, ProblemTerm::Curvature,
                  ProblemTerm::Reinitialise};
  upwind.settles_whole_equation = true;
  upwind.keys = upwind_keys();
  upwind.plan = make_plan;
  upwind.claim = claim_request;
  return upwind;
}

}  // namespace hjsolve::central_upwind
