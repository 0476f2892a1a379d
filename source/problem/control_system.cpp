#include "hjsolve/problem/control_system.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/problem/control_optimum.h"
#include "hjsolve/problem/control_quadratic.h"

namespace hjsolve {
namespace {

using formula::Expr;

constexpr double most_in_a_formula = 5000;
constexpr double most_trials = 1e6;
// By the number of controls that are sampled.
constexpr std::array<int, 5> automatic_across{33, 33, 21, 9, 5};
// These leave a minimum at a kink with 1/256 of the samples' error, and a smooth one with far less.
constexpr int search_halvings = 8;

ControlOptimum optimum_of(const ControlSystem& system, bool is_finer = false) {
  std::size_t sampled = 0;
  for (const ControlSet* set : system.sampled_sets()) sampled += set->names.size();
  const int across = system.samples_across.value_or(
      automatic_across[std::min(sampled, automatic_across.size() - 1)]);
  if (!is_finer) return {system, {across, search_halvings}, most_in_a_formula};
  // About four times the samples in all, and at other places.
  const double factor = std::pow(4, 1 / std::max(1.0, static_cast<double>(sampled)));
  return {system, {static_cast<int>(factor * across) + 1, search_halvings + 2}, infinity};
}

std::string describe_hamiltonian(const ControlSystem& system) {
  std::string text;
  for (const auto& [word, sets] :
       {std::pair("max", &system.controls), {"min", &system.disturbances}}) {
    for (const ControlSet& set : *sets) text += fmt::format("{} over {} of ", word, set.text);
  }
  std::vector<std::string> terms;
  for (const Formula& f : system.dynamics) {
    const std::size_t axis = terms.size();
    terms.push_back(fmt::format("({})*p{}", f.text(),
                                system.dynamics.size() <= 3 ? "xyz"[axis] : "123456"[axis]));
  }
  if (system.has_cost()) terms.push_back(system.running_cost.text());
  return text + "-(" + join(terms, " + ") + ')';
}

}  // namespace

Expr ControlSystem::rate() const {
  Expr sum = running_cost.expression();
  int component = variable::gradient;
  for (const Formula& f : dynamics) {
    const Expr p = sum.graph->variable(component++);
    if (!f.expression().is(0)) sum = sum + f.expression() * p;
  }
  return sum;
}

// Which sets are searched does not depend on how finely, so the coarsest search tells.
std::vector<const ControlSet*> ControlSystem::sampled_sets() const {
  return ControlOptimum(*this, {2, 0}, most_in_a_formula).searched();
}

std::vector<FinitenessCondition> ControlSystem::finiteness_conditions() const {
  return ControlOptimum(*this, {2, 0}, most_in_a_formula).conditions();
}

std::vector<ControlSet> ControlSystem::sets() const {
  std::vector<ControlSet> all = controls;
  all.insert(all.end(), disturbances.begin(), disturbances.end());
  return all;
}

std::vector<std::string> ControlSystem::names() const {
  std::vector<std::string> all;
  for (const ControlSet& set : sets()) all.insert(all.end(), set.names.begin(), set.names.end());
  return all;
}

std::vector<Expr> ControlSystem::feedback() const {
  std::vector<Expr> all = optimum_of(*this).feedback();
  if (all.empty()) all.push_back(rate().number(0));
  return all;
}

Formula ControlSystem::hamiltonian() const {
  return dynamics.front().with(-optimum_of(*this).value(), describe_hamiltonian(*this));
}

Formula ControlSystem::finer_hamiltonian() const {
  return dynamics.front().with(-optimum_of(*this, true).value(), describe_hamiltonian(*this));
}

std::vector<ControlValues> ControlSystem::trials(double resolution) const {
  std::vector<ControlValues> all{{}};
  for (const ControlSet& set : controls) {
    if (!set.is_bounded()) {
      throw InputError(fmt::format(
          "{}: '{}' is unbounded, and this scheme tries one control after another. Give the set "
          "finite bounds, or choose central-upwind or p1, which need finite data.",
          set.origin, set.text));
    }
    std::vector<int> numbers(set.names.size());
    std::iota(numbers.begin(), numbers.end(), set.first_variable);
    const auto form = ControlQuadratic::of(rate(), numbers);
    const bool rim = form && form->is_affine();
    // The error of sampling falls with the square of the number, and so keeps pace with the grid's.
    const int root = static_cast<int>(std::ceil(std::sqrt(resolution)));
    const int automatic =
        set.names.size() == 1 ? 2 * std::max(10, root) + 1 : 2 * std::max(3, root / 2) + 1;
    const int across = samples_across.value_or(automatic);
    require_few_samples(static_cast<double>(all.size()) * set.sample_count(across, rim),
                        most_trials, *this);
    all = combinations(all, set.samples(across, rim));
  }
  return all;
}

bool ControlSystem::depends_on_time() const {
  return rate().depends_on(formula::variables(variable::time));
}

}  // namespace hjsolve
