#include "hjsolve/time/slow_clock.h"

#include <fmt/core.h>

namespace hjsolve {

double allowed_lag(double resolution) { return std::min(0.05, 1 / resolution); }

void report_clock(double elapsed, double elapsed_on_clock, bool lagged, Report& report,
                  const std::string& remark) {
  if (elapsed == 0) return;
  const double rate = elapsed_on_clock / elapsed;
  report.figures["clock_rate"] = rate;
  if (!lagged) return;
  report.warnings.add(
      "slow-clock",
      fmt::format("the nonstandard update runs on a slow clock: with this step its clock rate is "
                  "{:.3g}, so the result at t = {:g} stands for about t = {:.3g}. Refining the "
                  "mesh and the step together does not cure that. Set Time/Integrator = "
                  "nonstandard-iterated, or the step to auto.{}",
                  rate, elapsed, elapsed_on_clock, remark));
}

}  // namespace hjsolve
