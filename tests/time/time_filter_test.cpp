#include "hjsolve/time/time_filter.h"

#include <gtest/gtest.h>

#include <cmath>

#include "hjsolve/time/chebyshev.h"

namespace hjsolve {
namespace {

Field single(double value) { return Field(std::vector{value}); }

// What a step of u' = u makes of 1.
double growth_in(const ChebyshevTable& table, double step) {
  double latest = 1;
  double earlier = 1;
  for (const ChebyshevTable::Stage& stage : table.stages) {
    earlier = std::exchange(latest, 1 + stage.mu * (latest - 1) + stage.nu * (earlier - 1) +
                                        step * (stage.of_rate * latest + stage.of_first));
  }
  return latest;
}

TEST(TimeFilter, LeavesAnErrorOfFourthOrderInAStepOfUnevenLength) {
  for (const int stages : {2, 5, 40}) {
    ChebyshevTable table;
    table.set(stages, 2);
    const auto error = [&](double step) {
      TimeFilter filter;
      for (const double time : {-2.3 * step, -0.7 * step})
        filter.record(single(std::exp(time)), time);
      const Field end = single(growth_in(table, step));
      Field correction = end;
      filter.find_correction({single(1), end, 0, step, table.error_constant}, correction);
      return end[0] + correction[0] - std::exp(step);
    };
    EXPECT_NEAR(std::log2(error(0.02) / error(0.01)), 4, 0.05);
  }
}

// For u = t^4 and equal steps, u''' is taken one step too early, and errs by 24.
TEST(TimeFilter, EstimatesWhatItsLagLeaves) {
  TimeFilter filter;
  for (const double time : {-3, -2, -1}) filter.record(single(std::pow(time, 4)), time);
  Field error = single(0);
  filter.find_error({single(0), single(1), 0, 1, 0.1}, error);
  EXPECT_NEAR(error[0], 2.4, 1e-12);
}

TEST(TimeFilter, ForgetsAStepThatIsTakenAgain) {
  TimeFilter filter;
  for (const double time : {0, 1, 2}) filter.record(single(time), time);
  EXPECT_EQ(filter.states_before(2), 0);
  filter.record(single(2), 2);
  EXPECT_EQ(filter.states_before(2.5), 3);
}

}  // namespace
}  // namespace hjsolve
