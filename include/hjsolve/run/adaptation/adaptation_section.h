// The subsection Adaptation, and what a run makes of it before its first step.
#pragma once

#include <optional>

#include "hjsolve/base/types.h"
#include "hjsolve/parameters/parameters.h"

namespace hjsolve {

Keys adaptation_keys();

enum class Focus { Auto, Front, Error };

/// What trial meshes and trial runs have found. A checkpoint holds it, so that they are not
/// repeated.
struct AdaptationPlan {
  /// Why the estimate is above Adaptation/Tolerance. The numbers are part of the checkpoint format.
  enum class Shortfall { None = 0, Levels = 1, NoEstimate = 2, NotOfCells = 3, Stalled = 4 };

  [[nodiscard]] std::vector<double> numbers() const;
  /// Empty unless these are the numbers of a plan.
  static std::optional<AdaptationPlan> from(const std::vector<double>& numbers);

  Focus focus = Focus::Front;
  /// For the error: how many times that of the uniformly finest mesh it may be, by the indicator.
  double slack = 2;
  /// For a front: how many of the finest cells it may cross in one step.
  int stride = 1;
  Shortfall shortfall = Shortfall::None;
  /// The mean error that the last trial run was estimated to have, or 0.
  double estimate = 0;
  /// Those of the hierarchy of the first mesh. A companion of the error estimate finds its own.
  std::optional<std::vector<double>> marks{};
};

struct AdaptationSettings {
  int levels = 0;
  Focus focus = Focus::Auto;
  std::optional<double> tolerance;
  /// Where Adaptation/Levels was set.
  std::string origin;
  /// The probes, around which a front's mesh keeps the finest cells.
  std::vector<Position> pins;
  /// Whether cells are never merged, because trajectories need the earlier states.
  bool keeps_cells = false;

  std::optional<AdaptationPlan> plan;
  /// Whether the case's domain is the adapted mesh of a steady run, which it keeps to the end.
  bool is_final = false;
  /// That of the mesh before any adaptation, once there is a plan.
  std::uint32_t root_checksum = 0;
};

/// Reads the subsection's own keys. Throws InputError.
AdaptationSettings read_adaptation(const Parameters& parameters, const Constants& constants);

/// Throws InputError if there is a tolerance, which would hold the error fixed on finer meshes.
void require_no_tolerance(const AdaptationSettings& settings, const Parameters& parameters);

/// Says what the cells follow. Empty without a plan.
std::string note_on_adaptation(const AdaptationSettings& settings);

/// Says why the tolerance is not met, if the plan knows that.
Warnings warn_of_shortfall(const AdaptationSettings& settings);

}  // namespace hjsolve
