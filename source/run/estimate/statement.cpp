#include "hjsolve/run/estimate/statement.h"

#include <fmt/format.h>

#include <algorithm>

#include "hjsolve/run/domain_section.h"
#include "hjsolve/run/estimate/work.h"

namespace hjsolve {
namespace {

// Below this share of the size of u, an error is mostly rounding, which refinement only adds to.
constexpr double negligible_error = 1e-12;

const char* const indent = "            ";

std::string way_to_a_tenth(const ErrorEstimate& estimate, const Session& run) {
  const double of_cells =
      estimate.l1 - estimate.of_controls - estimate.of_stopping - estimate.of_clock;
  if (of_cells < estimate.of_controls)
    return "most of it is from the samples: raise Problem/Control samples";
  if (of_cells < estimate.of_stopping) return "most of it is from stopping: lower Time/Tolerance";
  if (of_cells < estimate.of_clock)
    return "most of it is from the slow clock: set Time/Integrator = auto";
  if (const AdaptationSettings& adaptation = run.settings().adaptation();
      adaptation.plan && adaptation.plan->focus == Focus::Error)
    return fmt::format(
        "for a tenth of that, set Adaptation/Tolerance = {:.2g}, and raise Adaptation/Levels",
        estimate.l1 / 10);
  const int halvings = static_cast<int>(std::ceil(std::log2(10) / estimate.order));
  // The band of a front has one dimension less than the mesh.
  std::string text = fmt::format(
      "for a tenth of that, set Domain/Refinements = {}, at {:g} times the work",
      read_refinements(run.settings().parameters()) + halvings,
      std::ldexp(1, halvings * (Work(run).power() - (run.settings().adaptation().plan ? 1 : 0))));
  if (run.method().rule.fixed) text += fmt::format(", and divide Time/Step by {}", 1 << halvings);
  if (!run.method().scaling.sharper_setting.empty())
    text += "; or try " + run.method().scaling.sharper_setting;
  return text;
}

}  // namespace

std::vector<std::string> describe_estimate(const Estimation& estimation, const Session& run,
                                           const Warnings& others) {
  if (!estimation.estimate) {
    if (estimation.absence.empty()) return {};
    return {"estimate    " + estimation.absence};
  }
  const ErrorEstimate& estimate = *estimation.estimate;
  std::vector<std::string> lines{fmt::format(
      "estimate    the error is about {:.2g} on average, and {:.2g} where it is largest",
      estimate.l1, estimate.linf)};
  if (estimate.l1 > negligible_error * estimate.size_of_u)
    lines.push_back(indent + way_to_a_tenth(estimate, run));
  if (run.space().cell_dimension() < run.space().dimension()) {
    lines.push_back(
        indent +
        std::string("it may leave out how far the flat triangles are from a curved surface"));
    // Coarsening removes slivers, and with them a part of the error.
    const std::vector<double>& sizes = estimate.companion_sizes;
    if (std::all_of(sizes.begin(), sizes.end(), [](double size) { return size > 1; }))
      lines.back() += ", and be several times too low on a scan with slivers";
  }
  if (!others.empty())
    lines.push_back(indent + std::string("it may leave out what the warnings put in doubt"));
  return lines;
}

std::string describe_with_error(const std::string& name, double value, double error) {
  if (!std::isfinite(error))
    return indent +
           fmt::format("the error of {} cannot be estimated: with other cells it has no value",
                       name);
  const double decades = error > 0 && value != 0 ? std::floor(std::log10(std::abs(value))) -
                                                       std::floor(std::log10(error))
                                                 : 0;
  const int digits = static_cast<int>(std::clamp(decades + 2, 1.0, 16.0));
  std::string shown = fmt::format("{:#.{}g}", value, digits);
  if (shown.back() == '.') shown.pop_back();
  return indent + fmt::format("{} = {} +- {:.2g}", name, shown, error);
}

void add_estimate(const Estimation& estimation, Json& summary) {
  if (!estimation.absence.empty()) summary["error_estimate_absent"] = estimation.absence;
  if (!estimation.estimate) return;
  const ErrorEstimate& estimate = *estimation.estimate;
  summary["error_estimate"] = {{"l1", estimate.l1},
                               {"linf", estimate.linf},
                               {"probes", estimate.probes},
                               {"arrival_times", estimate.arrival_times},
                               {"order", std::round(100 * estimate.order) / 100},
                               {"companions", estimate.companion_sizes}};
}

}  // namespace hjsolve
