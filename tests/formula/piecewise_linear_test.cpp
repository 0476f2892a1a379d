#include "hjsolve/formula/piecewise_linear.h"

#include <gtest/gtest.h>

#include "hjsolve/problem/formula.h"

namespace hjsolve::testing {
namespace {

Formula in_the_plane(const std::string& text) { return {text, {2, {}, true}}; }

std::optional<formula::PiecewiseLinear> kinks_of(const Formula& h) {
  return formula::as_piecewise_linear(h.expression(), formula::variables(variable::gradient, 2));
}

TEST(PiecewiseLinear, MergesKinksAtTheSamePlace) {
  const Formula h = in_the_plane("y*px + abs(py - px) - abs(px - py)/4 + abs(px) - abs(-px)");
  const auto form = kinks_of(h);
  ASSERT_TRUE(form.has_value());
  ASSERT_EQ(form.value().kinks.size(), 1);
  EXPECT_EQ(form.value().kinks[0].weight.constant(), 0.75);
  EXPECT_TRUE(form.value().curvature().convex);
}

TEST(PiecewiseLinear, ProvesOnlyWhatTheWeightsShow) {
  EXPECT_TRUE(kinks_of(in_the_plane("min(px, py) - abs(px)")).value().curvature().concave);
  EXPECT_FALSE(kinks_of(in_the_plane("abs(px) - abs(py)")).value().curvature().one_way);
  EXPECT_FALSE(kinks_of(in_the_plane("abs(px) + x*abs(py)")).value().curvature().one_way);
  const formula::Curvature either = kinks_of(in_the_plane("x*abs(py)")).value().curvature();
  EXPECT_TRUE(either.one_way && !either.convex && !either.concave);
}

TEST(PiecewiseLinear, RefusesOtherForms) {
  for (const char* text : {"px*py", "px^2", "abs(abs(px) - 1)", "1/px", "max(px, py, 0)"})
    EXPECT_FALSE(kinks_of(in_the_plane(text)).has_value()) << text;
}

}  // namespace
}  // namespace hjsolve::testing
