#include "hjsolve/run/summary.h"

#include <fmt/format.h>

#include "hjsolve/base/instruction_set.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/version.h"
#include "hjsolve/run/estimate/statement.h"

namespace hjsolve {
namespace {

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

// A probe has an arrival time only once all the nodes around it have one.
std::string describe_arrival(double time, double final_value) {
  if (std::isfinite(time)) return fmt::format("t = {:.8g}", time);
  return final_value <= 0 ? "reached, but not yet all the nodes around it" : "not reached";
}

}  // namespace

std::vector<std::string> RunSummary::notes() const {
  std::vector<std::string> lines = session_.notes();
  lines.insert(lines.end(), derived_.notes.begin(), derived_.notes.end());
  const double interval = session_.settings().time().frame_interval;
  if (interval > 0 && session_.method().rule.fixed > 1.001 * interval) {
    lines.push_back(fmt::format(
        "Steps end at each output time, so they are {:g} and not {:g}.{}", interval,
        session_.method().rule.step({}),
        session_.settings().frames() > 1 ? " For longer ones, lower Output/Frames." : ""));
  }
  return lines;
}

void RunSummary::introduce() const {
  const Problem& problem = session_.problem();
  const std::optional<double> step = session_.method().rule.fixed;
  const bool steady = session_.settings().time().steady;
  std::vector<std::string> right_side;
  if (problem.diffusion && !problem.noisy_control) right_side.emplace_back("tr(A D^2 u)");
  if (problem.curvature) right_side.emplace_back("b |grad u| div(grad u / |grad u|)");
  const char* const name = problem.is_conservation_law ? "f" : "H";
  console_.say(fmt::format("equation    {}{}{} = {}, {} = {}", steady ? "" : "u_t + ", name,
                           problem.is_conservation_law ? "_x" : "",
                           right_side.empty() ? "0" : join(right_side, " + "), name,
                           problem.scheme_hamiltonian().text()));
  if (problem.diffusion) console_.say("diffusion   A = " + problem.diffusion->text());
  if (problem.curvature) console_.say("curvature   b = " + problem.curvature->text());
  if (problem.discount > 0)
    console_.say(fmt::format("discount    {:g} u is added to H", problem.discount));
  if (problem.is_tube) console_.say("tube        u <= " + problem.initial_value.text());
  if (problem.obstacle) console_.say("obstacle    u >= " + problem.obstacle->text());
  console_.say(fmt::format("domain      {}: {}", session_.space().description().name,
                           session_.space().description().size));
  for (const std::string& note : notes()) console_.say("note        " + note);
  console_.say(fmt::format("scheme      {}, {}", session_.describe_scheme(),
                           steady
                               ? "steady solver " + session_.method().integrator
                               : fmt::format("integrator {}, step {}", session_.method().integrator,
                                             step ? fmt::to_string(*step) : "auto")));
}

void RunSummary::note_frame() {
  std::map<std::string, double> measures = session_.measures();
  if (measures.empty()) return;
  measures["time"] = session_.time();
  history_.push_back(measures);
}

void RunSummary::persist(const Archive& archive) {
  archive.keep("seconds", stepping_seconds, output_seconds);
  std::size_t count = history_.size();
  archive.keep("frames", count);
  if (archive.is_loading() && count > 0) {
    note_frame();
    history_.resize(count, history_.at(0));
  }
  for (std::size_t k = 0; k < count; ++k) {
    for (auto& [name, value] : history_[k]) archive.keep(fmt::format("{}/{}", k, name), value);
  }
}

Json RunSummary::summary(const std::string& status, const Report& report,
                         const Warnings& others) const {
  const Solver& solver = session_.solver();
  Warnings warnings = report.warnings;
  warnings.append(others);
  Json json = {{"status", status},
               {"version", version()},
               {"scheme", session_.settings().scheme()},
               {"integrator", session_.method().integrator},
               {"unknowns", session_.space().numbering().total},
               {"steps", solver.steps()},
               {"stages", solver.stages()},
               {"time", solver.time()},
               {"seconds",
                {{"setup", setup_seconds},
                 {"stepping", stepping_seconds},
                 {"output", output_seconds},
                 {"estimate", estimate_seconds}}},
               {"ranks", rank_count()},
               {"errors", nullptr},
               {"error_estimate", nullptr},
               {"probes", Json::array()},
               {"warnings", warnings.texts()},
               {"warning_codes", warnings.codes()},
               {"notes", notes()}};
  for (const std::string& note : report.notes) json["notes"].push_back(note);
  if (!history_.empty()) json["frames"] = history_;
  for (const auto& [name, value] : session_.method().choices) json[name] = value;
  std::map<std::string, double> figures = report.figures;
  if (is_distributed())
    figures["halo"] = max_over_ranks(static_cast<double>(session_.method().halo()));
  for (const auto& [name, value] : figures) {
    const bool is_count = value == std::floor(value) && std::abs(value) < 1e15;
    json[name] = is_count ? Json(static_cast<std::int64_t>(value)) : Json(value);
  }
  return json;
}

Json RunSummary::cut_short(const std::string& status, const std::string& message,
                           const Warnings& others) const {
  Json json = summary(status, session_.report(), others);
  json["message"] = message;
  return json;
}

Json RunSummary::conclude(const std::vector<Position>& probes, Report report,
                          const Estimation& estimation, const Warnings& others) const {
  const Solver& solver = session_.solver();
  const std::vector<std::string> estimate_lines =
      describe_estimate(estimation, session_, report.warnings);
  report.warnings.append(derived_.warnings);
  report.warnings.append(estimation.warnings);
  Json json = summary("done", report, others);
  add_estimate(estimation, json);
  derived_.add_to(json, probes);
  if (session_.settings().time().tolerance || session_.settings().time().until_settled)
    json["settled"] = session_.has_settled();
  if (session_.has_settled()) {
    console_.say(session_.horizon() != solver.time()
                     ? "settled     by Newton's method"
                     : fmt::format("settled     at t = {:g}", solver.time()));
  }
  if (json.contains("fraction_inside")) {
    console_.say(fmt::format("inside      u <= 0 at {:.4g}% of the unknowns",
                             100 * json["fraction_inside"].get<double>()));
  }
  for (const std::string& line : derived_.lines()) console_.say(line);
  if (const std::optional<Errors> errors = session_.errors()) {
    json["errors"] = *errors;
    console_.say(fmt::format("errors      l1 {:.3e}, l2 {:.3e}, linf {:.3e}", errors->l1,
                             errors->l2, errors->linf));
  }
  for (const std::string& line : estimate_lines) console_.say(line);
  tell_probes(probes, estimation.estimate, json);
  for (const std::string& note : report.notes) console_.say("note        " + note);
  tell_figures(report);
  return json;
}

void RunSummary::tell_probes(const std::vector<Position>& probes,
                             const std::optional<ErrorEstimate>& estimate, Json& json) const {
  const std::vector<std::optional<double>> values = session_.values_at(probes);
  for (std::size_t p = 0; p < values.size(); ++p) {
    const double value = values[p].value_or(NAN);
    json["probes"].push_back(value);
    console_.say(fmt::format("probe       u{} = {:.8g}", describe(probes[p]), value));
    if (estimate && std::isfinite(value))
      console_.say(describe_with_error("u", value, estimate->probes[p]));
    if (!json.contains("arrival_times")) continue;
    const double time = json["arrival_times"][p];
    console_.say(
        fmt::format("arrival     at {}: {}", describe(probes[p]), describe_arrival(time, value)));
    if (estimate && std::isfinite(time))
      console_.say(describe_with_error("t", time, estimate->arrival_times[p]));
  }
}

void RunSummary::tell_figures(const Report& report) const {
  for (const auto& [name, line] :
       {std::pair("clock_rate", "clock rate  {:.3g}"),
        {"conservation_defect", "mass gained {:.3g}, beside what crossed the ends"},
        {"wrongly_infinite", "infinity    differs from the exact solution's at {} unknowns"},
        {"residual", "residual    {:.3g}"},
        {"controls", "controls    {} values were tried at each step"},
        {"divided_steps", "divided     {} steps, which were above the explicit limit"},
        {"implicit_steps", "implicit    {} steps, which were above the explicit limit"}}) {
    const auto figure = report.figures.find(name);
    if (figure != report.figures.end())
      console_.say(fmt::format(fmt::runtime(line), figure->second));
  }
  const Solver& solver = session_.solver();
  if (const auto most = report.figures.find("most_unknowns");
      most != report.figures.end() && solver.time() > 0) {
    const auto count = report.figures.find("adaptations");
    console_.say(fmt::format(
        "adapted     {}, with at most {} nodes, and {} at the end",
        counted(count == report.figures.end() ? 0 : static_cast<std::size_t>(count->second),
                "time"),
        most->second, session_.space().numbering().total));
  }
  const double updates = session_.updates();
  console_.say(
      fmt::format("done        {} in {:.3g} s: {:.3g} million node updates per second ({}{}, {})",
                  counted(solver.steps(), "step"), stepping_seconds,
                  updates > 0 ? updates / stepping_seconds / 1e6 : 0,
                  is_distributed() ? counted(rank_count(), "rank") + " of " : "",
                  counted(thread_count(), "thread"), current_instruction_set()));
}

}  // namespace hjsolve
