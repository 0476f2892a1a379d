#include "hjsolve/analysis/convergence.h"

#include <fmt/core.h>

#include <iostream>

#include "hjsolve/app/commands.h"
#include "hjsolve/io/console.h"
#include "hjsolve/io/json.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/run/session.h"

namespace hjsolve {
namespace {

Json as_json(const std::vector<Level>& levels, const Warnings& warnings) {
  Json rows = Json::array();
  std::optional<Errors> previous;
  for (const auto& [unknowns, steps, errors] : levels) {
    rows.push_back(
        {{"unknowns", unknowns},
         {"steps", steps},
         {"errors", errors ? Json(*errors) : Json()},
         {"orders", errors && previous ? Json(observed_orders(*previous, *errors)) : Json()}});
    previous = errors;
  }
  return {{"reference", levels.back().errors ? "exact" : "finest"},
          {"levels", rows},
          {"warnings", warnings.texts()},
          {"warning_codes", warnings.codes()}};
}

}  // namespace

int convergence(const Arguments& options) {
  Console console(options.quiet);
  Case settings(Parameters(all_keys(), options.file, options.overrides));
  require_no_tolerance(settings.adaptation(), settings.parameters());
  if (!options.json) convergence_table.require();
  std::vector<Level> levels;
  std::vector<CoarseSolution> solutions;
  Warnings warnings;
  for (int level = 1; level <= options.levels; ++level) {
    if (level > 1) settings = settings.refined();
    Session session(std::move(settings));
    settings = session.settings();
    console.say(
        fmt::format("level {} of {}: {} nodes", level, options.levels, session.u().owned()));
    session.finish();
    levels.push_back({session.u().owned(), session.solver().steps(), session.errors()});
    warnings.append(session.report().warnings, fmt::format("level {}: ", level));
    if (level == options.levels) {
      for (std::size_t coarse = 0; coarse < solutions.size(); ++coarse) {
        levels[coarse].errors = solutions[coarse].errors_against(session.space(), session.u());
      }
    } else if (!levels.back().errors) {
      solutions.emplace_back(session.space(), session.u());
    }
  }
  if (options.json) {
    std::cout << to_text(as_json(levels, warnings));
  } else {
    std::cout << (levels.back().errors
                      ? "Errors against the exact solution, each followed by its order:\n"
                      : "Differences from the finest level, each followed by its order. The last "
                        "orders come out too high:\nan error of first order shows as 1.58.\n")
              << convergence_table(levels);
  }
  console.warn(warnings);
  return exit_done;
}

}  // namespace hjsolve
