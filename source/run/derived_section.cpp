// The keys Output/Fields and Output/Trajectories, with Output/Receivers.
#include "hjsolve/run/derived_output.h"

#include <fmt/core.h>

#include "hjsolve/base/memory.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/run/output_section.h"
#include "hjsolve/run/time_table.h"
#include "hjsolve/schemes/registry.h"

namespace hjsolve {
namespace {

// What a scheme on a grid holds for each unknown, beside the derived fields.
constexpr double scheme_bytes_per_unknown = 60;

const Key derived_fields{"Output", "Fields", "auto",
                         "What frames and arrays hold beside u, or none. arrival time: when u "
                         "first is 0 or less. feedback: the optimal controls and disturbances. "
                         "first source: which of Boundary/Sources arrives first, counted from 0. "
                         "auto is both for a tube in up to three dimensions, and otherwise none."};
const Key trajectories{
    "Output", "Trajectories", "",
    "Of a control problem, points from which to follow the optimal feedback: '0.5, 0.5; 1, 1'. "
    "With Direction = forward, they are where the trajectories end. In a steady run with any H, "
    "rays go from them back to their source."};

DerivedSettings read_derived_fields(const Parameters& parameters, const Session& session,
                                    bool has_controls) {
  bool arrival = parameters.is(derived_fields, "auto") && session.problem().is_tube &&
                 session.space().dimension() <= 3;
  bool feedback = arrival && has_controls;
  bool first_source = false;
  for (const std::string& word : split(fold(parameters.get(derived_fields)), ',')) {
    if (word == "arrival time") {
      if (session.settings().time().steady)
        parameters.refuse(derived_fields,
                          "a steady solver takes no steps in time. Its u is the time itself: "
                          "remove 'arrival time'.");
      arrival = true;
    } else if (word == "feedback") {
      if (!has_controls)
        parameters.refuse(
            derived_fields,
            "the problem has no controls. Give Problem/Controls, or remove 'feedback'.");
      feedback = true;
    } else if (word == "first source") {
      if (session.problem().boundary.sources.empty())
        parameters.refuse(
            derived_fields,
            "the problem has no sources. Give Boundary/Sources, or remove 'first source'.");
      first_source = true;
    } else if (starts_with(word, "error")) {
      parameters.refuse(derived_fields,
                        "the error is estimated for the last state only, and has a file of its "
                        "own. Remove it here, and set Output/Error estimate = field.");
    } else if (!parameters.is(derived_fields, "auto") && !parameters.is(derived_fields, "none")) {
      parameters.refuse(derived_fields,
                        fmt::format("'{}' is not available. Give auto, none, or some of: arrival "
                                    "time, feedback, first source.",
                                    word));
    }
  }
  return {arrival, feedback, first_source, {}};
}

}  // namespace

Keys derived_output_keys() { return {derived_fields, trajectories, receivers_key()}; }

bool has_trajectories(const Parameters& parameters) { return parameters.any_set({trajectories}); }

DerivedSettings read_derived_settings(const Parameters& parameters, const Session& session) {
  std::vector<Position> receivers = read_receivers(parameters, session);
  if (session.space().nodal() == nullptr) {
    const bool shows_source = parameters.is(derived_fields, "first source") &&
                              !session.problem().boundary.sources.empty();
    parameters.refuse_if_set(shows_source ? Keys{trajectories} : Keys{derived_fields, trajectories},
                             fmt::format("{} has no such output. Remove the key, or {}.",
                                         session.settings().scheme(), general_scheme_advice()));
    return {false, false, shows_source, {}, std::move(receivers)};
  }
  const std::optional<ControlSystem>& control = session.problem().control;
  if (!session.problem().is_plain() || session.problem().redistancing_interval > 0) {
    parameters.refuse_if_set(
        {trajectories},
        "no single path has the cost u under diffusion, curvature, redistancing or an H that holds "
        "u. "
        "Remove the key. For a control problem, Output/Fields = feedback gives the controls.");
  }
  if (!control && !session.settings().time().steady) {
    parameters.refuse_if_set({trajectories},
                             "trajectories need the dynamics. Set Problem/Equation = control, or "
                             "remove the key. A steady run has rays without them.");
  }
  const std::size_t controls = control ? control->names().size() : 0;
  DerivedSettings settings = read_derived_fields(parameters, session, controls > 0);
  settings.receivers = std::move(receivers);
  settings.starts = read_points(parameters, trajectories, session.settings().constants(),
                                session.space(), session.u());
  const std::size_t fields = (settings.arrival_time ? 3 : 0) + (settings.feedback ? controls : 0) +
                             (settings.starts.empty() ? 0 : History::least_capacity);
  if (fields == 0) return settings;
  parameters.about(settings.starts.empty() ? derived_fields : trajectories, [&] {
    require_memory(static_cast<double>(session.u().size()) * ranks_on_this_machine() *
                       (scheme_bytes_per_unknown + 8 * static_cast<double>(fields)),
                   "this output", "Ask for less, or give fewer cells.");
  });
  return settings;
}

}  // namespace hjsolve
