// An optimal control problem or a game: u_t = min over controls, max over disturbances, of
// f . grad u + l.
#pragma once

#include <optional>

#include "hjsolve/problem/control_set.h"

namespace hjsolve {

/// The optimum over an unbounded set is finite where `holds`, a formula in x and t, is not 0.
struct FinitenessCondition {
  const ControlSet* set;
  formula::Expr holds;
};

/// Its formulas share one graph.
struct ControlSystem {
  std::vector<Formula> dynamics;
  Formula running_cost;
  std::vector<ControlSet> controls;
  std::vector<ControlSet> disturbances;
  /// The user's number of samples across each set.
  std::optional<int> samples_across;
  /// Whether the user's dynamics are the negatives of these, so that trajectories run backward.
  bool is_forward = false;

  [[nodiscard]] bool has_cost() const { return !running_cost.expression().is(0); }

  /// In closed form where there is one (see control_optimum.h), and otherwise from samples that are
  /// refined. Throws InputError if there would be too many, or if H is not finite.
  [[nodiscard]] Formula hamiltonian() const;
  /// The same from other and more samples, against which the error of the search is measured.
  [[nodiscard]] Formula finer_hamiltonian() const;

  /// f . grad u + l, in x, t, the gradient and the controls.
  [[nodiscard]] formula::Expr rate() const;

  /// The sets of the controls, and then those of the disturbances.
  [[nodiscard]] std::vector<ControlSet> sets() const;
  /// Of the controls and then the disturbances.
  [[nodiscard]] std::vector<std::string> names() const;

  /// In that order, the values at which `hamiltonian` is attained, in x, t and the gradient. Where
  /// all of an interval or a ball are, its centre. Without any it is one 0.
  [[nodiscard]] std::vector<formula::Expr> feedback() const;

  /// The sets that `hamiltonian` samples.
  [[nodiscard]] std::vector<const ControlSet*> sampled_sets() const;

  /// Those that do not hold everywhere by their form.
  [[nodiscard]] std::vector<FinitenessCondition> finiteness_conditions() const;

  /// Combinations of all the controls, for a scheme that tries one after another on a grid with
  /// this many cells across. Throws InputError if there are too many, or a set is unbounded.
  [[nodiscard]] std::vector<ControlValues> trials(double resolution) const;

  [[nodiscard]] bool depends_on_time() const;
};

}  // namespace hjsolve
