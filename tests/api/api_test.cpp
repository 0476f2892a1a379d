#include <gmock/gmock.h>

#include <cmath>

#include "hjsolve/hjsolve.h"
#include "hjsolve/problem/formula.h"
#include "support/runs.h"

namespace hjsolve::testing {
namespace {

using ::testing::HasSubstr;

TEST(Term, RecordsWhatTheSameCodeComputesOnNumbers) {
  const auto code = [](auto a, auto b, auto c) {
    using std::abs, std::atan2, std::cos, std::exp, std::log, std::max, std::min, std::pow,
        std::sin, std::sqrt, std::tan, std::tanh;
    auto sum = a - (b - c) / (a * -b) - -c + a / (b / c) * (a + -2.5);
    sum *= pow(b, 2) + sqrt(abs(b)) + exp(a) * log(c) - atan2(a, b);
    sum -= min(sin(a), cos(b)) * max(tan(c), tanh(a));
    return sum + ((a < b) < c) + 3 * (a >= b || (b > c && c <= a)) + 1e-7;
  };
  const Term term = code(Term::named("a"), Term(-1.7), Term::named("c"));
  EXPECT_NEAR(constant_value(term.text(), {{"a", 0.3}, {"c", 2.1}}), code(0.3, -1.7, 2.1), 1e-12);
  EXPECT_EQ(constant_value(select(Term(1) < 2, 5, 7).text(), {}), 5);
  EXPECT_EQ(constant_value(select(Term(0.4), 5, 7).text(), {}), 5);
}

TEST(Term, RefusesWhatIsNoFormula) {
  EXPECT_THROW(Term::named("x + 1"), Error);
  EXPECT_THROW(Term{NAN}, Error);
  EXPECT_THROW(position(7), Error);
  const auto keep_squaring = [] {
    Term power = Term::named("x");
    for (int k = 0; k < 64; ++k) power *= power;
  };
  EXPECT_THAT(message_of<Error>(keep_squaring), HasSubstr("20000"));
}

Model moving_parabola() {
  const Terms p = gradient(2);
  const Terms x = position(2);
  Model model;
  model.set("Problem/Hamiltonian", (p[0] * p[0] + p[1] * p[1]) / 2)
      .set("Problem/Initial value", (x[0] * x[0] + x[1] * x[1]) / 2)
      .set("Domain/Lower corner", "-1, -1")
      .set("Domain/Upper corner", "1, 1")
      .set("Domain/Cells", "40, 50")
      .set("Time/End time", 0.25);
  return model;
}

TEST(Model, SolvesInMemoryWhatItRunsIntoAFolder) {
  const Solution solution = moving_parabola().solve();
  EXPECT_EQ(solution.time(), 0.25);
  ASSERT_EQ(solution.size(), 41 * 51);
  EXPECT_EQ(solution.position(40), std::vector<double>({1, -1}));
  // u = |x|^2 / (2 (1 + t)).
  EXPECT_NEAR(solution.at({0.3, 0.4}).value_or(NAN), 0.1, 1e-6);
  EXPECT_FALSE(solution.at({2, 0}));
  EXPECT_THAT(solution.warnings(), ::testing::IsEmpty());

  const std::filesystem::path folder = scratch();
  moving_parabola().run(folder);
  const std::vector<double> stored = stored_field(folder);
  for (std::size_t i = 0; i < stored.size(); ++i) ASSERT_EQ(solution.value(i), stored[i]);
  Model(folder / "used.prm").set("Time/End time", 1).run(folder, true);
  EXPECT_EQ(summary_in(folder)["time"], 1);
}

// u = exp(-t) (x - t) along x' = 1.
TEST(Model, TakesUInItsHamiltonian) {
  Model model;
  model.set("Problem/Hamiltonian", Term::named("u") + gradient(1)[0])
      .set("Problem/Initial value", "x");
  model.set("Domain/Lower corner", 0).set("Domain/Upper corner", 1).set("Domain/Cells", 20);
  const Solution solution = model.set("Time/End time", 0.25).solve();
  EXPECT_NEAR(solution.at({0.75}).value_or(0), 0.5 * std::exp(-0.25), 1e-6);
  EXPECT_TRUE(solution.warnings().empty());
}

TEST(Model, GivesTheCodeOfEachWarning) {
  const Solution solution = moving_parabola().set("Time/Integrator", "euler").solve();
  EXPECT_EQ(solution.warning_codes().size(), solution.warnings().size());
  EXPECT_THAT(solution.warning_codes(), ::testing::Contains("euler-with-weno"));
}

TEST(Model, TellsBadInputFromAFailedRun) {
  for (const auto& [hamiltonian, is_bad_input] :
       {std::pair("pz", true), {"px + sqrt(0.1 - t)", false}}) {
    try {
      static_cast<void>(moving_parabola().set("Problem/Hamiltonian", hamiltonian).solve());
      ADD_FAILURE() << hamiltonian;
    } catch (const Error& error) {
      EXPECT_EQ(error.is_bad_input(), is_bad_input);
      EXPECT_THAT(error.what(), HasSubstr("Problem/Hamiltonian"));
    }
  }
}

TEST(Model, EstimatesItsErrorUnlessThatIsOff) {
  Model model = moving_parabola();
  model.set("Scheme/Reconstruction", "first-order");
  const Solution solution = model.solve();
  double largest = 0;
  for (std::size_t i = 0; i < solution.size(); ++i) {
    const std::vector<double> x = solution.position(i);
    largest = std::max(largest, std::abs(solution.value(i) - (x[0] * x[0] + x[1] * x[1]) / 2.5));
  }
  EXPECT_NEAR(solution.error_estimate().value_or(Solution::Estimate{}).linf, 1.25 * largest,
              0.5 * largest);
  EXPECT_FALSE(model.set("Output/Error estimate", "off").solve().error_estimate());
}

}  // namespace
}  // namespace hjsolve::testing
