#include "hjsolve/run/estimate/level.h"

#include <algorithm>
#include <utility>

#include "hjsolve/actions/arrival_time.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/spaces/grid/grid.h"
#include "hjsolve/spaces/rescale.h"

namespace hjsolve {
namespace {

// With fewer nodes on each, ranks spend longer on messages than on work.
constexpr double least_nodes_per_rank = 500;
// A companion's front may be later than the user's. It gets this many tenths of the end time more.
constexpr int tenths_of_overtime = 5;

// Larger cells that change u by more than these shares of its range, on average or somewhere, have
// closed a way between the walls, and not just moved an end of one. A smaller mean raises no
// warning.
constexpr double mean_gap_of_detour = 0.05;
constexpr double largest_gap_of_detour = 0.25;

bool is_walled(const Session& run) {
  return run.space().nodal() != nullptr && run.space().nodal()->barrier() != nullptr;
}

// The values as the output has them, with their ghosts.
Field shown_values(const Space& space, const Field& u) {
  Field field = space.make_field();
  const std::vector<double> values = space.values(u);
  std::copy(values.begin(), values.end(), field.data());
  space.refresh(field);
  return field;
}

std::vector<double> read_at_points(const Interpolant* piece, const std::vector<Position>& points) {
  return read_across_ranks(piece, points.size(),
                           [&](std::size_t p) { return footprint_at(points[p]); });
}

bool has_doubtful_steps(const Session& session) {
  Report report;
  session.solver().report(report);
  const std::vector<std::string>& codes = report.warnings.codes();
  return std::count(codes.begin(), codes.end(), "step-above-limit") > 0;
}

std::vector<double> arrivals_so_far(const Session& session, const ArrivalTime& arrival,
                                    const Errand& errand) {
  const Field times = arrival.times();
  std::vector<double> found = read_at_points(
      Interpolant::of(session.space(), times, Interpolant::Fit::Linear).get(), errand.arrivals_at);
  for (std::size_t p = 0; p < found.size() && is_walled(session); ++p)
    found[p] = session.space().nodal()->evaluate(times, errand.arrivals_at[p]).value_or(NAN);
  return found;
}

bool have_arrived(const std::vector<double>& times) {
  return is_finite(extent(times.data(), times.size()));
}

// The arrival times at the points, for which the session may go on past its end.
std::vector<double> wait_for_arrivals(Session& session, const ArrivalTime& arrival,
                                      const Errand& errand) {
  for (int tenth = 1;; ++tenth) {
    std::vector<double> found = arrivals_so_far(session, arrival, errand);
    if (have_arrived(found) || tenth > tenths_of_overtime) return found;
    try {
      together([&] {
        session.advance_to((1 + 0.1 * tenth) * session.problem().end_time, errand.after_step);
      });
    } catch (const RunError&) {
      // The data need have no values past the end time.
      return found;
    }
  }
}

}  // namespace

Survey survey_of(const Space& space, const Field& u) {
  const std::vector<double> values = space.values(u);
  Survey survey;
  double volume = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double weight = space.weight(i);
    volume += weight;
    if (values[i] <= 0) survey.inside += weight;
    if (std::isfinite(values[i]))
      survey.range = {std::min(survey.range.lower, values[i]),
                      std::max(survey.range.upper, values[i])};
  }
  combine_over_ranks({}, {&volume, &survey.inside});
  return {hull_over_ranks(survey.range), survey.inside / volume};
}

Level::Level(const Session& run) : has_walls_(is_walled(run)), session_(&run) { take_values(); }

Level::Level(const Session& run, const Domain& domain, double ratio, const Errand& errand)
    : size(ratio),
      has_walls_(is_walled(run)),
      is_alone_(count_nodes(domain) < least_nodes_per_rank * rank_count()) {
  const bool may_doubt = has_doubtful_steps(run);
  const auto attempt = [&] {
    within([&] {
      solve(run.settings().companion(domain, ratio, errand.stop, run.method().scaling.pins),
            errand);
      if (!may_doubt && has_doubtful_steps(*session_))
        throw RunError("its steps were above the monotone limit.");
    });
  };
  try {
    attempt();
  } catch (const InputError&) {
    // The domain may be too thin to be cut into as many parts as the user's.
    if (is_alone_ || !is_distributed()) throw;
    is_alone_ = true;
    attempt();
  }
  // A mesh is cut for a zero speed only if its own cells would leak.
  has_walls_ = on_any_rank(has_walls_ || (session_ != nullptr && is_walled(*session_)));
  if (has_walls_ && ratio > 1) require_same_ways(run);
  if (!is_alone_) return;
  std::vector<double> figures{last.range.lower, last.range.upper, last.inside, front_life,
                              half_life};
  figures = gather_on_all(is_first_rank() ? figures : std::vector<double>());
  last = {{figures[0], figures[1]}, figures[2]};
  front_life = figures[3];
  half_life = figures[4];
  arrival_times = gather_on_all(arrival_times);
}

void Level::require_same_ways(const Session& run) const {
  const Level own(run);
  const Gap gap = gap_to(own);
  double range = own.last.range.width();
  if (run.time() > 0) {
    Warnings repeated;
    const Field first = run.space().sample(run.problem().initial_value, repeated);
    range = std::max(range, survey_of(run.space(), first).range.width());
  }
  if (!std::isfinite(gap.mean) || gap.loses_much() || gap.mean > mean_gap_of_detour * range ||
      gap.largest > largest_gap_of_detour * range)
    throw InputError("they do not resolve the ways between the walls.");
}

void Level::within(const std::function<void()>& body) const {
  (is_alone_ ? on_first_alone : together)(body);
}

void Level::solve(Case settings, const Errand& errand) {
  std::optional<Case> spare;
  if (settings.adaptation().plan && !errand.arrivals_at.empty()) spare = settings;
  companion_ = std::make_unique<Session>(std::move(settings));
  Session& session = *companion_;
  session_ = &session;

  std::optional<ArrivalTime> arrival;
  if (!errand.arrivals_at.empty())
    session.attach(arrival.emplace(session.space().masked(session.u())));
  const double first_width = extent(session.u()).width();
  const auto after_step = [&] {
    errand.after_step();
    if (session.updates() > errand.most_updates)
      throw RunError("it took far more steps than this run.");
    if (!errand.times_decay) return;
    const Interval range = extent(session.u());
    if (has_both_signs(range)) front_life = session.time();
    if (range.width() > first_width / 2) half_life = session.time();
  };
  session.run({after_step, [] {}});
  take_values();
  if (!arrival) return;
  arrival_times = spare ? arrivals_so_far(session, *arrival, errand)
                        : wait_for_arrivals(session, *arrival, errand);
  if (!spare || have_arrived(arrival_times)) return;
  // An adaptive run that went on would leave the mesh that this level's values are on.
  Session longer(std::move(*spare));
  ArrivalTime later(longer.space().masked(longer.u()));
  longer.attach(later);
  longer.run({errand.after_step, [] {}});
  arrival_times = wait_for_arrivals(longer, later, errand);
}

void Level::take_values() {
  values_ = shown_values(session_->space(), session_->u());
  last = survey_of(session_->space(), session_->u());
}

const Interpolant* Level::close() const {
  if (!std::exchange(has_interpolant_, true))
    within([&] {
      interpolant_ = Interpolant::of(session_->space(), values_, Interpolant::Fit::Close);
    });
  return interpolant_.get();
}

std::unique_ptr<Interpolant> Level::linear(const Field& field) const {
  std::unique_ptr<Interpolant> piece;
  within([&] { piece = Interpolant::of(session_->space(), field, Interpolant::Fit::Linear); });
  return piece;
}

// A slanting wall that is that near meets an axis within the dimension times the distance.
bool Level::is_near_wall(const Position& x, double cells) const {
  const View view = session_->space().view();
  const GridView* const grid = std::get_if<GridView>(&view);
  for (int k = 0; grid != nullptr && k < grid->box.dimension(); ++k) {
    Position from = x;
    Position to = x;
    const double reach = cells * grid->box.dimension() * grid->box[k].spacing();
    from[k] -= reach;
    to[k] += reach;
    if (session_->space().nodal()->is_walled_off(from, to)) return true;
  }
  return false;
}

std::vector<double> Level::read_between_walls(const Level& finer) const {
  const auto at = [&](std::size_t i) { return footprint_of(session_->space(), i); };
  std::vector<double> values = read_across_ranks(finer.close(), values_.owned(), at);
  const std::vector<double> nearby =
      read_across_ranks(finer.linear(finer.values_).get(), values_.owned(), at);
  if (session_ == nullptr) return values;
  const View view = session_->space().view();
  if (const MeshView* const mesh = std::get_if<MeshView>(&view)) {
    // The copies of a vertex on both sides of a cut have one position.
    for (const Index vertex : mesh->mesh.boundary_vertices()) {
      const auto node = static_cast<std::size_t>(mesh->mesh.node_of(vertex));
      if (node < values.size()) values[node] = NAN;
    }
    return values;
  }
  const double fine_cell = finer.size / size;
  const bool shares_nodes = std::abs(fine_cell - 0.5) < 1e-9;
  for (std::size_t i = 0; i < values.size() && !shares_nodes; ++i) {
    const Position x = session_->space().position(i);
    if (is_near_wall(x, max_radius * fine_cell))
      values[i] = is_near_wall(x, fine_cell) ? NAN : nearby[i];
  }
  return values;
}

Gap Level::gap_to(const Level& finer) const {
  if (has_walls_) return gap_to(read_between_walls(finer));
  return gap_to(read_across_ranks(finer.close(), values_.owned(), [&](std::size_t i) {
    return footprint_of(session_->space(), i);
  }));
}

Gap Level::gap_to(const std::vector<double>& values) const {
  Gap gap{values_, 0, 0, {}, 0};
  double volume = 0;
  std::size_t worst = 0;
  for (std::size_t i = 0; i < values_.owned(); ++i) {
    gap.local[i] = 0;
    if (has_walls_ && std::isinf(values_[i]) && std::isfinite(values[i]) &&
        !std::binary_search(session_->space().impassable().begin(),
                            session_->space().impassable().end(), i)) {
      gap.lost += session_->space().weight(i);
      if (gap.lost_at.empty()) gap.lost_at = session_->space().position(i);
    }
    if (!std::isfinite(values[i] - values_[i])) continue;
    const double weight = session_->space().weight(i);
    gap.local[i] = std::abs(values[i] - values_[i]);
    volume += weight;
    gap.mean += weight * gap.local[i];
    if ((values[i] <= 0) != (values_[i] <= 0)) gap.flipped += weight;
    if (gap.local[i] > gap.local[worst]) worst = i;
  }
  if (session_ != nullptr) {
    gap.largest = gap.local[worst];
    gap.largest_at = session_->space().position(worst);
  }
  gap.largest_at = best_of_ranks(session_ != nullptr ? gap.largest : -1, gap.largest_at);
  if (has_walls_) gap.lost_at = best_of_ranks(gap.lost, gap.lost_at);
  combine_over_ranks({&gap.largest}, {&volume, &gap.mean, &gap.flipped, &gap.lost});
  gap.lost /= volume + gap.lost;
  gap.mean /= volume;
  gap.flipped /= volume;
  within([&] { session_->space().refresh(gap.local); });
  return gap;
}

std::vector<double> Level::values_at(const std::vector<Position>& points) const {
  std::vector<double> values = read_at_points(close(), points);
  if (!has_walls_) return values;
  within([&] {
    const std::vector<std::optional<double>> given = session_->space().values_at(values_, points);
    for (std::size_t p = 0; p < points.size(); ++p) {
      if (!std::isfinite(values[p]) || is_near_wall(points[p], max_radius))
        values[p] = given[p].value_or(NAN);
    }
  });
  return is_alone_ ? gather_on_all(is_first_rank() ? values : std::vector<double>()) : values;
}

std::vector<double> Level::read(const Field& field, const std::vector<Position>& points) const {
  return read_at_points(linear(field).get(), points);
}

std::vector<double> Level::read(const Field& field, const Space& space) const {
  return read_across_ranks(linear(field).get(), space.make_field().owned(),
                           [&](std::size_t i) { return footprint_of(space, i); });
}

}  // namespace hjsolve
