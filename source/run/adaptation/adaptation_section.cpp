#include "hjsolve/run/adaptation/adaptation_section.h"

#include <fmt/core.h>

#include <algorithm>

namespace hjsolve {
namespace {

// Beyond a million cells along an edge of the given mesh, rounding would blur the periodic pairs.
constexpr int most_levels = 20;
// The numbers of a plan before its marks.
constexpr std::ptrdiff_t plan_size = 5;

const Key levels_key{
    "Adaptation", "Levels", "0",
    "How many times an edge of the mesh may be halved, where the solution needs it; "
    "0 is off. A box is triangulated for it."};
const Key focus_key{
    "Adaptation", "Focus", "auto",
    "front: the finest cells follow the zero level of u, and u is rough elsewhere. error: they go "
    "where the error is made. auto: front in a run with an end time and no tolerance, if u has a "
    "zero level at the start and H(s p) = s H(p), so that this moves by itself. Otherwise error."};
const Key mean_error_key{
    "Adaptation", "Tolerance", "auto",
    "With Focus = error, the mean error of u at the end. Trial runs go on until the estimate meets "
    "it, or the run says why it cannot. auto makes no trials, and aims at twice the error of the "
    "mesh that has all levels everywhere."};

}  // namespace

Keys adaptation_keys() { return {levels_key, focus_key, mean_error_key}; }

// The order is part of the checkpoint format.
std::vector<double> AdaptationPlan::numbers() const {
  std::vector<double> all{focus == Focus::Front ? 0.0 : 1.0, slack, static_cast<double>(stride),
                          static_cast<double>(shortfall), estimate};
  if (marks) all.insert(all.end(), marks->begin(), marks->end());
  return all;
}

std::optional<AdaptationPlan> AdaptationPlan::from(const std::vector<double>& numbers) {
  const auto is_within = [&](int place, double least, double most) {
    return numbers[place] >= least && numbers[place] <= most;
  };
  if (numbers.size() < plan_size || !is_within(1, 1, infinity) ||
      !is_within(2, 1, 1 << most_levels) ||
      !is_within(3, 0, static_cast<double>(Shortfall::Stalled)))
    return std::nullopt;
  return AdaptationPlan{numbers[0] == 0 ? Focus::Front : Focus::Error,
                        numbers[1],
                        static_cast<int>(numbers[2]),
                        static_cast<Shortfall>(static_cast<int>(numbers[3])),
                        numbers[4],
                        std::vector(numbers.begin() + plan_size, numbers.end())};
}

// With no levels the other keys are checked and have no effect, so that one key turns all off.
AdaptationSettings read_adaptation(const Parameters& parameters, const Constants& constants) {
  AdaptationSettings settings;
  settings.levels = parameters.whole_number(levels_key, most_levels);
  settings.origin = parameters.origin(levels_key);
  const std::string focus = parameters.choice(focus_key, {"auto", "front", "error"});
  if (focus != "auto") settings.focus = focus == "front" ? Focus::Front : Focus::Error;
  if (parameters.is(mean_error_key, "auto")) return settings;
  const double tolerance = parameters.number(mean_error_key, constants, {"auto"});
  if (!(tolerance > 0))
    parameters.refuse(mean_error_key, "it is not positive. Give the mean error to reach, or auto.");
  if (settings.levels == 0) return settings;
  if (settings.focus == Focus::Front) {
    parameters.refuse(mean_error_key,
                      "it bounds the error everywhere, and Focus = front refines at the zero level "
                      "alone. Set one of the two to auto.");
  }
  settings.tolerance = tolerance;
  settings.focus = Focus::Error;
  return settings;
}

void require_no_tolerance(const AdaptationSettings& settings, const Parameters& parameters) {
  if (!settings.tolerance) return;
  parameters.refuse(mean_error_key,
                    "it gives every mesh the same error, so there is no order to observe. Add "
                    "--set Adaptation/Tolerance=auto.");
}

std::string note_on_adaptation(const AdaptationSettings& settings) {
  if (!settings.plan) return "";
  const std::string opening = fmt::format("Edges are halved up to {} time{}", settings.levels,
                                          settings.levels == 1 ? "" : "s");
  if (settings.plan->focus == Focus::Error) return opening + ", where the error is made.";
  return opening +
         " around the zero level. Away from it u is only as accurate as the given mesh allows; "
         "Adaptation/Focus = error refines for all of u.";
}

Warnings warn_of_shortfall(const AdaptationSettings& settings) {
  using Shortfall = AdaptationPlan::Shortfall;
  if (!settings.tolerance || !settings.plan || settings.plan->shortfall == Shortfall::None)
    return {};
  const Shortfall shortfall = settings.plan->shortfall;
  if (shortfall == Shortfall::NoEstimate) {
    return Warnings(
        "tolerance-not-met",
        fmt::format(
            "the error cannot be estimated, so Adaptation/Tolerance = {:g} may not be "
            "met. Raise Adaptation/Levels, or give a mesh that shows all of the data's features.",
            *settings.tolerance));
  }
  const char* reason = "Refining where u bends no longer lowers it. Raise Domain/Refinements.";
  if (shortfall == Shortfall::Levels)
    reason =
        "The cells in which it is made have all the levels that they may. Raise Adaptation/Levels.";
  if (shortfall == Shortfall::NotOfCells)
    reason =
        "No refinement removes the part that comes from Problem/Control samples, Time/Tolerance or "
        "a slow clock. Change those.";
  return Warnings(
      "tolerance-not-met",
      fmt::format("the mean error is about {:.3g}, and Adaptation/Tolerance is {:g}. {}",
                  settings.plan->estimate, *settings.tolerance, reason));
}

}  // namespace hjsolve
