#include "hjsolve/run/time_section.h"

#include <fmt/format.h>

#include <utility>
#include "hjsolve/formula/parser.h"
#include "hjsolve/formula/program.h"
#include "hjsolve/parameters/registry_key.h"
#include "hjsolve/run/reach_section.h"

namespace hjsolve {
namespace {

constexpr double most_steps = 1e12;

const Key end_time{"Time", "End time", "",
                   "The run goes from t = 0 to this time. steady solves H = 0 instead; with a "
                   "tube or an obstacle it steps until u has settled. Required."};
const Key settled_rate{
    "Time", "Tolerance", "auto",
    "The run stops once u changes nowhere by more than this per unit of time. "
    "auto is never, or if the end time is steady, once u is close to its steady state."};
const Key step{"Time", "Step", "auto",
               "auto follows the monotone limit. A number is used as it is, except that a step "
               "ends at each output time."};
const Key cfl{"Time", "CFL", "auto",
              "The step as a multiple of the explicit limit, if Step is auto. auto is 0.9, or what "
              "accuracy asks for if that is less: 0.5 on a grid above first order."};
const Key integrator_key{
    "Time", "Integrator", "auto",
    "auto picks euler for p1, finite-volume and dg-p1, and nonstandard-iterated for steps that are "
    "above the explicit limit; for p1-filtered it picks ssp-rk2. On a grid it picks the order that "
    "suits the reconstruction, and divides a step that is above the limit. With diffusion or "
    "curvature it takes rkc wherever that is cheaper. " +
        describe_entries(integrators())};

const Key renormalisation{
    "Time", "Renormalisation", "auto",
    "The function phi(z) of nonstandard on a line, and of nonstandard-rk2, as a formula in z. It "
    "starts like z and stays in (0, 1], as tanh(z) does. auto is 1 - exp(-z) for the first and (1 "
    "- exp(-z^2))/z for the second."};

const Key reinitialise{
    "Time", "Reinitialise", "never",
    "The time between two redistancings, each of which makes u the signed distance to its zero "
    "level. Use it if only that level matters."};

// Below it, a formula such as 1 - exp(-z^2) is mostly rounding, and phi is close to z.
constexpr double least_z = 1e-4;

Renormaliser read_phi(const Parameters& parameters, const Constants& constants) {
  formula::Graph graph;
  const formula::Expr typed = parameters.about(renormalisation, [&] {
    return formula::parse(graph, parameters.get(renormalisation), {{{"z", 0}}, constants});
  });
  const formula::Program program({typed}, {}, 0);
  formula::Program::Uniforms uniforms;
  program.prepare({}, uniforms);
  const auto phi = [program, uniforms](double z) {
    const double at = std::max(z, least_z);
    double value = 0;
    double* const output = &value;
    program.evaluate(uniforms, 0, 1, {&at}, &output);
    return z / at * value;
  };
  for (int k = 0; k < 2400; ++k) {
    const double z = least_z * std::pow(1.01, k);
    if (phi(z) > 0 && phi(z) <= 1 + 1e-14 && (k > 0 || std::abs(phi(z) / z - 1) < 0.01)) continue;
    parameters.refuse(renormalisation,
                      fmt::format("it is {:.4g} at z = {:.4g}. Give a function that starts like z "
                                  "and stays in (0, 1], such as tanh(z) or min(z, 1).",
                                  phi(z), z));
  }
  return phi;
}

double positive(const Parameters& parameters, const Key& key, const Constants& constants) {
  const double value = parameters.number(key, constants, {"auto"});
  if (value <= 0) parameters.refuse(key, "it is not positive. Give a positive number, or auto.");
  return value;
}

}  // namespace

Keys time_keys() {
  return {end_time, settled_rate, step, cfl, integrator_key, renormalisation, reinitialise};
}

Key reinitialise_key() { return reinitialise; }

double read_redistancing_interval(const Parameters& parameters, const Constants& constants) {
  if (parameters.is(reinitialise, "never")) return 0;
  const double interval = parameters.number(reinitialise, constants, {"never"});
  if (interval <= 0) parameters.refuse(reinitialise, "it is not positive. Give a time, or never.");
  if (parameters.is(end_time, "steady") || !parameters.is(settled_rate, "auto")) {
    parameters.refuse(reinitialise,
                      "a run that is redistanced never settles. Give an end time and no tolerance. "
                      "For a distance alone, give Boundary/Front.");
  }
  if (parameters.number(end_time, constants) > most_steps * interval)
    parameters.refuse(reinitialise, "there would be too many redistancings. Give a longer time.");
  return interval;
}

TimeSettings read_time(const Parameters& parameters, const Constants& constants) {
  TimeSettings settings;
  settings.origins = {parameters.origin(end_time), parameters.origin(step), parameters.origin(cfl),
                      parameters.origin(integrator_key), parameters.origin(renormalisation)};
  static_cast<void>(parameters.required(end_time, "0.2"));
  settings.steady = parameters.is(end_time, "steady");
  if (!settings.steady) settings.end_time = parameters.number(end_time, constants, {"steady"});
  if (!parameters.is(settled_rate, "auto"))
    settings.tolerance = positive(parameters, settled_rate, constants);
  if (settings.tolerance || parameters.any_set(reach_keys()))
    settings.until_settled = std::exchange(settings.steady, false);
  if (settings.end_time < 0) {
    parameters.refuse(end_time, "it is negative. To go back in time, change the sign of H.");
  }
  if (!parameters.is(cfl, "auto")) settings.cfl = positive(parameters, cfl, constants);
  if (!parameters.is(step, "auto")) {
    settings.step = positive(parameters, step, constants);
    if (settings.end_time > most_steps * *settings.step) {
      parameters.refuse(step, fmt::format("the run would take more than {:g} steps. Give a larger "
                                          "step, or auto.",
                                          most_steps));
    }
  }
  settings.integrator = chosen_entry(parameters, integrator_key, integrators());
  if (!parameters.is(renormalisation, "auto")) settings.phi = read_phi(parameters, constants);
  return settings;
}

void refuse_earlier_end(const TimeSettings& settings, double reached) {
  if (settings.until_settled || settings.end_time >= reached) return;
  refuse(settings.origins.end_time,
         fmt::format(
             "the checkpoint is already at t = {}. Give at least that, or run without --resume.",
             reached));
}

void rescale_step(Parameters& parameters, const Constants& constants, double ratio) {
  if (const auto given = read_time(parameters, constants).step) {
    parameters.set(step, fmt::to_string(*given * ratio));
  }
}

}  // namespace hjsolve
