#include "hjsolve/run/estimate/resolution.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/problem/formula_range.h"
#include "hjsolve/problem/homogeneity.h"
#include "hjsolve/run/estimate/closed_passage.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve {
namespace {

// Shares of the range of u. A mean error above the first leaves one digit at best. Above the
// second, a picture of u is wrong in some place.
constexpr double large_mean_error = 0.1;
constexpr double large_local_error = 0.25;
// Above this one, the runs have little in common with the solution. Their gaps then tell how they
// differ, and not how wrong they are.
constexpr double saturated_error = 0.2;
// A range below this share of the size of u is that of a constant.
constexpr double least_relative_range = 1e-8;
// The share of the set u <= 0, or of the rest if that is smaller, that may have the wrong sign. A
// round front is then off by an eighth of its radius.
constexpr double large_flipped_share = 0.25;
// Viscosity alone removes a front or a wave in a time that is in inverse proportion to the cell
// size, and the equation in one that does not depend on it. This power of the size tells the two
// apart.
constexpr double viscous_life_power = 0.6;

// A set that keeps less of its first depth is about to vanish anyway.
constexpr double least_lasting_depth = 0.1;

// A layer matters if it adds this share to the longest travel time.
constexpr double large_delay = 0.05;

bool has_any(const Warnings& warnings, const std::vector<std::string>& codes) {
  return std::find_first_of(warnings.codes().begin(), warnings.codes().end(), codes.begin(),
                            codes.end()) != warnings.codes().end();
}

std::string against_range(double error, double range) {
  if (!(error < range)) return "about as large as the range of u";
  return fmt::format("about {:.2g}, which is {:.0f}% of the range of u", error,
                     100 * error / range);
}

bool follows_front(const Session& run) {
  const std::optional<AdaptationPlan>& plan = run.settings().adaptation().plan;
  return plan && plan->focus == Focus::Front;
}

// The last mesh of an adaptive run need not show the initial value, as its first has.
Survey survey_at_start(const Session& run) {
  const Case& settings = run.settings();
  std::optional<Session> first;
  if (settings.adaptation().plan && !settings.adaptation().is_final)
    first.emplace(settings.adapted(settings.adaptation(), *settings.whole_domain()));
  const Space& space = first ? first->space() : run.space();
  Warnings repeated;
  return survey_of(space, space.sample(run.problem().initial_value, repeated));
}

bool has_jumps(const Problem& problem) {
  const auto jumps = [](const DirichletCondition& condition) {
    return condition.value.may_jump_in(variable::position);
  };
  return problem.is_conservation_law || problem.initial_value.may_jump_in(variable::position) ||
         std::any_of(problem.boundary.dirichlet.begin(), problem.boundary.dirichlet.end(), jumps);
}

double rounding_of_range(const Interval& range) {
  return least_relative_range * std::max(-range.lower, range.upper);
}

Box box_around(const Space& space) {
  const View view = space.view();
  if (const GridView* const grid = std::get_if<GridView>(&view)) return grid->box.bounds();
  if (const LineView* const line = std::get_if<LineView>(&view))
    return {Interval{line->faces.front(), line->faces.back()}};
  const auto [lower, upper] = bounding_box(std::get<MeshView>(view).mesh);
  return {Interval{lower[0], upper[0]}, {lower[1], upper[1]}, {lower[2], upper[2]}};
}

bool is_viscous(const Series& series, double Level::*life) {
  const Level& near = series.nearest();
  const Level& far = *series.levels.back();
  return series.levels.size() == 3 &&
         near.*life > far.*life * std::pow(far.size / near.size, viscous_life_power);
}

// Whether a set that is gone would be there on smaller cells, and not just about to go.
bool would_last(const Series& series, const Interval& first) {
  const Level& near = series.nearest();
  const Interval& last = series.run().last.range;
  const bool was_negative = -last.lower < last.upper;
  const auto depth = [&](const Interval& range) {
    return was_negative ? -range.lower : range.upper;
  };
  const double gain = (depth(near.last.range) - depth(last)) * (near.size < 1 ? 1 : -1);
  return depth(last) + series.cautious_factor() * gain > least_lasting_depth * depth(first) ||
         is_viscous(series, &Level::front_life);
}

// Whether the cells decide how much is left of u: a coarser level has lost half of its range.
bool is_flattened(const Series& series) {
  return series.nearest().size > 1 &&
         series.nearest().last.range.width() < series.run().last.range.width() / 2;
}

// A jump is wrong by its height in the cells beside it, so there only the extrema tell.
double gap_of_features(const Problem& problem, const Series& series) {
  if (!has_jumps(problem)) return series.gaps[0].largest;
  const Interval& one = series.levels[0]->last.range;
  const Interval& other = series.levels[1]->last.range;
  return std::max(std::abs(one.lower - other.lower), std::abs(one.upper - other.upper));
}

}  // namespace

Resolution::Resolution(const Session& run, const Warnings& earlier)
    : run_(run), has_named_small_set_(has_any(earlier, {"small-set", "empty-target"})) {
  const Problem& problem = run.problem();
  cut_off_ = find_closed_passage(run);
  const auto look_for_layer = [&](const std::function<double()>& duration) {
    layer_ = find_slow_layer(run, box_around(run.space()));
    if (layer_ && !(layer_->delay > large_delay * duration())) layer_.reset();
  };
  if (run.settings().time().steady)
    look_for_layer([&] { return survey_of(run.space(), run.u()).range.width(); });
  if (run.time() == 0) return;
  first_ = survey_at_start(run);
  hidden_ = find_hidden_feature();
  // For an H that is not homogeneous, the level 0 means no more than the others.
  has_front_ = first_.has_front() && !problem.is_conservation_law &&
               is_homogeneous(problem, run.space().data_samples(problem.boundary).inside);
  if (has_front_) look_for_layer([&] { return run.time(); });
}

double Resolution::scale(const Series& series) const {
  const Interval& last = series.run().last.range;
  // Under an H that holds u, even a constant has an error.
  const double travelled =
      run_.problem().has_value_in_hamiltonian ? hull(last, first_.range).width() : 0;
  return std::max({last.width(), travelled, series.nearest().last.range.width(),
                   first_.range.width(), rounding_of_range(last)});
}

double Resolution::largest_credible_error(const Series& series) const {
  Interval values = run_.time() > 0 ? first_.range : series.run().last.range;
  for (const Level* level : series.levels) values = hull(values, level->last.range);
  return values.width();
}

std::string Resolution::remedy() const {
  const std::string& sharper = run_.method().scaling.sharper_setting;
  if (run_.settings().adaptation().plan && !follows_front(run_))
    return fmt::format("Raise Adaptation/Levels{}.", sharper.empty() ? "" : ", or set " + sharper);
  return fmt::format("Raise Domain/Refinements{}.", sharper.empty() ? "" : ", or set " + sharper);
}

// A narrow well matters only if H lets it widen or travel, and so does a narrow peak.
std::optional<FarValue> Resolution::find_hidden_feature() const {
  const Problem& problem = run_.problem();
  if (problem.has_infinite_data() || run_.method().keeps_plateaus) return std::nullopt;
  const Space& space = run_.space();
  const double margin = large_local_error * first_.range.width() + rounding_of_range(first_.range);
  for (const double sign : {1.0, -1.0}) {
    const double limit = (sign > 0 ? first_.range.lower : -first_.range.upper) - margin;
    std::optional<FarValue> found = find_value_below(
        problem.initial_value, sign, limit, box_around(space),
        [&](const Position& x) { return run_.values_at({x}).front().has_value(); });
    if (found && (problem.is_conservation_law ||
                  can_spread(problem, space.data_samples(problem.boundary).inside, sign)))
      return found;
  }
  return std::nullopt;
}

Warnings Resolution::warn_of_data() const {
  Warnings warnings = warn_of_feature();
  warnings.append(warn_of_passage(cut_off_));
  return warnings;
}

Warnings Resolution::warn_of_passage(const std::optional<Position>& cut_off) const {
  if (!cut_off) return {};
  return Warnings(
      "closed-passage",
      fmt::format("a passage between the walls is too narrow for the cells, so the part "
                  "around {} is cut off, although a free path leads to it. Raise "
                  "Domain/Refinements, or give an image one cell for each pixel.",
                  describe(*cut_off)));
}

Warnings Resolution::warn_of_feature() const {
  if (layer_) {
    return Warnings(
        "thin-feature",
        fmt::format("H has a slow layer near {} that is thinner than the cells, and the "
                    "run does not see it: it is {:.2g} wide, and delays what crosses it "
                    "by about {:.2g}. Use smaller cells there, or widen it.",
                    describe(layer_->position), layer_->width, layer_->delay));
  }
  if (!hidden_ || has_named_small_set_) return {};
  return Warnings("thin-feature",
                  fmt::format("the initial value has a feature near {} that is thinner than the "
                              "cells: it is {:.3g} there, and the run starts with values from "
                              "{:.3g} to {:.3g}. Use smaller cells there, or widen it.",
                              describe(hidden_->position), hidden_->value, first_.range.lower,
                              first_.range.upper));
}

// What every level has damped away leaves no gap. If the equation had done that, smaller cells
// would neither delay it nor leave more.
bool Resolution::is_damped(const Series& series) const {
  const double first = first_.range.width();
  const double finest = series.levels[0]->last.range.width();
  if (first <= rounding_of_range(first_.range)) return false;
  if (series.run().last.range.width() > first / 4 || finest > first / 2) return false;
  // A companion without a half life has missed the data, or lost them in its first step.
  return series.nearest().half_life == 0 || is_viscous(series, &Level::half_life) ||
         (finest > large_mean_error * first &&
          (1 - large_local_error) * finest > series.levels[1]->last.range.width());
}

bool Resolution::is_beyond(const Series& series) const {
  // No level that is compared need have seen such a layer.
  if (layer_ || is_damped(series)) return true;
  const double share = series.cautious_factor() * series.gaps[0].mean / scale(series);
  if (share > saturated_error ||
      (is_flattened(series) && series.gaps[0].largest > large_mean_error * scale(series)))
    return true;
  if (!hidden_) return false;
  const double depth =
      std::max(first_.range.lower - hidden_->value, hidden_->value - first_.range.upper);
  return series.gaps[0].largest < large_local_error * depth;
}

// A set that has shrunk is measured by its first size.
Warnings Resolution::warn_of_front(const Series& series) const {
  if (!has_front_ || has_named_small_set_) return {};
  const Survey& last = series.run().last;
  if (!last.has_front() && would_last(series, first_.range))
    return Warnings("lost-front",
                    "the front u = 0 has vanished, and it lasts longer the smaller the cells are. "
                    "Numerical viscosity may have removed it. " +
                        remedy());
  const double volume =
      std::min(std::max(first_.inside, last.inside), 1 - std::min(first_.inside, last.inside));

  double flipped = series.cautious_factor() * series.gaps[0].flipped;
  // Where a coarser level has lost all of the set, the gap is no larger than what the run has left.
  if (series.nearest().size > 1 && !series.nearest().last.has_front() && last.has_front() &&
      is_viscous(series, &Level::front_life))
    flipped = std::max(flipped, std::abs(first_.inside - last.inside));
  if (!(flipped > large_flipped_share * volume)) return {};
  return Warnings("uncertain-front",
                  fmt::format("the front u = 0 is not resolved: u has the wrong sign in a region "
                              "that is about {:.0f}% as large as the set that it bounds. {}",
                              100 * flipped / volume, remedy()));
}

Warnings Resolution::warn(const Series& series, const ErrorEstimate& estimate) const {
  Warnings warnings = layer_ ? warn_of_feature() : warn_of_cells(series, estimate);
  const Gap& gap = series.gaps[0];
  const bool finer_reaches_more = series.nearest().size < 1 && gap.loses_much();
  warnings.append(warn_of_passage(!cut_off_ && finer_reaches_more ? gap.lost_at : cut_off_));
  return warnings;
}

Warnings Resolution::warn_of_cells(const Series& series, const ErrorEstimate& estimate) const {
  Warnings warnings = warn_of_front(series);
  const double range = scale(series);
  const double of_cells = series.cautious_factor() * series.gaps[0].mean;
  // The samples of the controls and a slow clock have warnings of their own.
  if (of_cells + estimate.of_stopping > large_mean_error * range) {
    const bool is_of_cells = of_cells > estimate.of_stopping;
    warnings.add(
        "large-error",
        fmt::format("the mean error is {}. {}", against_range(estimate.l1, range),
                    is_of_cells ? remedy()
                                : "Most of it comes from stopping early: lower Time/Tolerance."));
  }
  if (warnings.empty() && is_damped(series))
    warnings.add("large-error",
                 "u has lost most of its range, and keeps it longer the smaller the cells are. "
                 "Numerical viscosity has damped it. " +
                     remedy());
  if (!warnings.empty()) return warnings;
  // Such a run says in a note that it leaves the features away from the front to the given mesh.
  if (follows_front(run_) && !is_beyond(series)) return warn_of_feature();
  // The largest gap is the least steady of all, so it counts at second order if the scheme has
  // that.
  const double error = std::min(series.cautious_factor(), series.factor(2)) *
                       gap_of_features(run_.problem(), series);
  // Larger cells move the ends of walls, which says nothing of a feature in the run's own.
  const bool is_of_walls = series.nearest().size > 1 && series.nearest().has_walls();
  if ((is_of_walls || !(error > large_local_error * range)) && (hidden_ || !is_beyond(series)))
    return warn_of_feature();
  return Warnings(
      "thin-feature",
      fmt::format("a feature near {} is too thin for the cells: the error there is {}. {}",
                  describe(series.gaps[0].largest_at), against_range(estimate.linf, range),
                  remedy()));
}

}  // namespace hjsolve
