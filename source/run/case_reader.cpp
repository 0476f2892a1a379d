#include "hjsolve/run/case_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/run/domain_section.h"
#include "hjsolve/run/grid_output_section.h"
#include "hjsolve/run/problem_section.h"
#include "hjsolve/run/whole_boundary.h"
#include "hjsolve/schemes/registry.h"
#include "hjsolve/spaces/simplex/prepare_line.h"

namespace hjsolve {
namespace {

// Whether no formula needs a second axis. A field's expression may name axes that its data lack, so
// with fields only the gradient counts.
bool is_in_x_alone(const Problem& problem, bool has_fields) {
  formula::VariableSet others = formula::variables(variable::gradient + 1, max_dimension - 1);
  if (!has_fields) others |= formula::variables(variable::position + 1, max_dimension - 1);
  std::vector<const Formula*> formulas{&problem.hamiltonian, &problem.initial_value};
  if (problem.exact_solution) formulas.push_back(&*problem.exact_solution);
  if (problem.obstacle) formulas.push_back(&*problem.obstacle);
  if (problem.diffusion) formulas.push_back(&problem.diffusion->sum());
  for (const DirichletCondition& condition : problem.boundary.dirichlet)
    formulas.push_back(&condition.value);
  return std::none_of(formulas.begin(), formulas.end(),
                      [&](const Formula* given) { return given->expression().depends_on(others); });
}

[[noreturn]] void refuse_line_mesh(const Domain& domain) {
  refuse(
      domain.origin,
      fmt::format("{} has lines only. Those take a problem in x alone, and the scheme {}. {}",
                  domain.mesh.source, join(schemes_on(SpaceKind::Line), " or "), no_cells_advice));
}

class CaseReader {
 public:
  CaseReader(const CaseInput& input, std::optional<SimplexMesh> given_mesh, Domain& domain)
      : input_(input),
        parameters_(input.parameters),
        given_mesh_(std::move(given_mesh)),
        domain_(domain),
        equation_(is_conservation_law(parameters_) ? Equation::ConservationLaw
                                                   : Equation::HamiltonJacobi) {}

  PosedProblem read() {
    if (equation_ == Equation::HamiltonJacobi) {
      if (domain_.is_box()) {
        problem();
      } else if (parameters_.is(scheme_name_key(), "auto") && asks_for_line()) {
        load_mesh_once();
      }
    }
    PosedProblem posed = choose_and_plan();
    if (domain_.is_box()) return posed;

    const bool was_unread = domain_.dimension == 0;
    load_mesh_once();
    if (space_ == SpaceKind::Simplex && domain_.dimension == 1) {
      if (was_unread && fits_line(posed.problem)) posed = choose_and_plan();
      if (space_ == SpaceKind::Simplex) refuse_line_mesh(domain_);
    }
    posed.problem = problem();
    domain_.periodic_axes = read_periodic_axes(parameters_, domain_.dimension);
    return posed;
  }

 private:
  // The problem in the dimension that is known by now, or else in the likeliest.
  const Problem& problem() {
    int dimension = domain_.dimension > 0 ? domain_.dimension : likely_dimension(parameters_);
    if (space_ == SpaceKind::Line || equation_ == Equation::ConservationLaw) dimension = 1;
    if (problem_ && problem_->initial_value.dimension() == dimension) return *problem_;
    Scope scope{dimension, input_.constants, false};
    scope.fields = input_.fields;
    Problem& read = problem_.emplace(read_problem(parameters_, scope, input_.time));
    resolve_whole_boundary(read.boundary, domain_);
    return read;
  }

  [[nodiscard]] bool fits_line(const Problem& problem) const {
    return problem.control ? problem.control->dynamics.size() == 1
                           : is_in_x_alone(problem, !input_.fields.empty());
  }

  // Whether the settings suit a line, and would be refused for triangles and tetrahedra.
  bool asks_for_line() {
    if (likely_dimension(parameters_) == 1) return true;
    const TimeSettings& time = input_.time;
    bool asks = has_open_boundary(parameters_) || time.phi ||
                (time.integrator != nullptr && time.integrator->needs_line());
    for (const Family& family : families())
      asks = asks || (family.space == SpaceKind::Line && !family.solves_steady &&
                      parameters_.any_set(family.keys));
    return asks && fits_line(problem());
  }

  void load_mesh_once() {
    load_mesh(parameters_, input_.constants, given_mesh_, domain_);
    given_mesh_.reset();
  }

  PosedProblem choose_and_plan() {
    const Request request{parameters_,
                          input_.constants,
                          equation_,
                          [this]() -> const Problem& { return problem(); },
                          input_.time,
                          domain_.is_box(),
                          domain_.dimension,
                          parameters_.origin(scheme_name_key()),
                          domain_.box,
                          parameters_.any_set(grid_output_keys()),
                          input_.resumed_scheme,
                          input_.adaptation_origin,
                          input_.resumed_integrator};
    const SchemeChoice choice = choose_scheme(request);
    space_ = choice.family.space;
    Plan plan = plan_scheme(choice, request);
    if (problem().initial_value.dimension() == 1 && is_distributed())
      throw InputError("a problem in one dimension runs on one rank. Start it without mpirun.");
    return {problem(), choice.scheme, std::move(plan), grid_output(choice.scheme)};
  }

  [[nodiscard]] GridOutput grid_output(const std::string& scheme) const {
    if (space_ == SpaceKind::Grid)
      return read_grid_output(parameters_, input_.constants, Grid(domain_.box), input_.frames);
    parameters_.refuse_if_set(grid_output_keys(),
                              space_ == SpaceKind::Line
                                  ? scheme + " writes solution.csv in their place. Remove the key."
                                  : "it needs a box and a grid scheme. Remove the key.");
    return {};
  }

  const CaseInput& input_;
  const Parameters& parameters_;
  std::optional<SimplexMesh> given_mesh_;
  Domain& domain_;
  Equation equation_;
  // The kind of space, once a scheme has been chosen.
  std::optional<SpaceKind> space_;
  std::optional<Problem> problem_;
};

}  // namespace

PosedProblem pose_problem(const CaseInput& input, std::optional<SimplexMesh> given_mesh,
                          Domain& domain) {
  return CaseReader(input, std::move(given_mesh), domain).read();
}

}  // namespace hjsolve
