// What a run derives from u: arrival times, the optimal feedback, trajectories and rays, and what
// each source does.
#pragma once

#include "hjsolve/actions/arrival_time.h"
#include "hjsolve/analysis/feedback.h"
#include "hjsolve/analysis/trajectory.h"
#include "hjsolve/base/warnings.h"
#include "hjsolve/io/json.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/run/session.h"

namespace hjsolve {

Keys derived_output_keys();
/// Whether Output/Trajectories has points.
bool has_trajectories(const Parameters& parameters);

/// Output/Fields, Output/Trajectories and Output/Receivers.
struct DerivedSettings {
  bool arrival_time = false;
  bool feedback = false;
  bool first_source = false;
  /// The points from which trajectories are followed.
  std::vector<Position> starts;
  /// Those of Output/Receivers.
  std::vector<Position> receivers{};
};

/// Throws InputError, also if the memory cannot hold what is asked for.
DerivedSettings read_derived_settings(const Parameters& parameters, const Session& session);

class DerivedOutput {
 public:
  /// Attaches its actions to the session, which must not have taken a step.
  DerivedOutput(DerivedSettings settings, Session& session);
  DerivedOutput(const DerivedOutput&) = delete;
  DerivedOutput& operator=(const DerivedOutput&) = delete;

  /// The fields that frames hold beside u, at the session's time and by name.
  [[nodiscard]] std::vector<std::pair<std::string, Field>> fields() const;

  /// Finds the trajectories and the table of times, at the end of the run.
  void finish(const Solver::Observer& after_step = [] {});
  /// Writes those two.
  void write(OutputDirectory& directory) const;

  /// Each runs forward in time.
  [[nodiscard]] std::vector<Trajectory> trajectories() const;
  /// Of the values in a trajectory's samples.
  [[nodiscard]] std::vector<std::string> control_names() const;
  /// For each source, its time to each receiver.
  [[nodiscard]] const std::vector<std::vector<double>>& time_table() const { return time_table_; }

  /// One for each probe, or none if the run does not follow them.
  [[nodiscard]] std::vector<double> arrival_times(const std::vector<Position>& probes) const;
  /// Adds the arrival times at the `probes`, the size of the set u <= 0, and the trajectories.
  void add_to(Json& summary, const std::vector<Position>& probes) const;
  /// One line for the console for each trajectory.
  [[nodiscard]] std::vector<std::string> lines() const;

  void persist(const Archive& archive);

  std::vector<std::string> notes;
  Warnings warnings;

 private:
  void warn_of_discount();
  void trace_rays();
  /// Whether the trajectory was to end in the target or on Dirichlet values, and ran out of time.
  [[nodiscard]] bool falls_short(const Trajectory& path) const;
  void warn_of_path(const Trajectory& path, std::size_t number);

  const Session& session_;
  /// Whether the answer is the set u <= 0, whose trajectories end where the initial value is.
  bool has_target_ = false;
  std::optional<ArrivalTime> arrival_;
  std::optional<Feedback> feedback_;
  bool shows_first_source_;
  std::vector<Position> starts_;
  std::vector<Position> receivers_;
  std::optional<History> history_;
  std::vector<Trajectory> paths_;
  /// The time from which the paths of a forward problem count back.
  std::optional<double> forward_end_;
  std::vector<std::vector<double>> time_table_;
};

}  // namespace hjsolve
