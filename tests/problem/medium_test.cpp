#include "hjsolve/problem/medium.h"

#include <gtest/gtest.h>

namespace hjsolve::testing {
namespace {

// Its metric has these eigenvalues, along axes that are turned away from those of the coordinates.
Medium turned_medium(const Point& eigenvalues) {
  const std::array<Point, 3> axes{Point{1, 2, 2}, Point{2, 1, -2}, Point{2, -2, 1}};
  Medium medium{};
  for (int row = 0; row < 3; ++row) {
    medium.metric[row] = {};
    for (int k = 0; k < 3; ++k)
      medium.metric[row] = medium.metric[row] + (eigenvalues[k] * axes[k][row] / 9) * axes[k];
  }
  return medium;
}

TEST(SpeedRatio, IsTheRootOfTheRatioOfEigenvaluesAtAnyScale) {
  // At a double root, the cubic keeps half of the digits.
  constexpr double tolerance = 1e-7;
  for (const double unit : {1e-100, 1.0, 1e100}) {
    for (const double middle : {1.0, 2.0, 25.0}) {
      const Medium medium = turned_medium(unit * Point{25, 1, middle});
      EXPECT_NEAR(speed_ratio(medium, 3) / 5, 1, tolerance) << unit << ' ' << middle;
    }
    EXPECT_NEAR(speed_ratio(turned_medium({unit, unit, unit}), 3), 1, tolerance);
    EXPECT_NEAR(speed_ratio(turned_medium(unit * Point{1, 1e4, 1e2}), 3) / 1e2, 1, tolerance);
  }
}

}  // namespace
}  // namespace hjsolve::testing
