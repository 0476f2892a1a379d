#include <gmock/gmock.h>

#include "support/boxes.h"

namespace hjsolve::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const Settings in_single{"Scheme/Precision=single"};

// A cone that a front flattens, in these units of u.
Settings flattened_cone(const std::string& unit, const std::string& offset = "0") {
  return with_solution("sqrt(px^2 + py^2)",
                       fmt::format("{}*max(norm(x, y) - t, 0) + {}", unit, offset), "0.3") +
         cube(2, "-1", "1", 40);
}

TEST(SinglePrecision, StaysWithinItsRoundingErrorOfDoublePrecision) {
  for (const Settings& scheme :
       {Settings{},
        {"Scheme/Reconstruction=first-order"},
        {"Scheme/Reconstruction=minmod"},
        {"Scheme/Reconstruction=weno3"},
        {"Scheme/Name=lax-friedrichs"},
        {"Problem/Diffusion=0.001"},
        {"Boundary/Wall=xmin", "Boundary/Dirichlet=ymax: norm(x, y) - t"}}) {
    const auto single = solved(flattened_cone("1") + scheme + in_single);
    const auto twice = solved(flattened_cone("1") + scheme);
    EXPECT_GT(difference(single->u(), twice->u()).linf, 0);
    EXPECT_NEAR(errors_in(*single).l1, errors_in(*twice).l1, 0.01 * errors_in(*twice).l1);
    EXPECT_EQ(single->report().warnings.codes(), twice->report().warnings.codes());
  }
  // A plane has no other error.
  const auto plane =
      solved(with_solution("abs(px) + y*py", "x/3 - t/3", "1") + cube(2, "-1", "1", 40) +
             in_single + Settings{"Boundary/Dirichlet=xmin: x/3 - t/3"});
  EXPECT_LT(errors_in(*plane).linf, plane->report().figures.at("rounding_error"));
  EXPECT_LT(plane->report().figures.at("rounding_error"), 1e-5);
}

TEST(SinglePrecision, GivesTheSameAnswerAtAnyScale) {
  const double error = errors_in(*solved(flattened_cone("1"))).l1;
  for (const double unit : {1e-25, 1e-8, 1e14, 1e25}) {
    const auto session = solved(flattened_cone(fmt::to_string(unit)) + in_single);
    EXPECT_NEAR(errors_in(*session).l1 / unit, error, 0.01 * error) << unit;
    const Report report = session->report();
    EXPECT_THAT(report.warnings.codes(), IsEmpty());
    EXPECT_EQ(::testing::Value(report.notes, Contains(HasSubstr("precision was double"))),
              std::abs(std::log10(unit)) > 20);
  }
}

TEST(SinglePrecision, WarnsAndGoesOnInDoublePrecisionWhereRoundingWouldShow) {
  const double error = errors_in(*solved(flattened_cone("1"))).l1;
  for (const Settings& spoilt :
       {flattened_cone("1", "1e5"),
        flattened_cone("1") + Settings{"Problem/Hamiltonian=(sqrt(px^2 + py^2) + 1e5) - 1e5",
                                       "Scheme/Numerical flux=knp"}}) {
    const auto session = solved(spoilt + in_single);
    EXPECT_THAT(session->report().warnings.codes(), Contains("single-precision"));
    EXPECT_LT(errors_in(*session).l1, 1.5 * error);
  }
}

TEST(SinglePrecision, IsRefusedWhereItCannotWork) {
  for (const Settings& other : {Settings{"Scheme/Smoothness=bryson-levy"},
                                {"Scheme/Reconstruction=adaptive"},
                                {"Scheme/Name=p1"},
                                {"Time/End time=steady", "Problem/Discount=1"}})
    EXPECT_THAT(refusal_of(flattened_cone("1") + in_single + other), HasSubstr("Precision"));
}

}  // namespace
}  // namespace hjsolve::testing
