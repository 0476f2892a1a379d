#include <fmt/core.h>

#include <iostream>

#include "hjsolve/app/commands.h"
#include "hjsolve/base/text.h"
#include "hjsolve/io/console.h"
#include "hjsolve/io/json.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/run/monotonicity_report.h"

namespace hjsolve {
namespace {

void print(const Session& session, const Counterexample& example) {
  fmt::print("\nThese states have v <= w, and are {} at all other nodes:\n",
             example.around_initial_value ? "the initial value"
                                          : fmt::format("{:.6g}", example.elsewhere));
  for (const auto& [node, v, w] : example.values) {
    fmt::print("  at {}: v = {:.6g}, w = {:.6g}\n", describe(session.space().position(node)), v, w);
  }
  fmt::print("After one step from t = {:g}, w - v = {:.3g} at {}.\n", example.time,
             example.difference, describe(session.space().position(example.node)));
  if (example.variation_ratio > 1)
    fmt::print("The total variation has grown {:.4g}-fold.\n", example.variation_ratio);
}

void print(const Session& session, const Monotonicity& result) {
  std::vector<std::string> ranges;
  ranges.reserve(session.space().dimension());
  for (int axis = 0; axis < session.space().dimension(); ++axis) {
    ranges.push_back(fmt::format("p{} in [{:.4g}, {:.4g}]",
                                 session.space().dimension() <= 3 ? "xyz"[axis] : "123456"[axis],
                                 result.gradients[axis].lower, result.gradients[axis].upper));
  }
  fmt::print("checked          {}, integrator {}, step {:.4g}\n", session.describe_scheme(),
             session.method().integrator, result.step);
  if (!result.scope.empty()) fmt::print("on               {}\n", result.scope);
  if (session.problem().is_conservation_law) {
    fmt::print("values           u in [{:.4g}, {:.4g}]\n", result.gradients[0].lower,
               result.gradients[0].upper);
  } else {
    fmt::print("gradients        {}\n", result.for_all_gradients ? "all" : join(ranges));
  }
  if (const std::optional<double> least = result.min_viscosity) {
    fmt::print("least viscosity  {}\n", *least < infinity
                                            ? rounded_up(*least)
                                            : "no number will do on this mesh; edge does");
  }
  fmt::print("largest step     {}\n",
             result.max_step < infinity ? rounded_down(result.max_step) : "any");
  fmt::print("clock rate       {:.3g}\n", result.clock_rate);
  const char* verdict = result.monotone == true ? "yes, proved" : "no";
  fmt::print("{:<16} {}\n", result.of_variation ? "TVD" : "monotone",
             result.monotone ? verdict : "neither proved nor refuted");
  for (const std::string& reason : result.reasons) fmt::print("  - {}\n", reason);
  if (result.counterexample) print(session, *result.counterexample);
}

}  // namespace

int check_monotonicity(const Arguments& options) {
  Console console(options.quiet);
  Session session(Case(Parameters(all_keys(), options.file, options.overrides)));
  const Monotonicity result = session.check_monotonicity(console);
  console.warn(session.setup_warnings());
  if (options.json) {
    std::cout << to_text(monotonicity_report(session, result));
  } else {
    print(session, result);
  }
  return result.monotone == true ? exit_done : exit_violation;
}

}  // namespace hjsolve
