#include "hjsolve/run/derived_output.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/analysis/rays.h"
#include "hjsolve/analysis/unreachable.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/inside.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/io/trajectory_files.h"
#include "hjsolve/run/time_table.h"

namespace hjsolve {
namespace {

// The most that the states for trajectories take on one rank.
constexpr double history_bytes = 1e9;
// Once a discount has shrunk u to this share of its size, u is no larger than the error that the
// obstacle feeds in.
constexpr double least_discounted_share = 0.05;

}  // namespace

DerivedOutput::DerivedOutput(DerivedSettings settings, Session& session)
    : session_(session),
      shows_first_source_(settings.first_source),
      starts_(std::move(settings.starts)),
      receivers_(std::move(settings.receivers)) {
  const Problem& problem = session.problem();
  if (settings.arrival_time) session.attach(arrival_.emplace(session.space().masked(session.u())));
  if (settings.feedback) feedback_ = Feedback::of(problem);
  if (!starts_.empty() && !(session.settings().time().steady && has_rays(problem))) {
    const double bytes = std::min(history_bytes, memory_limit() / 8 / ranks_on_this_machine());
    session.attach(history_.emplace(session.u(), bytes));
    has_target_ = !problem.has_running_cost() && (problem.is_tube || extent(session.u()).lower < 0);
  }
  if (arrival_ && problem.control && !problem.control->is_forward &&
      problem.varying_in_time() != nullptr) {
    notes.emplace_back(
        "The data move, so arrival_time is the least time before the end at which a start still "
        "succeeds. A start at clock 0 may take longer, or fail: see u and the trajectories.");
  }
}

std::vector<std::pair<std::string, Field>> DerivedOutput::fields() const {
  const Field& u = session_.u();
  std::vector<std::pair<std::string, Field>> result;
  if (arrival_) {
    Field times = arrival_->times();
    Field reached = times;
    for (std::size_t i = 0; i < u.size(); ++i) reached[i] = times[i] < infinity ? 1 : 0;
    result.emplace_back("arrival_time", std::move(times));
    result.emplace_back("reached", std::move(reached));
  }
  if (shows_first_source_)
    result.emplace_back("first_source", session_.method().travel_times()->first_sources(u));
  if (feedback_) {
    std::vector<Field> controls = feedback_->at(*session_.space().nodal(), u, session_.time());
    for (std::size_t k = 0; k < controls.size(); ++k)
      result.emplace_back("control_" + feedback_->names()[k], std::move(controls[k]));
  }
  if (session_.settings().time().steady) result.emplace_back("reachable", reachable(u));
  return result;
}

// With a discount, or at a finite end time, it can be optimal never to reach the Dirichlet values.
bool DerivedOutput::falls_short(const Trajectory& path) const {
  if (path.outcome != "end time") return false;
  if (has_target_) return path.target > 0;
  const Problem& problem = session_.problem();
  const TimeSettings& time = session_.settings().time();
  return (time.steady || time.until_settled) && problem.has_running_cost() &&
         problem.discount == 0 && (problem.is_tube || !problem.boundary.dirichlet.empty());
}

void DerivedOutput::warn_of_path(const Trajectory& path, std::size_t number) {
  const std::string name = fmt::format("trajectory {}, of {},", number, describe(starts_[number]));
  const double value = path.samples.front().value;
  if (path.deepest > 0) {
    warnings.add(
        "trajectory-in-obstacle",
        fmt::format("{} enters the obstacle, where that is up to {:.3g}. {}", name, path.deepest,
                    value > 0 ? "u is positive at that point, so no trajectory of it both avoids "
                                "the obstacle and arrives."
                              : "Refine the grid, or add a margin to Problem/Obstacle."));
  }
  if (path.outcome == "left the box") {
    warnings.add("trajectory-leaves-box",
                 fmt::format("{} leaves the box at {}, and ends there. Enlarge the box.", name,
                             describe(path.samples.back().x)));
  }
  const std::string end = describe(path.samples.back().x);
  const char* const goal =
      has_target_ || session_.problem().is_tube ? "target" : "Dirichlet values";
  if (path.outcome == "stuck") {
    warnings.add(
        "trajectory-stuck",
        fmt::format("{} gets no further than {}. Check that the {} can be reached from there.",
                    name, end, goal));
  }
  // Where u > 0 in a game, the disturbances keep the state out, which may be just what is wanted.
  // And a trajectory that must enter the obstacle has had its reason given.
  const bool is_explained =
      has_target_ && value > 0 &&
      (path.deepest > 0 || !session_.problem().control.value().disturbances.empty());
  if (!falls_short(path) || is_explained) return;
  const std::string fault =
      fmt::format("{} {} at {}, {} the {}", name, path.has_stalled ? "stalls" : "ends", end,
                  has_target_ ? "outside" : "short of", goal);
  if (has_target_ && value > 0) {
    warnings.add("trajectory-too-late",
                 fault +
                     ". u is positive at its start, so no trajectory from there arrives in time. "
                     "Raise Time/End time, or give Output/Trajectories a point with u <= 0.");
  } else {
    warnings.add(
        "trajectory-falls-short",
        fmt::format("{}, though u = {:.3g} at its start says that it can arrive. Either u or its "
                    "gradient is wrong on the way. Refine the grid{}.",
                    fault, value, has_target_ ? ", or start further inside the set u <= 0" : ""));
  }
}

void DerivedOutput::warn_of_discount() {
  const Problem& problem = session_.problem();
  const double share = std::exp(-problem.discount * session_.time());
  if (!problem.obstacle || problem.has_running_cost() || share > least_discounted_share) return;
  warnings.add(
      "discounted-sign",
      fmt::format("the discount has shrunk the negative values of u to as little as {:.2g} of "
                  "their size, so the error near the obstacle may decide their sign. For the set u "
                  "<= 0, remove Problem/Discount, or take a level a little above 0.",
                  share));
}

void DerivedOutput::trace_rays() {
  const Problem& problem = session_.problem();
  const RayTracer tracer(problem, *session_.space().nodal(), session_.u());
  for (const Position& start : starts_) {
    const Trajectory& ray = paths_.emplace_back(tracer.from(start));
    if (ray.outcome != "stuck" && ray.outcome != "unreachable") continue;
    warnings.add("trajectory-stuck",
                 fmt::format("the ray {}, of {}, {}.", paths_.size() - 1, describe(start),
                             ray.outcome == "stuck"
                                 ? "gets no further than " + describe(ray.samples.back().x) +
                                       ", where no way leads down. Use smaller cells there"
                                 : "starts where no wave arrives. Move the point"));
  }
}

void DerivedOutput::finish(const Solver::Observer& after_step) {
  warn_of_discount();
  if (!receivers_.empty())
    time_table_ = session_.method().travel_times()->table(receivers_, after_step);
  if (!starts_.empty() && !history_) return trace_rays();
  const Problem& problem = session_.problem();
  if (!history_ || !problem.control) return;
  const std::vector<History::State> states = history_->finish(session_.u(), session_.horizon());
  const TimeSettings& time = session_.settings().time();
  const Tracer tracer(problem, *problem.control, *session_.space().nodal(), states,
                      time.steady || time.until_settled);
  for (const Position& start : starts_) paths_.push_back(tracer.from(start));
  for (std::size_t k = 0; k < paths_.size(); ++k) warn_of_path(paths_[k], k);
  if (problem.control->is_forward) forward_end_ = states.back().time;
}

std::vector<Trajectory> DerivedOutput::trajectories() const {
  std::vector<Trajectory> shown = paths_;
  if (!forward_end_) return shown;
  for (Trajectory& path : shown) {
    std::reverse(path.samples.begin(), path.samples.end());
    for (Trajectory::Sample& sample : path.samples) sample.time = *forward_end_ - sample.time;
  }
  return shown;
}

std::vector<std::string> DerivedOutput::control_names() const {
  const std::optional<ControlSystem>& control = session_.problem().control;
  return control ? control->names() : std::vector<std::string>();
}

void DerivedOutput::write(OutputDirectory& directory) const {
  if (!receivers_.empty()) write_time_table(directory, receivers_, time_table_);
  if (!paths_.empty() && is_first_rank())
    write_trajectories(directory, trajectories(), control_names());
}

std::vector<double> DerivedOutput::arrival_times(const std::vector<Position>& probes) const {
  std::vector<double> found;
  if (!arrival_ || probes.empty()) return found;
  const Field times = arrival_->times();
  for (const Position& probe : probes)
    found.push_back(session_.space().nodal()->evaluate(times, probe).value_or(NAN));
  return found;
}

void DerivedOutput::add_to(Json& summary, const std::vector<Position>& probes) const {
  for (const double time : arrival_times(probes)) summary["arrival_times"].push_back(time);
  if (session_.problem().is_tube || arrival_) {
    summary["fraction_inside"] = count_inside(session_.space().masked(session_.u())) /
                                 static_cast<double>(session_.space().numbering().total);
  }
  for (const Trajectory& path : paths_) {
    summary["trajectories"].push_back({{"from", path.samples.front().x},
                                       {"to", path.samples.back().x},
                                       {"duration", path.samples.back().time},
                                       {"outcome", path.outcome},
                                       {"obstacle", path.deepest},
                                       {"stalled", path.has_stalled}});
    if (has_target_) summary["trajectories"].back()["target"] = path.target;
  }
}

std::vector<std::string> DerivedOutput::lines() const {
  std::vector<std::string> result;
  result.reserve(paths_.size());
  if (!receivers_.empty()) {
    result.push_back(fmt::format("table       times.csv, from {} sources to {} receivers",
                                 session_.problem().boundary.sources.size(), receivers_.size()));
  }
  for (const Trajectory& path : paths_) {
    const char* const fault = path.has_stalled ? ", stalled" : ", not arrived";
    result.push_back(fmt::format("trajectory  {} to {} in {:.5g}: {}{}",
                                 describe(path.samples.front().x), describe(path.samples.back().x),
                                 path.samples.back().time, path.outcome,
                                 falls_short(path) ? fault : ""));
  }
  return result;
}

void DerivedOutput::persist(const Archive& archive) {
  if (arrival_) arrival_->persist(archive.part("arrival"));
  if (history_) history_->persist(archive.part("history"));
}

}  // namespace hjsolve
