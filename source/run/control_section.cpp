#include "hjsolve/run/control_section.h"

#include <fmt/core.h>

#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

constexpr int most_samples_across = 10000;

const Key dynamics{
    "Problem", "Dynamics", "",
    "Of a control problem: f in y' = f, one component per axis, in x, y, z, t and the "
    "controls: 'y; a'."};
const Key direction{
    "Problem", "Direction", "backward",
    "backward: u(x, t) is of trajectories that start at x, and t is the time that is left. "
    "forward: of those that end at x, and t is the time since their start."};
const Key running_cost{"Problem", "Running cost", "0",
                       "What a trajectory pays per unit of time, in the same variables."};
const Key controls{
    "Problem", "Controls", "",
    "What minimises u: 'a in [-1, 1]; b in {-1, 0, 1}; (c, d) in ball(1)'. With none, "
    "u is carried along. With a quadratic cost a set may be unbounded: 'a in [-inf, inf]'."};
const Key disturbances{"Problem", "Disturbances", "",
                       "What maximises u, knowing the controls; in the same form."};
const Key control_samples{
    "Problem", "Control samples", "auto",
    "How many values are tried across an interval or a ball, where the optimum "
    "has no closed form. A scheme that takes H refines the best of them."};

}  // namespace

Keys control_keys() {
  return {dynamics, running_cost, controls, disturbances, control_samples, direction};
}

ControlSystem read_control_system(const Parameters& parameters, Scope scope) {
  const auto sets_of = [&](const Key& key) {
    std::vector<ControlSet> sets = parameters.about(key, [&] {
      return parse_control_sets(parameters.get(key), scope.constants, scope.controls);
    });
    for (ControlSet& set : sets) set.origin = parameters.origin(key);
    return sets;
  };
  std::vector<ControlSet> minimising = sets_of(controls);
  std::vector<ControlSet> maximising = sets_of(disturbances);
  if (!scope.graph) scope.graph = std::make_shared<formula::Graph>();
  std::vector<std::string> components = split(parameters.required(dynamics, "y; a"), ';');
  if (components.size() > 1 && components.back().empty()) components.pop_back();
  if (static_cast<int>(components.size()) != scope.dimension) {
    parameters.refuse(
        dynamics,
        fmt::format("it has {} component(s), and the domain has {} axes. Give one for each "
                    "axis, separated by semicolons.",
                    components.size(), scope.dimension));
  }
  ControlSystem system{{},
                       {parameters.get(running_cost), scope, parameters.origin(running_cost)},
                       std::move(minimising),
                       std::move(maximising),
                       std::nullopt};
  for (const std::string& text : components)
    system.dynamics.emplace_back(text, scope, parameters.origin(dynamics));
  system.is_forward = parameters.choice(direction, {"backward", "forward"}) == "forward";
  if (system.is_forward) {
    for (Formula& f : system.dynamics) f = f.with(-f.expression(), "-(" + f.text() + ')');
  }
  for (const std::string& name : system.names()) {
    if (scope.fields.count(name) > 0)
      parameters.refuse(controls,
                        fmt::format("'{}' is the name of a field too. Choose another.", name));
  }
  if (parameters.is(control_samples, "auto")) return system;
  const int across = parameters.whole_number(control_samples, most_samples_across);
  if (across < 2) parameters.refuse(control_samples, "give 2 or more, or auto.");
  system.samples_across = across;
  return system;
}

}  // namespace hjsolve
