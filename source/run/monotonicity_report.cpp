#include "hjsolve/run/monotonicity_report.h"

namespace hjsolve {
namespace {

Json counterexample_report(const Session& session, const Counterexample& example) {
  Json values = Json::array();
  for (const auto& [node, v, w] : example.values) {
    values.push_back({{"position", session.space().position(node)}, {"v", v}, {"w", w}});
  }
  return {
      {"values", values},
      {"elsewhere", example.around_initial_value ? Json("initial value") : Json(example.elsewhere)},
      {"time", example.time},
      {"position", session.space().position(example.node)},
      {"difference", example.difference},
      {"variation_ratio", example.variation_ratio > 0 ? Json(example.variation_ratio) : Json()}};
}

}  // namespace

Json monotonicity_report(const Session& session, const Monotonicity& result) {
  Json range = Json::array();
  for (int axis = 0; axis < session.space().dimension(); ++axis) {
    range.push_back({result.gradients[axis].lower, result.gradients[axis].upper});
  }
  return {
      {"monotone", result.monotone ? Json(*result.monotone) : Json()},
      {"property", result.of_variation ? "tvd" : "order"},
      {"min_viscosity", result.min_viscosity ? Json(*result.min_viscosity) : Json()},
      {"max_step", result.max_step},
      {"step", result.step},
      {"clock_rate", result.clock_rate},
      {"gradient_range", result.for_all_gradients ? Json() : range},
      {"reasons", result.reasons},
      {"scope", result.scope.empty() ? Json() : Json(result.scope)},
      {"counterexample",
       result.counterexample ? counterexample_report(session, *result.counterexample) : Json()}};
}

}  // namespace hjsolve
