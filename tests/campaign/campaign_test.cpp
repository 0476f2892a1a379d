// The first problems of the campaign, at the small sizes. scripts/campaign runs thousands.
#include <gmock/gmock.h>

#include "campaign/trial.h"

namespace hjsolve::campaign {
namespace {

constexpr unsigned problems = 48;
constexpr double effort = 0.3;
// A smaller error is that of rounding, in units of the puzzle.
constexpr double least_error = 1e-11;

void expect_fair_estimates(unsigned first_seed, double least_fair_share) {
  int estimated = 0;
  int fair = 0;
  for (unsigned seed = first_seed; seed < first_seed + problems; ++seed) {
    SCOPED_TRACE(seed);
    const Verdict verdict = judge(Trial(seed, effort));
    const Comparison& automatic = verdict.automatic;
    if (automatic.mean.error < least_error) continue;
    const bool has_spoken =
        !verdict.warnings.empty() || !automatic.warnings.empty() || !automatic.absence.empty();
    EXPECT_TRUE(has_spoken || automatic.mean.error <= 4 * automatic.mean.estimate);
    if (!verdict.on.absence.empty()) continue;
    const double ratio = verdict.on.mean.estimate / verdict.on.mean.error;
    EXPECT_GE(ratio, 0.25);
    ++estimated;
    fair += ratio >= 0.5 && ratio <= 5 ? 1 : 0;
  }
  EXPECT_GE(estimated, 0.8 * problems);
  EXPECT_GE(fair, least_fair_share * estimated);
}

TEST(Campaign, TheErrorIsNearItsEstimateOrTheRunHasSaidSo) { expect_fair_estimates(0, 0.95); }

// If 97% are fair, one sample of 48 in six falls below 95%, and one in seventy below 90%.
TEST(Campaign, ThatHoldsForTheWholeEquation) {
  expect_fair_estimates(first_seed_of_whole_equation, 0.9);
}

}  // namespace
}  // namespace hjsolve::campaign
