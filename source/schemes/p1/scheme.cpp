#include "hjsolve/schemes/p1/scheme.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/schemes/p1/kernels.h"

namespace hjsolve::p1 {
namespace {

constexpr std::size_t nodes_per_chunk = 128 * Rows::slice;

std::optional<UpwindNodes> upwind_nodes(const SimplexSpace& space, const Problem& problem,
                                        const ViscosityChoice& viscosity,
                                        const MeshDirichlet& dirichlet,
                                        const MeshBoundary& boundary, const OpenSides& open) {
  const bool everywhere = viscosity.kind == ViscosityChoice::Kind::Upwind;
  if (!everywhere && problem.boundary.confined.empty() &&
      on_all_ranks(viscosity.upwind_nodes.empty()))
    return std::nullopt;
  const std::optional<double> sign = convex_sign(space, problem);
  if (!sign) {
    throw InputError(fmt::format(
        "{}: it needs an H that is convex in p everywhere, or concave, and the form of '{}' does "
        "not show that. Write H with sums, maxima, norms and powers, or {}.",
        everywhere ? viscosity.origin : problem.boundary.confined_origin,
        problem.hamiltonian.text(), everywhere ? "set the key to auto" : "use Boundary/Wall"));
  }
  std::vector<Index> nodes;
  if (!everywhere) {
    const std::vector<Index> confined = boundary.nodes_on(BoundaryFacet::Kind::Confined);
    std::set_union(confined.begin(), confined.end(), viscosity.upwind_nodes.begin(),
                   viscosity.upwind_nodes.end(), std::back_inserter(nodes));
  }
  for (Index i = 0; everywhere && i < static_cast<Index>(space.nodes()); ++i) {
    if (!dirichlet.holds_at(i)) nodes.push_back(i);
  }
  std::vector<OuterCone> outer = outer_cones(
      space, boundary,
      [](const BoundaryFacet& facet) { return facet.kind != BoundaryFacet::Kind::Confined; },
      [&](const BoundaryFacet& facet, Index node) { return open.slope(facet, node); });
  return std::make_optional<UpwindNodes>(space, problem.scheme_hamiltonian(), *sign,
                                         std::move(nodes), std::move(outer),
                                         problem.boundary.confined_origin);
}

// An H whose noise depends on the controls is taken by controlled_noise.h, but for its discount.
Formula hamiltonian_in_cells(const Problem& problem) {
  if (!problem.noisy_control) return problem.scheme_hamiltonian();
  const Formula& h = problem.scheme_hamiltonian();
  const formula::Expr u = h.expression().graph->variable(variable::value);
  return h.with(problem.discount > 0 ? problem.discount * u : u.number(0), h.text());
}

// The optimum of such an H depends on the second derivatives, so its speeds are those of all
// controls.
CellSpeeds speeds_of(const SimplexSpace& space, const Problem& problem, const Formula& in_cells) {
  if (!problem.noisy_control || !problem.control) return {space, in_cells, problem.end_time};
  std::map<int, Interval> ranges;
  for (const ControlSet& set : problem.control->sets()) {
    for (std::size_t k = 0; k < set.names.size(); ++k) ranges[set.first_variable + k] = set.range();
  }
  return {space, in_cells.with(in_cells.expression() - problem.control->rate(), in_cells.text()),
          problem.end_time, std::move(ranges)};
}

std::vector<double> inverse_free_mass(const SimplexSpace& space, const MeshDirichlet& dirichlet,
                                      const std::optional<UpwindNodes>& upwind) {
  std::vector<double> result(space.nodes());
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (!dirichlet.holds_at(i)) result[i] = 1 / space.lumped_mass[i];
  }
  for (const std::size_t i : space.impassable()) {
    if (i < result.size()) result[i] = 0;
  }
  if (upwind) {
    for (const Index node : upwind->nodes()) result[node] = 0;
  }
  return result;
}

}  // namespace

Scheme::Scheme(const SimplexSpace& space, const Problem& problem, const ViscosityChoice& viscosity)
    : space_(space),
      hamiltonian_(hamiltonian_in_cells(problem)),
      plain_hamiltonian_(problem.hamiltonian),
      dirichlet_(space, problem.boundary),
      boundary_(space, problem.boundary, dirichlet_),
      open_(space, problem, boundary_),
      upwind_(upwind_nodes(space, problem, viscosity, dirichlet_, boundary_, open_)),
      inverse_mass_(inverse_free_mass(space, dirichlet_, upwind_)),
      integrals_(space, hamiltonian_),
      speeds_(speeds_of(space, problem, hamiltonian_)),
      levels_(space),
      viscosity_(space, inverse_mass_, viscosity),
      may_be_local_(viscosity.kind == ViscosityChoice::Kind::Edge) {}

void Scheme::rate(const Field& u, double time, Field& result, Adaptation adaptation) {
  assemble_rate(u, integrals_.compute(u, time), time, result, adaptation);
}

bool Scheme::try_rate(const Field& u, double time, Field& result, Adaptation adaptation) {
  const std::optional<Box> gradients = integrals_.try_compute(u, time);
  if (gradients) assemble_rate(u, *gradients, time, result, adaptation);
  return gradients.has_value();
}

bool Scheme::adapt(const Field& u, const Box& gradients, double time, Adaptation adaptation) {
  using Change = GradientLevels::Change;
  const bool follows = adaptation == Adaptation::Follow;
  if (speeds_.need_values()) speeds_.follow_values(extent(u), follows);
  const bool renewed = speeds_.follow(gradients, time, follows);
  const bool flattens = follows && std::exchange(is_new_state_, false);
  if (flattens && inflow_) inflow_->observe(u, time, magnitude(gradients), speeds_.fastest());
  if (is_local() && integrals_.sizes().empty()) {
    integrals_.record_sizes();
    integrals_.compute(u, time);
  }
  if (renewed) {
    if (is_local()) levels_.follow(integrals_.sizes(), speeds_.present(), Change::Anew);
    update_viscosity();
    return true;
  }
  if (!is_local()) return false;
  const std::vector<Index>& changed = levels_.follow(integrals_.sizes(), speeds_.present(),
                                                     flattens ? Change::Either : Change::Steeper);
  viscosity_.update_locally(speeds_, levels_, changed);
  return on_any_rank(!changed.empty());
}

void Scheme::assemble_rate(const Field& u, const Box& gradients, double time, Field& result,
                           Adaptation adaptation) {
  bool has_changed = false;
  if (adaptation != Adaptation::Keep) has_changed = adapt(u, gradients, time, adaptation);
  if (const std::vector<double>& reactions = integrals_.reactions(); !reactions.empty()) {
    const Interval range = extent(reactions.data(), reactions.size());
    reaction_ = max_over_ranks(std::max(-range.lower, range.upper));
  }
  const RateTerms terms{viscosity_.weights().data(), integrals_.values().data(),
                        inverse_mass_.data()};
  for_chunks(space_.nodes(), nodes_per_chunk, [&](std::size_t begin, std::size_t end) {
    node_rates(space_, terms, u.data(), begin, end, result.data());
  });
  open_.correct(u, viscosity_.weights(), diagonal().total, result);
  if (upwind_) {
    upwind_->optimise(u, time, magnitude(gradients));
    upwind_->write_rates(result);
  }
  if (has_changed || upwind_) find_limits();
}

const Jacobian& Scheme::jacobian(const Field& u, double time) {
  if (!assembler_) assembler_.emplace(space_, hamiltonian_);
  Jacobian& matrix = assembler_->assemble(u, time, viscosity_.weights(), inverse_mass_);
  open_.write_rows(matrix);
  if (upwind_) {
    if (!upwind_->are_for(u, time)) upwind_->optimise(u, time, magnitude(speeds_.present()));
    upwind_->write_rows(matrix);
    for (const Index node : upwind_->nodes())
      matrix.values[matrix.row_start[node]] -= reaction_at(node);
  }
  return matrix;
}

void Scheme::watch_inflow(const Problem& problem, const Field& initial) {
  inflow_.emplace(space_, problem, boundary_, initial);
  is_new_state_ = true;
}

std::vector<bool> Scheme::open_or_upwind() const {
  std::vector<bool> result = upwind_flags();
  for (const Index node : open_.nodes()) result[node] = true;
  return result;
}

std::vector<bool> Scheme::upwind_flags() const {
  std::vector<bool> result(space_.nodes());
  if (upwind_) {
    for (const Index node : upwind_->nodes()) result[node] = true;
  }
  return result;
}

void Scheme::constrain(Field& u, double time) {
  // The needed epsilon is recorded here so that it counts only the states that a step ends in, and
  // not the guesses of an implicit solver.
  needed_epsilon_ = std::max(needed_epsilon_, viscosity_.least_epsilon());
  is_new_state_ = true;
  time_ = time;
  dirichlet_.apply(u, time);
  refresh(u);
}

void Scheme::freeze(const Box& gradients) {
  speeds_.freeze(gradients);
  update_viscosity();
  find_limits();
}

void Scheme::count_on(const std::vector<double>& physical) {
  viscosity_.count_on(physical);
  if (speeds_.revision() == 0) return;
  update_viscosity();
  find_limits();
}

double Scheme::reaction_at(Index node) const {
  double greatest = 0;
  for (const std::size_t entry : space_.node_cells[node]) {
    if (!integrals_.reactions().empty())
      greatest = std::max(greatest, integrals_.reactions()[space_.node_cells.columns[entry]]);
  }
  return greatest;
}

void Scheme::update_viscosity() {
  if (!is_local()) levels_.clear();
  viscosity_.update(speeds_.bounds(), levels_);
  flatter_nodes_.clear();
  for (Index i = 0; i < static_cast<Index>(space_.nodes()); ++i) {
    if (levels_.of(i) > 0) flatter_nodes_.push_back(i);
  }
  viscosity_.update_locally(speeds_, levels_, flatter_nodes_);
}

void Scheme::find_limits() {
  if (upwind_) {
    upwind_->write_diagonal(speeds_.bounds(), viscosity_.totals());
    for (const Index node : upwind_->nodes()) viscosity_.totals()[node] += reaction_at(node);
  }
  // Flat regions have long limits, which say nothing of the step that accuracy needs elsewhere.
  viscosity_.find_limits(is_local() ? speeds_.typical_limit() : infinity);
}

Warnings Scheme::doubts() const { return speed_doubts(hamiltonian_, speeds_.estimated()); }

void Scheme::report(const Field& u, Report& report) const {
  const ViscosityChoice& choice = viscosity_.choice();
  if (choice.kind == ViscosityChoice::Kind::Uniform) report.figures["epsilon"] = needed_epsilon_;
  if (choice.kind == ViscosityChoice::Kind::Fixed && choice.epsilon < needed_epsilon_) {
    report.warnings.add(
        "low-viscosity",
        fmt::format(
            "the viscosity {:g} is not provably monotone, so the result may not be the viscosity "
            "solution. {} Set Scheme/Viscosity = auto, or see check-monotonicity.",
            choice.epsilon,
            needed_epsilon_ < infinity
                ? fmt::format("This mesh and these gradients need {}.", rounded_up(needed_epsilon_))
                : "No number is, on a mesh with cotangent weights that are not positive."));
  }
  report.warnings.append(doubts());
  const auto velocity = [&](Index cell) {
    ConvexHamiltonian tangents(space_, plain_hamiltonian_, 1);
    tangents.set_time(time_);
    return tangents.at(cell, space_.gradient(u, cell)).slope;
  };
  if (!is_diffusive_) dirichlet_.warn_of_layer(u, velocity, report.warnings);
  if (inflow_) inflow_->report(report);
}

void Scheme::persist_history(const Archive& archive) {
  speeds_.persist_doubts(archive);
  if (inflow_) inflow_->persist(archive.part("inflow"));
}

void Scheme::persist(const Archive& archive) {
  speeds_.persist(archive);
  archive.keep("epsilon", needed_epsilon_);
  // A checkpoint without this name is of a run with one box of gradients for all nodes.
  if (archive.is_loading()) may_be_local_ = false;
  archive.keep("local", may_be_local_, is_new_state_, time_);
  if (is_local()) levels_.persist(archive);
  if (inflow_) inflow_->persist(archive.part("inflow"));
  if (!archive.is_loading()) return;
  update_viscosity();
  find_limits();
}

}  // namespace hjsolve::p1
