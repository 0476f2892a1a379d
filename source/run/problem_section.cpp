#include "hjsolve/run/problem_section.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/text.h"
#include "hjsolve/run/control_section.h"
#include "hjsolve/run/reach_section.h"
#include "hjsolve/run/second_order_section.h"
#include "hjsolve/run/sources_section.h"
#include "hjsolve/run/time_section.h"

namespace hjsolve {
namespace {

const Key equation{
    "Problem", "Equation", "hamilton-jacobi",
    "hamilton-jacobi: u_t + H(x, t, u, grad u) = 0, or the terms of Diffusion and Curvature. "
    "control: u(x, t) is the least, over the controls, "
    "of the initial value at the end of a trajectory of duration t from x, plus its running cost. "
    "conservation-law: u_t + f(u)_x = 0, in one dimension."};
const Key hamiltonian{
    "Problem", "Hamiltonian", "",
    "H, in x, y, z, t, u and the components px, py, pz of grad u, or in x1 to x6 "
    "and p1 to p6. Required for hamilton-jacobi, unless it has a term of second order."};
const Key law_flux{"Problem", "Flux", "",
                   "f of a conservation law, in u, and if need be x and t: u^2/2."};
const Key initial_value{"Problem", "Initial value", "",
                        "u at t = 0, in x, y, z. Required, except in a steady run."};
const Key exact_solution{"Problem", "Exact solution", "",
                         "u in x, y, z and t, if you know it. The run then reports its errors."};
const Key impassable{"Problem", "Impassable", "",
                     "A formula in x, y, z. Where it is positive nothing passes, however thin "
                     "that is, and u is inf: 'map < 0.5', or '-sd_ball(x, y, 0.8)'."};
const Key constants{"Problem", "Constants", "",
                    "Names for numbers, which every formula and number may use: c=0.5, k=2*c."};
const Key dirichlet{
    "Boundary", "Dirichlet", "",
    "Prescribed values in x, y, z and t, by Gmsh name or number: 'inlet: 0; top, "
    "left: sin(x) - t'. Interior curves, points and named regions work too. The sides "
    "of a box are xmin, xmax, ymin and so on, or x1min to x6max. Where "
    "two entries meet, the later one holds."};
const Key wall{"Boundary", "Wall", "",
               "Boundaries with zero normal derivative. On a mesh, those that are "
               "not mentioned are walls too."};
const Key open{
    "Boundary", "Open", "",
    "Boundaries beyond which u goes on linearly. On a grid, those that are not mentioned are open "
    "too."};
const Key confined{"Boundary", "Confined", "",
                   "Boundaries that no path may cross: a state constraint, for an H that is convex "
                   "or concave in p. It differs from Wall only under anisotropy or drift."};

std::vector<std::string> names(const std::string& list) {
  std::vector<std::string> result;
  for (const std::string& part : split(list, ';')) {
    for (const std::string& name : split(part, ',')) {
      if (!name.empty()) result.push_back(unquote(name));
    }
  }
  return result;
}

Formula read_hamiltonian(const Parameters& parameters, Scope scope) {
  scope.gradient = true;
  scope.solution = true;
  const bool is_needless =
      parameters.get(hamiltonian).empty() &&
      (parameters.any_set(diffusion_keys()) || parameters.any_set({curvature_key()}));
  return {is_needless ? "0" : parameters.required(hamiltonian, "sqrt(px^2 + py^2)"), scope,
          parameters.origin(hamiltonian)};
}

Formula read_flux(const Parameters& parameters, Scope scope) {
  parameters.refuse_if_set({hamiltonian},
                           "a conservation law has Problem/Flux in its place. Remove the key, or "
                           "set Equation = hamilton-jacobi.");
  if (scope.constants.count("u") > 0)
    parameters.refuse(constants,
                      "'u' is the unknown of the conservation law. Choose another name.");
  scope.value = true;
  return {parameters.required(law_flux, "u^2/2"), scope, parameters.origin(law_flux)};
}

BoundaryConditions read_boundary(const Parameters& parameters, const Scope& scope) {
  BoundaryConditions conditions{{},
                                names(parameters.get(wall)),
                                parameters.origin(wall),
                                names(parameters.get(open)),
                                parameters.origin(open),
                                names(parameters.get(confined)),
                                parameters.origin(confined)};
  for (const std::string& entry : split(parameters.get(dirichlet), ';')) {
    if (entry.empty()) continue;
    std::vector<std::string> parts = split(entry, ':');
    const std::vector<std::string> boundaries = names(parts.front());
    if (parts.size() < 2 || boundaries.empty()) {
      parameters.refuse(dirichlet, fmt::format("'{}' is not of the form 'names: value'. Write for "
                                               "example 'inlet: 0; top, left: sin(x) - t'.",
                                               entry));
    }
    parts.erase(parts.begin());
    conditions.dirichlet.push_back(
        {boundaries, Formula(join(parts, " : "), scope, parameters.origin(dirichlet))});
  }
  return conditions;
}

void list_terms(const Parameters& parameters, Problem& problem) {
  const auto list = [&](ProblemTerm term, const char* name, const Keys& keys) {
    for (const Key& key : keys) {
      if (parameters.any_set({key})) problem.terms.push_back({term, name, parameters.origin(key)});
    }
  };
  if (problem.has_value_in_hamiltonian) list(ProblemTerm::Value, "u in H", {hamiltonian});
  if (problem.diffusion) list(ProblemTerm::Diffusion, "diffusion", diffusion_keys());
  if (problem.curvature) list(ProblemTerm::Curvature, "curvature", {curvature_key()});
  if (problem.redistancing_interval > 0)
    list(ProblemTerm::Reinitialise, "redistancing", {reinitialise_key()});
  list(ProblemTerm::Reach, "bounds and no discount", reach_keys());
  list(ProblemTerm::Impassable, "impassable parts", {impassable});
  list(ProblemTerm::Dirichlet, "Dirichlet values", {dirichlet});
  list(ProblemTerm::Sources, "sources and no front", sources_keys());
  list(ProblemTerm::Wall, "walls", {wall});
  list(ProblemTerm::Open, "open boundaries", {open});
  list(ProblemTerm::Confined, "state constraints", {confined});
}

std::optional<Formula> read_impassable(const Parameters& parameters, const Scope& scope) {
  if (parameters.get(impassable).empty()) return std::nullopt;
  Formula formula(parameters.get(impassable), scope, parameters.origin(impassable));
  if (formula.depends_on_time()) {
    parameters.refuse(impassable,
                      "it depends on t, and impassable parts stand still. Remove t, or give a "
                      "moving obstacle as Problem/Obstacle.");
  }
  return formula;
}

}  // namespace

Keys problem_keys() {
  Keys keys{equation, hamiltonian};
  for (const Keys& more :
       {diffusion_keys(), Keys{curvature_key(), law_flux, initial_value, exact_solution, impassable,
                               constants, dirichlet, wall, open, confined}})
    keys.insert(keys.end(), more.begin(), more.end());
  return keys;
}

int likely_dimension(const Parameters& parameters) {
  const std::vector<std::string> components = split(parameters.get(control_keys().front()), ';');
  const auto is_given = [](const std::string& text) { return !text.empty(); };
  const auto count = std::count_if(components.begin(), components.end(), is_given);
  if (count == 0 && rows_of_diffusion(parameters) == 2) return 2;
  return count == 1 || count == 2 ? static_cast<int>(count) : 3;
}

bool is_conservation_law(const Parameters& parameters) {
  return parameters.choice(equation, {equation.default_value, "control", "conservation-law"}) ==
         "conservation-law";
}

bool has_open_boundary(const Parameters& parameters) {
  return !names(parameters.get(open)).empty();
}

Constants read_constants(const Parameters& parameters) {
  return parameters.about(constants, [&] { return parse_constants(parameters.get(constants)); });
}

Problem read_problem(const Parameters& parameters, const Scope& data, const TimeSettings& time) {
  const bool steady = time.steady || time.until_settled;
  const bool from_zero = steady && parameters.get(initial_value).empty();
  // H and the terms of second order are combined, and so share a graph.
  Scope shared = data;
  shared.graph = std::make_shared<formula::Graph>();
  std::optional<ControlSystem> control;
  const bool is_law = is_conservation_law(parameters);
  if (!is_law)
    parameters.refuse_if_set({law_flux},
                             "it belongs to a conservation law. Set Problem/Equation = "
                             "conservation-law, or remove the key.");
  if (parameters.is(equation, "control")) {
    parameters.refuse_if_set({hamiltonian},
                             "a control problem has its H from Problem/Dynamics. Remove the key, "
                             "or set Equation = hamilton-jacobi.");
    control = read_control_system(parameters, shared);
  } else {
    parameters.refuse_if_set(
        control_keys(),
        "it belongs to a control problem. Set Problem/Equation = control, or remove the key.");
  }
  Problem problem{control ? control->hamiltonian()
                          : (is_law ? read_flux : read_hamiltonian)(parameters, shared),
                  {from_zero ? "0" : parameters.required(initial_value, "sqrt(x^2 + y^2) - 0.5"),
                   data, parameters.origin(initial_value)},
                  std::nullopt,
                  read_boundary(parameters, data),
                  time.end_time,
                  !from_zero,
                  control,
                  is_law};
  read_reach(parameters, data, problem);
  read_sources(parameters, data, time, problem.boundary);
  problem.impassable = read_impassable(parameters, data);
  read_second_order(parameters, shared, problem);
  problem.redistancing_interval = read_redistancing_interval(parameters, data.constants);
  list_terms(parameters, problem);
  if (from_zero && problem.is_tube)
    static_cast<void>(parameters.required(initial_value, "sd_ball(x, y, 0.5)"));
  if (const Formula* varying = problem.varying_in_time();
      varying != nullptr && (steady || time.tolerance)) {
    throw InputError(
        fmt::format("{}: '{}' depends on t, and the run is to end in a steady state. Remove t, or "
                    "give an end time and no tolerance.",
                    varying->origin(), varying->text()));
  }
  if (!parameters.get(exact_solution).empty()) {
    problem.exact_solution.emplace(parameters.get(exact_solution), data,
                                   parameters.origin(exact_solution));
  }
  return problem;
}

}  // namespace hjsolve
