// What the tests of the whole equation share.
#pragma once

#include <gmock/gmock.h>

#include "hjsolve/base/extent.h"
#include "support/boxes.h"
#include "support/convergence.h"
#include "support/meshes.h"
#include "support/solving.h"

namespace hjsolve::testing {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

inline const Settings all_walls{"Boundary/Wall=boundary"};
inline const Settings all_open{"Boundary/Open=boundary"};

inline const std::string cole_hopf = "-0.2*log(2 + exp(-0.2*pi^2*t)*cos(pi*x)*cos(pi*y))";
inline const Settings viscous_burgers =
    with_solution("(px^2 + py^2)/2", cole_hopf, "0.5") + Settings{"Problem/Diffusion=0.1"};

inline Settings diffusing(const std::string& matrix, const std::string& exact,
                          const std::string& end) {
  return with_solution("0", exact, end) + Settings{"Problem/Diffusion=" + matrix};
}

inline std::vector<std::string> codes_of(const Settings& settings) {
  return solve({}, settings)->report().warnings.codes();
}

inline double value_at(const Session& session, const Position& x) {
  return session.values_at({x}).front().value_or(NAN);
}

/// The distance from `centre` at which u changes from negative to positive along that direction.
inline double front_along(const Session& session, const Position& centre, const Position& unit,
                          double farthest) {
  Interval radii{0, farthest};
  while (radii.width() > 1e-9 * farthest) {
    const double middle = (radii.lower + radii.upper) / 2;
    Position x = centre;
    for (std::size_t k = 0; k < x.size(); ++k) x[k] += middle * unit[k];
    (value_at(session, x) < 0 ? radii.lower : radii.upper) = middle;
  }
  return radii.lower;
}

/// The most by which the front misses the circle of that radius about the middle of the square.
inline double miss_of_circle(const Session& session, double radius) {
  double miss = 0;
  for (int k = 0; k < 37; ++k) {
    const Position unit{std::cos(2 * pi * k / 37), std::sin(2 * pi * k / 37)};
    miss = std::max(miss, std::abs(front_along(session, {0.5, 0.5}, unit, 0.49) - radius));
  }
  return miss;
}

inline Monotonicity monotonicity_of(const Settings& settings) {
  struct Silent : Progress {
    void say(const std::string& /*line*/) override {}
    void start_progress(double /*done*/) override {}
    void progress(const Solver& /*solver*/, double /*end_time*/) override {}
  } silent;
  return set_up({}, settings)->check_monotonicity(silent);
}

}  // namespace hjsolve::testing
