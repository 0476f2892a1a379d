// What the updates of nonstandard.h and renormalised.h share: they advance by a time psi that is
// less than their step dt. The clock rate is psi / dt, and the lag is 1 less that rate.
#pragma once

#include "hjsolve/base/report.h"

namespace hjsolve {

/// The lag that an automatic step may have, with this many nodes across the domain. It vanishes
/// under refinement.
double allowed_lag(double resolution);

/// Adds the clock rate of a run, and a warning if it has `lagged`, which ends with `remark`.
void report_clock(double elapsed, double elapsed_on_clock, bool lagged, Report& report,
                  const std::string& remark = "");

}  // namespace hjsolve
