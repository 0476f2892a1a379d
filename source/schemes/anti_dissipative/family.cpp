#include "hjsolve/schemes/anti_dissipative/family.h"

#include <fmt/core.h>

#include "hjsolve/schemes/anti_dissipative/bee.h"
#include "hjsolve/schemes/anti_dissipative/control_method.h"
#include "hjsolve/schemes/anti_dissipative/problem_kinds.h"

namespace hjsolve::anti_dissipative {
namespace {

const Key jump_threshold{
    "Scheme", "Jump threshold", "auto",
    "Of n-bee: a difference across two cells from which on it takes Ultra-Bee's "
    "flux, or none. auto sets one for piecewise constant or infinite data, but none with controls "
    "in two or three dimensions."};
const Key algorithm{
    "Scheme", "Algorithm", "auto",
    "Of hjb-ultra-bee. 1: the plain step. 2: with truncation of narrow maxima. 3, which "
    "auto picks: also with prediction of jumps that close in on each other."};
const Key initial_data{
    "Scheme", "Initial data", "auto",
    "Of the schemes on cell averages. averages: of each cell. points: the values at the centres. "
    "blocks: constant on three cells, with the extrema kept, in one dimension. auto picks blocks "
    "for hjb-ultra-bee on data that are not piecewise constant, and otherwise averages."};

std::optional<Claim> claim_request(const Request& request) {
  if (!request.is_box || request.time.integrator != nullptr || request.problem().impassable)
    return std::nullopt;
  if (!request.problem().is_plain() || request.problem().redistancing_interval > 0)
    return std::nullopt;
  std::string sharp = scheme_for_jumps(request.problem());
  if (sharp.empty()) return std::nullopt;
  return Claim{std::move(sharp), Claim::Better};
}

// Returns the problem's control system.
const ControlSystem& require_solvable(const Request& request, const std::string& scheme) {
  const Problem& problem = request.problem();
  if (!problem.control) {
    refuse(request.scheme_origin, scheme +
                                      " needs the dynamics, and not only H. Set Problem/Equation = "
                                      "control, or choose central-upwind, lax-friedrichs or p1.");
  }
  const int dimension = problem.initial_value.dimension();
  if (!problem.control->disturbances.empty()) {
    refuse(request.scheme_origin, scheme +
                                      " solves no games, and the problem has disturbances. Choose "
                                      "central-upwind, lax-friedrichs or p1.");
  }
  if (scheme != "semi-lagrangian" && dimension > 3) {
    refuse(request.scheme_origin,
           scheme + " works in up to three dimensions. Choose semi-lagrangian or lax-friedrichs.");
  }
  if (scheme == "hjb-ultra-bee" && (dimension > 1 || !is_free_of_cost(problem))) {
    refuse(request.scheme_origin,
           scheme + " needs one dimension and no running cost. Choose ultra-bee or n-bee.");
  }
  return *problem.control;
}

Options read_options(const Request& request, const std::string& scheme) {
  const Parameters& parameters = request.parameters;
  const Problem& problem = request.problem();
  const std::string misplaced = fmt::format("{} has no such choice. Remove the key.", scheme);
  if (scheme != "n-bee") parameters.refuse_if_set({jump_threshold}, misplaced);
  if (scheme != "hjb-ultra-bee") parameters.refuse_if_set({algorithm}, misplaced);
  if (scheme == "semi-lagrangian") parameters.refuse_if_set({initial_data}, misplaced);
  Options options;
  options.name = scheme;
  if (scheme == "n-bee") options.variant = Variant::NBee;
  if (scheme == "hjb-ultra-bee") options.variant = Variant::HjbUltraBee;
  if (scheme == "semi-lagrangian") options.variant = Variant::SemiLagrangian;
  if (parameters.is(jump_threshold, "none") || parameters.is(jump_threshold, "inf")) {
    options.jump_threshold = infinity;
  } else if (!parameters.is(jump_threshold, "auto")) {
    const double threshold = parameters.number(jump_threshold, request.constants, {"auto", "none"});
    if (threshold < 0)
      parameters.refuse(jump_threshold, "it is negative. Give 0 or more, none or auto.");
    options.jump_threshold = threshold;
  }
  const std::string number = parameters.choice(algorithm, {"auto", "1", "2", "3"});
  if (number != "auto") options.algorithm = std::stoi(number);
  options.initial_data = parameters.choice(initial_data, {"auto", "averages", "points", "blocks"});
  if (options.initial_data == "auto") {
    const bool project =
        scheme == "hjb-ultra-bee" && !problem.initial_value.is_piecewise_constant();
    options.initial_data = project ? "blocks" : "averages";
  }
  if (options.initial_data == "blocks" && problem.initial_value.dimension() > 1) {
    parameters.refuse(initial_data, "blocks is for one dimension. Choose averages or points.");
  }
  return options;
}

Plan make_plan(const Request& request, const std::string& scheme) {
  using Unknowns = GridSpace::Unknowns;
  const ControlSystem& system = require_solvable(request, scheme);
  const Options options = read_options(request, scheme);
  const Unknowns in_cells =
      options.initial_data == "points" ? Unknowns::AtCentres : Unknowns::Averages;
  const Unknowns unknowns =
      options.variant == Variant::SemiLagrangian ? Unknowns::AtNodes : in_cells;
  return [system, options, unknowns](const Domain& domain, const Problem& problem,
                                     const TimeSettings& time) {
    return discretise_with<ControlMethod>(
        std::make_unique<GridSpace>(domain, Bee::bytes_per_cell, unknowns), problem, system, time,
        options);
  };
}

}  // namespace

Family family() {
  Family bees;
  bees.schemes = {
      {"ultra-bee", "keeps the jumps of a control problem sharp; for piecewise constant data"},
      {"n-bee", "nearly as sharp, and second order where u is smooth"},
      {"hjb-ultra-bee", "Ultra-Bee on a line, with a proof of convergence"},
      {"semi-lagrangian", "monotone at any step, for control problems; it smears jumps"}};
  bees.space = SpaceKind::Grid;
  bees.stepping = Stepping::OwnSteps;
  bees.terms = {ProblemTerm::Reach, ProblemTerm::Dirichlet, ProblemTerm::Wall, ProblemTerm::Open};
  bees.keys = {jump_threshold, algorithm, initial_data};
  bees.key_owners = {"the bee schemes"};
  bees.plan = make_plan;
  bees.claim = claim_request;
  return bees;
}

}  // namespace hjsolve::anti_dissipative
