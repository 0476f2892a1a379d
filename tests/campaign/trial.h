// One seeded problem: a puzzle with units, a space and settings. Solving it gives the true error
// beside the estimated one.
#pragma once

#include "campaign/puzzle.h"
#include "hjsolve/run/case_data.h"
#include "support/settings.h"

namespace hjsolve::campaign {

/// x = origin + length X, t = duration TT, and u = level + height UU.
struct Units {
  double origin = 0;
  double length = 1;
  double duration = 1;
  double level = 0;
  double height = 1;
};

/// The seeds from this one on draw problems with u in H or with terms of second order.
inline constexpr unsigned first_seed_of_whole_equation = 1'000'000;

struct Trial {
  /// `effort` is the most cells across, as a share of the most that the whole campaign has.
  explicit Trial(unsigned seed, double effort = 1);

  int dimension = 1;
  /// "grid", or what sort of mesh.
  std::string space;
  Puzzle puzzle;
  Units units;
  testing::Settings settings;
  /// The settings of the scheme and the time that are not at their defaults.
  testing::Settings tuning;
  CaseData data;
  /// In the unit cube.
  std::vector<Position> probes;
};

/// A true error and its estimate, in units of the puzzle. Either is NaN if there is none.
struct Pair {
  double error = NAN;
  double estimate = NAN;
};

/// Of one setting of Output/Error estimate.
struct Comparison {
  std::vector<double> companions;
  Pair mean;
  Pair largest;
  std::vector<Pair> probes;
  std::vector<Pair> arrivals;
  /// The codes of those that came with the estimate.
  std::vector<std::string> warnings;
  std::string absence;
};

struct Verdict {
  std::string scheme;
  std::size_t unknowns = 0;
  /// Of u, in units of the puzzle.
  double range = 0;
  /// The codes of the run's own.
  std::vector<std::string> warnings;
  Comparison automatic;
  Comparison on;
};

/// Throws what the run throws.
Verdict judge(const Trial& trial);

}  // namespace hjsolve::campaign
