#include "hjsolve/schemes/p1/whole_scheme.h"

#include <fmt/core.h>
#include <algorithm>
#include <atomic>
#include <cmath>
#include "hjsolve/base/extent.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/time/step_rule.h"

namespace hjsolve::p1 {

namespace {

// Of a diffusion that varies in time, the viscosity counts on the first share. It is renewed once a
// weight has fallen below that, or has grown by the second factor.
constexpr double lent_share = 0.8;
constexpr double most_unlent = 2;
// A weight below this share of the node's sum is 0 but for the rounding of the coordinates.
constexpr double weight_rounding = 1e-9;

std::vector<Point> owned_vertices(const SimplexSpace& space) {
  return {space.mesh.vertices.begin(), space.mesh.vertices.begin() + space.nodes()};
}

}  // namespace

WholeScheme::WholeScheme(Scheme& first_order, const Problem& problem, bool spares_viscosity)
    : first_order_(first_order),
      space_(first_order.space()),
      problem_(problem),
      spares_viscosity_(spares_viscosity),
      free_(space_.nodes()) {
  for (std::size_t i = 0; i < free_.size(); ++i)
    free_[i] = first_order.dirichlet().holds_at(i) ? 0 : 1;
  for (const std::size_t i : space_.impassable()) {
    if (i < free_.size()) free_[i] = 0;
  }
  diagonal_.total = diagonal_.viscous = std::vector<double>(space_.nodes());
  if (problem.curvature) {
    curvature_.emplace(space_, first_order.boundary(), first_order.open_sides());
    coefficient_.emplace(*problem.curvature, owned_vertices(space_));
    left_of_b_.resize(space_.nodes());
  }
  if (!problem.diffusion) return;
  const Diffusion& a = *problem.diffusion;
  const MeshDiffusion& term =
      diffusion_.emplace(space_, a, first_order.boundary(), first_order.open_sides());
  if (problem.noisy_control) {
    noise_.emplace(space_, problem, a);
    return;
  }
  for (std::size_t c = 0; c < term.components(); ++c)
    entries_.emplace_back(a.sum().with(a.entries()[c].value, a.text()), owned_vertices(space_));
}

void WholeScheme::set_diffusion(double time) {
  if (!diffusion_ || !problem_.diffusion) return;
  std::vector<const double*> values;
  std::vector<Interval> ranges;
  for (Sampler& entry : entries_)
    ranges.push_back(extent(values.emplace_back(entry.at(time).data()), space_.nodes()));
  // Of an isotropic A, only the first entry is sampled.
  ranges.resize(problem_.diffusion->entries().size(), Interval(ranges.front()));
  least_diffusion_ = min_over_ranks(problem_.diffusion->least_eigenvalue(ranges.data()));
  for_each_index(space_.nodes(), [&, &term = *diffusion_](std::size_t i) {
    MeshDiffusion::Coefficients a{};
    for (std::size_t c = 0; c < values.size(); ++c) a[c] = free_[i] * values[c][i];
    term.set_weights(i, a);
  });
}

void WholeScheme::lend_weights(double time) {
  if (!diffusion_ || !problem_.diffusion) return;
  const std::vector<double>& weights = diffusion_->weights();
  const double share = problem_.diffusion->sum().depends_on_time() ? lent_share : 1;
  bool holds = !lent_.empty();
  for (std::size_t e = 0; holds && e < lent_.size(); ++e)
    holds = lent_[e] <= std::max(weights[e], 0.0) && weights[e] <= most_unlent * lent_[e];
  if (on_all_ranks(holds)) return;
  lent_ = weights;
  for (double& weight : lent_) weight = share * std::max(weight, 0.0);
  lent_at_ = time;
  first_order_.count_on(lent_);
}

void WholeScheme::set_time(double time) {
  if (time_ == time || (time_ && !problem_.has_varying_coefficients())) return;
  time_ = time;
  revision_.reset();
  if (coefficient_) coefficients_ = &coefficient_->at(time);
  if (!entries_.empty()) set_diffusion(time);
  if (spares_viscosity_ && !noise_) lend_weights(time);
}

void WholeScheme::add_terms(const Field& u, double time, Field& result) {
  if (noise_ && diffusion_) {
    noise_->add(u, time, free_, *diffusion_, result);
    revision_.reset();
  } else if (diffusion_) {
    for_each_index(space_.nodes(),
                   [&, &term = *diffusion_](std::size_t i) { result[i] += term.rate(u, i); });
  }
  if (revision_ != first_order_.diagonal().revision) find_diagonal();
  if (curvature_) {
    const std::vector<double>& terms = curvature_->of(u);
    for_each_index(space_.nodes(), [&](std::size_t i) { result[i] += left_of_b_[i] * terms[i]; });
  }

  find_limits(time);
}

void WholeScheme::rate(const Field& u, double time, Field& result, Adaptation adaptation) {
  set_time(time);
  first_order_.rate(u, time, result, adaptation);
  add_terms(u, time, result);
}

bool WholeScheme::try_rate(const Field& u, double time, Field& result, Adaptation adaptation) {
  set_time(time);
  if (!first_order_.try_rate(u, time, result, adaptation)) return false;
  add_terms(u, time, result);
  return true;
}

void WholeScheme::find_diagonal() {
  const Diagonal& own = first_order_.diagonal();
  revision_ = own.revision;
  for_each_index(left_of_b_.size(), [&](std::size_t i) {
    // A node with the upwind rate has no viscosity, whatever its weights are.
    const bool counts = spares_viscosity_ && own.viscous[i] > 0;
    const double added =
        counts ? least_viscosity(space_, first_order_.viscosity().weights(), i) : 0;
    left_of_b_[i] = free_[i] * std::max((*coefficients_)[i] - added, 0.0);
  });
  double largest = 0;
  double integral = 0;
  double volume = 0;
  for (std::size_t i = 0; i < space_.nodes(); ++i) {
    double stiffness = diffusion_ ? diffusion_->stiffness()[i] : 0;
    if (curvature_) stiffness += left_of_b_[i] * curvature_->stiffness()[i];
    diagonal_.viscous[i] = own.viscous[i] + stiffness;
    diagonal_.total[i] = own.total[i] + stiffness;
    largest = std::max(largest, diagonal_.total[i]);
    // The small cells of an adapted mesh fill little of it, and are those that matter.
    const double weight = free_[i] * (space_.mesh.is_adapted ? 1 : space_.lumped_mass[i]);
    integral += weight * diagonal_.total[i];
    volume += weight;
  }
  combine_over_ranks({&largest}, {&integral, &volume});
  diagonal_.euler_limit = 1 / largest;
  diagonal_.typical_limit =
      std::min(integral > 0 ? volume / integral : infinity, own.typical_limit);
  ++diagonal_.revision;
}

void WholeScheme::find_limits(double time) {
  const double reacting =
      problem_.end_time > 0 ? step_for_reaction(first_order_.reaction(), time, space_.resolution())
                            : infinity;
  limits_ = {diagonal_.euler_limit, diagonal_.euler_limit, reacting};
  if (!problem_.is_of_second_order()) return;
  const CellSpeeds& speeds = first_order_.speeds();
  const double crossings = 1 / std::min(first_order_.diagonal().euler_limit,
                                        space_.cell_dimension() * speeds.limit_of_mean_cell());
  const double per_length = crossings / speeds.fastest();
  const double diffusion = speeds.fastest() > 0 ? least_diffusion_ * per_length * per_length : 0;
  limits_.transport = std::min(reacting, step_for_transport(crossings, diffusion));
  first_order_.set_diffusive(2 * diffusion >= crossings);
  limits_.typical = diagonal_.typical_limit;
}

const Jacobian& WholeScheme::jacobian(const Field& u, double time) {
  set_time(time);
  const Jacobian& own = first_order_.jacobian(u, time);
  if (!diffusion_) return own;
  jacobian_ = own;
  for_each_index(space_.nodes(), [&, &weights = diffusion_->weights()](std::size_t i) {
    double* const row = &jacobian_.values[jacobian_.row_start[i]];
    double* value = row;
    for (const std::size_t entry : space_.neighbours[i]) {
      const double weight = weights[entry] / space_.lumped_mass[i];
      *++value += weight;
      *row -= weight;
    }
  });
  return jacobian_;
}

WholeScheme::NegativeWeights WholeScheme::negative_weights() const {
  NegativeWeights found;
  double count = 0;
  double edges = 0;
  for (std::size_t i = 0; diffusion_ && i < space_.nodes(); ++i) {
    const double sum = diffusion_->stiffness()[i] * space_.lumped_mass[i];
    for (const std::size_t entry : space_.neighbours[i]) {
      const double share = -diffusion_->weights()[entry] / sum;
      edges += free_[i];
      if (!(share > weight_rounding)) continue;
      ++count;
      if (share > found.share)
        found = {0, 0, i, static_cast<std::size_t>(space_.neighbours.columns[entry]), share};
    }
  }
  found.place = best_of_ranks(found.share, space_.position(found.node));
  combine_over_ranks({&found.share}, {&count, &edges});
  found.count = static_cast<std::size_t>(count);
  found.edges = static_cast<std::size_t>(edges);
  return found;
}

// A linear diffusion converges as finite elements do, with or without negative weights. An optimum
// over several second derivatives has only monotonicity to rest on.
void WholeScheme::report(const Field& /*u*/, Report& report) const {
  if (!problem_.diffusion) return;
  if (problem_.noisy_control && !problem_.diffusion->is_isotropic()) {
    report.warnings.add(
        "controlled-anisotropy",
        "the controls change a diffusion that is not isotropic. A mesh has no monotone scheme for "
        "that, and smaller cells may not lead to the viscosity solution. Solve it on a box too.");
    return;
  }
  const NegativeWeights negative = negative_weights();
  if (negative.count == 0) return;
  report.notes.push_back(fmt::format(
      "The diffusion has a negative weight on {:.2g}% of the edges, worst near {}. So it is not "
      "monotone, and rough data may overshoot a little.",
      100.0 * static_cast<double>(negative.count) / static_cast<double>(negative.edges),
      describe(negative.place)));
}

void WholeScheme::persist(const Archive& archive) {
  archive.keep("lent_at", lent_at_);
  if (!archive.is_loading()) return;
  time_.reset();
  lent_.clear();
  set_time(lent_at_);
}

}  // namespace hjsolve::p1
