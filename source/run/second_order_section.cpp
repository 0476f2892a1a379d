#include "hjsolve/run/second_order_section.h"

#include <fmt/core.h>
#include <utility>
#include "hjsolve/base/text.h"
#include "hjsolve/formula/substitute.h"

namespace hjsolve {

namespace {

using Matrix = std::vector<std::vector<formula::Expr>>;

const Key diffusion{
    "Problem", "Diffusion", "",
    "A in u_t + H = tr(A D^2 u): one formula in x, y, z and t, or the rows of a symmetric matrix, "
    "as in 'a, b; b, c'. It must be positive semi-definite. In a control problem it may depend on "
    "the controls."};
const Key noise{
    "Problem", "Noise", "",
    "Of a control problem: S in dy = f dt + S dW, in the variables of Dynamics. It is one formula "
    "for the same independent noise along each axis, or a row for each axis and a column for each "
    "Wiener process: 's, 0; 0, 2*s'. It stands for Diffusion = S S^T / 2."};
const Key curvature{
    "Problem", "Curvature", "",
    "b, in x, y, z and t, and not negative. It adds b |grad u| div(grad u / |grad u|) to the right "
    "side, which moves each level of u by b times the sum of its principal curvatures."};

std::vector<std::string> rows_of(const Parameters& parameters, const Key& key) {
  std::vector<std::string> rows = split(parameters.get(key), ';');
  if (rows.size() > 1 && rows.back().empty()) rows.pop_back();
  return rows;
}

// A single formula stands for that multiple of the identity.
Matrix read_matrix(const Parameters& parameters, const Key& key, const Scope& scope,
                   bool is_square) {
  Matrix rows;
  for (const std::string& row : rows_of(parameters, key)) {
    rows.emplace_back();
    for (const std::string& text : split(row, ','))
      rows.back().push_back(Formula(text, scope, parameters.origin(key)).expression());
  }
  const auto size = static_cast<std::size_t>(scope.dimension);
  if (rows.size() == 1 && rows[0].size() == 1) {
    const formula::Expr scalar = rows[0][0];
    rows.assign(size, std::vector(size, scalar.number(0)));
    for (std::size_t k = 0; k < size; ++k) rows[k][k] = scalar;
  }
  // In one dimension, '0,5' would pass for two independent noises.
  const std::size_t columns = is_square || size == 1 ? size : rows[0].size();
  for (const std::vector<formula::Expr>& row : rows) {
    if (rows.size() == size && row.size() == columns && columns > 0) continue;
    parameters.refuse(
        key, fmt::format("it has {} row(s), one of them with {} entries, and the domain has {} "
                         "axes. Give one formula, or {} row(s) of {}. Semicolons separate the rows "
                         "and commas the entries; write decimals with a point.",
                         rows.size(), row.size(), size, size,
                         is_square || size == 1 ? std::to_string(size) : "equal length"));
  }
  return rows;
}

Matrix half_covariance(const Matrix& noises) {
  Matrix result(noises.size(), std::vector(noises.size(), noises[0][0].number(0)));
  for (std::size_t i = 0; i < noises.size(); ++i) {
    for (std::size_t j = i; j < noises.size(); ++j) {
      for (std::size_t k = 0; k < noises[i].size(); ++k) {
        if (noises[i][k].is(0) || noises[j][k].is(0)) continue;
        result[i][j] =
            result[i][j] + 0.5 * (i == j ? square(noises[i][k]) : noises[i][k] * noises[j][k]);
      }
      result[j][i] = result[i][j];
    }
  }
  return result;
}

std::optional<Diffusion> read_diffusion(const Parameters& parameters, const Scope& scope,
                                        bool is_control) {
  const bool has_noise = !parameters.get(noise).empty();
  if (!has_noise && parameters.get(diffusion).empty()) return std::nullopt;
  if (has_noise && !is_control) {
    parameters.refuse(noise,
                      "it belongs to a control problem. Set Problem/Equation = control, or give "
                      "half its square as Problem/Diffusion.");
  }
  if (has_noise && !parameters.get(diffusion).empty())
    parameters.refuse(noise, "Problem/Diffusion gives the same term. Remove one of the two.");
  const Key& key = has_noise ? noise : diffusion;
  const Matrix rows = read_matrix(parameters, key, scope, !has_noise);
  const std::string text =
      has_noise ? "S S^T / 2, S = " + parameters.get(key) : parameters.get(key);
  Diffusion read(Formula("0", scope, parameters.origin(key)).with(rows[0][0], text),
                 has_noise ? half_covariance(rows) : rows);
  return read.entries().empty() ? std::nullopt : std::optional(std::move(read));
}

}  // namespace

Keys diffusion_keys() { return {diffusion, noise}; }

Key curvature_key() { return curvature; }

int rows_of_diffusion(const Parameters& parameters) {
  const std::size_t rows =
      std::max(rows_of(parameters, diffusion).size(), rows_of(parameters, noise).size());
  return rows > 1 ? static_cast<int>(rows) : 0;
}

void read_second_order(const Parameters& parameters, Scope scope, Problem& problem) {
  if (!parameters.get(curvature).empty()) {
    problem.curvature.emplace(parameters.get(curvature), scope, parameters.origin(curvature));
    if (problem.curvature->expression().is(0)) problem.curvature.reset();
  }

  if (problem.control) scope.controls = problem.control->names();
  problem.diffusion = read_diffusion(parameters, scope, problem.control.has_value());

  Formula whole = problem.hamiltonian;
  problem.has_value_in_hamiltonian = whole.depends_on_value();
  if (!problem.has_value_in_hamiltonian && !problem.is_of_second_order()) return;
  const Formula start(problem.initial_value.text(), scope, problem.initial_value.origin());
  const formula::Expr u = scope.graph->variable(variable::value);
  problem.hamiltonian =
      whole.with(formula::substitute({whole.expression()}, {{u.id, start.expression()}}).front(),
                 whole.text());
  if (problem.control && problem.diffusion && problem.diffusion->is_controlled()) {
    ControlSystem& noisy = problem.noisy_control.emplace(*problem.control);
    const Formula& cost = noisy.running_cost;
    noisy.running_cost = cost.with(cost.expression() + problem.diffusion->term(),
                                   (noisy.has_cost() ? cost.text() + " + " : "") + "tr(A D^2 u)");
    whole = noisy.hamiltonian();
  }
  if (problem.discount > 0)
    whole = whole.with(whole.expression() + problem.discount * u, whole.text());
  problem.whole_hamiltonian = std::move(whole);
}

}  // namespace hjsolve
