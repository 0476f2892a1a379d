#include "hjsolve/schemes/p1/family.h"

#include <fmt/format.h>

#include "hjsolve/base/extent.h"
#include "hjsolve/schemes/p1/fits/cubic_fits.h"
#include "hjsolve/schemes/p1/mesh_method.h"
#include "hjsolve/schemes/p1/wave_run.h"
#include "hjsolve/schemes/travel/travel_method.h"
#include "hjsolve/spaces/simplex/quality.h"
#include "hjsolve/spaces/simplex/seal.h"

namespace hjsolve::p1 {
namespace {

// The ratio of the largest cell to the smallest from which on the explicit step deserves advice.
constexpr double strong_grading = 100;

Options read_viscosity(const Parameters& parameters, const Constants& constants) {
  using Kind = ViscosityChoice::Kind;
  const Key viscosity = viscosity_key();
  Options options;
  options.viscosity = {Kind::Edge, 0, parameters.origin(viscosity)};
  options.automatic_viscosity = parameters.is(viscosity, "auto");
  if (options.automatic_viscosity) return options;
  for (const auto& [word, kind] : {std::pair("uniform", Kind::Uniform),
                                   {"nodal", Kind::Nodal},
                                   {"edge", Kind::Edge},
                                   {"upwind", Kind::Upwind},
                                   {"edge-isotropic", Kind::Isotropic}}) {
    if (!parameters.is(viscosity, word)) continue;
    options.viscosity.kind = kind;
    options.viscosity_name = word;
    return options;
  }
  const double epsilon = parameters.number(
      viscosity, constants, {"auto", "edge", "edge-isotropic", "nodal", "uniform", "upwind"});
  if (epsilon < 0) parameters.refuse(viscosity, "it is negative. Give 0 or more, or auto.");
  options.viscosity.kind = Kind::Fixed;
  options.viscosity.epsilon = epsilon;
  options.viscosity_name = fmt::to_string(epsilon);
  return options;
}

// A viscosity that is given as a number is in proportion to the edge length.
void rescale_viscosity(Parameters& parameters, const Constants& constants, double ratio) {
  const ViscosityChoice choice = read_viscosity(parameters, constants).viscosity;
  if (choice.kind == ViscosityChoice::Kind::Fixed)
    parameters.set(viscosity_key(), fmt::to_string(choice.epsilon * ratio));
}

// A box is triangulated only for what the schemes on grids cannot do.
std::optional<Claim> claim_request(const Request& request) {
  const TimeSettings& time = request.time;
  const bool needs_mesh = !request.is_box || (time.steady && request.problem().is_plain()) ||
                          !request.adaptation_origin.empty() ||
                          request.parameters.any_set({viscosity_key()}) ||
                          (time.integrator != nullptr && time.integrator->needs_matrix());
  if (request.dimension == 1 || request.dimension > 3) return std::nullopt;
  if (needs_mesh) return Claim{"p1", Claim::Needed};
  const Problem& problem = request.problem();
  if (problem.boundary.confined.empty() && !(problem.impassable && problem.is_of_second_order()))
    return std::nullopt;
  return Claim{"p1", Claim::Fallback};
}

// Implicit steps and the march to a steady state rest on monotonicity.
void refuse_implicit(const TimeSettings& time, const std::string& scheme) {
  if (time.steady) {
    refuse(time.origins.end_time,
           fmt::format("{} is not monotone, and has no steady solver. Use Scheme/Name = "
                       "p1, or give a time by which u has settled.",
                       scheme));
  }
  if (time.integrator != nullptr && time.integrator->is_implicit) {
    refuse(time.origins.integrator,
           fmt::format("{} is first order and needs a monotone scheme, which {} "
                       "is not. Set it to auto, or use Scheme/Name = p1.",
                       time.integrator->name, scheme));
  }
}

void refuse_beside_whole_equation(const Request& request, const Options& options) {
  const Problem& problem = request.problem();
  const TimeSettings& time = request.time;
  if (problem.is_plain()) return;
  for (const TermUse& use : problem.terms) {
    if (use.term != ProblemTerm::Sources) continue;
    refuse(use.origin,
           "sources and a front start travel times, whose equation has no u in H, no diffusion and "
           "no curvature. Give Boundary/Dirichlet.");
  }
  if (time.steady && !request.parameters.is(travel::order_key(), "auto"))
    request.parameters.refuse(
        travel::order_key(),
        "it belongs to travel times, and this equation is not of those. Remove the key.");
  if ((problem.curvature || problem.noisy_control) && time.integrator != nullptr &&
      time.integrator->needs_matrix()) {
    refuse(time.origins.integrator,
           fmt::format("{} takes no curvature, and no noise that depends on the controls. Set it "
                       "to auto, which has no parabolic limit either.",
                       time.integrator->name));
  }
  if (!problem.noisy_control) return;
  const char* const remedy = "Use a box and central-upwind";
  if (options.is_filtered || options.viscosity.kind == ViscosityChoice::Kind::Upwind) {
    refuse(request.scheme_origin,
           "p1-filtered and the upwind viscosity take no noise that depends on the controls. Set "
           "the keys of Scheme to auto.");
  }
  if (!problem.boundary.confined.empty()) {
    refuse(problem.boundary.confined_origin,
           fmt::format("p1 takes no state constraint beside noise that depends on the controls. "
                       "{}, or make it a wall.",
                       remedy));
  }
  for (const ControlSet& set : problem.noisy_control->sets()) {
    if (set.is_bounded()) continue;
    refuse(set.origin,
           fmt::format("'{}' is unbounded, and under noise that depends on the controls p1 needs "
                       "the speeds of all of them. {}, or give finite bounds.",
                       set.text, remedy));
  }
}

void refuse_cotangents_on_adapted(const Request& request, ViscosityChoice::Kind kind) {
  using Kind = ViscosityChoice::Kind;
  if (request.adaptation_origin.empty() ||
      (kind != Kind::Uniform && kind != Kind::Nodal && kind != Kind::Fixed))
    return;
  request.parameters.refuse(
      viscosity_key(),
      "it needs positive cotangent weights, and an adapted mesh has obtuse angles "
      "between its levels. Set it to auto, or Adaptation/Levels to 0.");
}

int read_steady_order(const Request& request, const Options& options) {
  if (!request.time.steady && !request.parameters.is(travel::order_key(), "auto")) {
    request.parameters.refuse(
        travel::order_key(),
        "in time, p1 is of first order, and it belongs to the steady solvers "
        "and to p1-filtered. Remove it, or for order 2 or 4 set Scheme/Name = p1-filtered.");
  }
  const int order = travel::read_order(request.parameters);
  if (!options.automatic_viscosity && needs_waves(request.problem(), order)) {
    request.parameters.refuse(viscosity_key(),
                              "sources, a front and order 2 are solved without viscosity. Set it "
                              "to auto.");
  }
  return order;
}

Plan make_plan(const Request& request, const std::string& scheme) {
  Options options = read_viscosity(request.parameters, request.constants);
  options.is_filtered = scheme == "p1-filtered";
  if (options.is_filtered && options.viscosity.kind == ViscosityChoice::Kind::Upwind) {
    request.parameters.refuse(viscosity_key(),
                              "p1-filtered corrects a viscous term, and upwind has none. Set it to "
                              "auto, or use Scheme/Name = p1.");
  }
  refuse_cotangents_on_adapted(request, options.viscosity.kind);
  refuse_beside_whole_equation(request, options);
  if (options.is_filtered) {
    refuse_implicit(request.time, scheme);
    options.is_fourth_order =
        request.parameters.choice(travel::order_key(), {"auto", "2", "4"}) == "4";
  }
  const int order = options.is_filtered ? 0 : read_steady_order(request, options);
  return [options, order](Domain domain, const Problem& problem, const TimeSettings& time) {
    if (time.steady) return discretise_steady(std::move(domain), problem, time, options, order);
    const int layers = options.is_fourth_order ? layers_for_fits : 1;
    const std::optional<Domain::Continuation> continuation = domain.continuation;
    if (problem.redistancing_interval == 0)
      return discretise_with<MeshMethod>(sealed_space(std::move(domain), problem, layers), problem,
                                         time, options, continuation);
    WholeAndPart meshes(std::move(domain), problem, layers);
    std::function<void(Field&)> redistance = redistancing(meshes, problem);
    Discretisation made =
        discretise_with<MeshMethod>(std::move(meshes.space), problem, time, options, continuation);
    made.method->redistance = std::move(redistance);
    return made;
  };
}

std::vector<std::string> advise_on_mesh(int dimension, const MeshQuality& quality) {
  const auto extent_of = [](const std::vector<double>& v) { return extent(v.data(), v.size()); };
  std::vector<std::string> lines;
  if (quality.nonpositive_edges == 0) {
    lines.emplace_back("Every viscosity can be monotone on this mesh.");
  } else {
    lines.emplace_back(
        "The viscosities uniform and nodal, and any number, cannot be monotone on this mesh. The "
        "default, edge, is: keep it, and nothing else needs to change.");
    lines.emplace_back(
        dimension == 2
            ? "For the cotangent viscosities, mesh without Transfinite and Recombine, with "
              "Mesh.Algorithm = 6 and Mesh.Smoothing = 10."
            : "Tetrahedral meshes nearly always have such edges, whatever the mesher's settings.");
  }
  if (extent_of(quality.shape_ratio).upper > poor_shape_ratio) {
    lines.push_back(fmt::format(
        "Cells with a shape ratio above {:g} shorten the time step and add error. Look for tiny "
        "edges or sharp corners of the geometry near the worst cells{}.",
        poor_shape_ratio, dimension == 3 ? ", and set Mesh.OptimizeNetgen = 1" : ""));
  }
  if (extent_of(quality.size).upper > strong_grading * extent_of(quality.size).lower) {
    lines.emplace_back(
        "The smallest cells are far smaller than the largest, and set the explicit time step for "
        "all. Time/Integrator = nonstandard-iterated has no such limit, and auto takes it where it "
        "is clearly cheaper.");
  }
  return lines;
}

}  // namespace

Key viscosity_key() {
  return {"Scheme", "Viscosity", "auto",
          "On a mesh. auto picks edge. edge: a weight for each edge, from the gradients nearby; "
          "monotone on any mesh. "
          "upwind: none, for a convex or concave H; the sharpest, and far slower. "
          "edge-isotropic: the same from one Lipschitz constant, for comparison. nodal: the least "
          "monotone eps of the cotangent term at each node. uniform: the least for the whole mesh. "
          "Both need positive cotangent weights. A number: that eps, monotone or not."};
}

Family family() {
  Family p1;
  p1.schemes = {{"p1", "monotone and first order, on triangles and tetrahedra"},
                {"p1-filtered", "second or fourth order, and kept within C sqrt(h) of p1"}};
  p1.space = SpaceKind::Simplex;
  p1.stepping = Stepping::Linearisable;
  p1.solves_steady = true;
  p1.terms = {ProblemTerm::Reach,     ProblemTerm::Dirichlet,   ProblemTerm::Wall,
              ProblemTerm::Open,      ProblemTerm::Confined,    ProblemTerm::Impassable,
              ProblemTerm::Sources,   ProblemTerm::Value,       ProblemTerm::Diffusion,
              ProblemTerm::Curvature, ProblemTerm::Reinitialise};
  p1.keys = {viscosity_key(), travel::order_key()};
  p1.key_owners = {"the schemes on meshes"};
  p1.plan = make_plan;
  p1.claim = claim_request;
  p1.rescale = rescale_viscosity;
  p1.advise = advise_on_mesh;
  p1.adapts = true;
  return p1;
}

}  // namespace hjsolve::p1
