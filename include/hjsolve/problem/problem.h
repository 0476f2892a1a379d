// The mathematics of a run, with its data:
//
//   u_t + H(x, t, u, grad u) = tr(A D^2 u) + b |grad u| div(grad u / |grad u|).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hjsolve/problem/control_system.h"
#include "hjsolve/problem/diffusion.h"
#include "hjsolve/problem/formula.h"
#include "hjsolve/problem/terms.h"

namespace hjsolve {

struct DirichletCondition {
  std::vector<std::string> boundaries;
  Formula value;
};

/// A place where u is at most a value: a wave starts there at that time, unless one has come
/// before.
struct WaveSource {
  /// A point, or else the names of groups or sides.
  Position point;
  std::vector<std::string> names;
  Formula start;
};

struct BoundaryConditions {
  /// Where two meet, the later one holds.
  std::vector<DirichletCondition> dirichlet;
  /// Boundaries that are not named at all are walls on a mesh, and open on a grid.
  std::vector<std::string> walls;
  std::string walls_origin;
  std::vector<std::string> open;
  std::string open_origin;
  /// State constraints: no path leaves the domain there. A wall reflects paths instead.
  std::vector<std::string> confined{};
  std::string confined_origin{};
  /// Of a steady problem.
  std::vector<WaveSource> sources{};
  /// A steady u is 0 on this formula's zero level, and has its sign.
  std::optional<Formula> front{};

  [[nodiscard]] bool has_sources_or_front() const { return !sources.empty() || front; }
};

struct Problem {
  /// H in x, t and the gradient, for all that looks at the data. If H depends on u, this has the
  /// initial value in the place of u, and a scheme takes `scheme_hamiltonian`.
  Formula hamiltonian;
  Formula initial_value;
  std::optional<Formula> exact_solution;
  BoundaryConditions boundary;
  /// 0 in a steady problem.
  double end_time = 0;
  /// A steady problem may have none; the initial value is then 0, and stands for any constant.
  bool has_initial_value = true;

  /// Of which `hamiltonian` is the Hamiltonian.
  std::optional<ControlSystem> control{};
  /// If so, the equation is u_t + f_x = 0, and `hamiltonian` is f, with u in the place of the
  /// gradient.
  bool is_conservation_law = false;
  /// Whether u stays at or below the initial value, which is then a function of t too.
  bool is_tube = false;
  /// u stays at or above it.
  std::optional<Formula> obstacle{};
  /// The equation has this times u beside H.
  double discount = 0;
  /// The terms that the parameters have set.
  std::vector<TermUse> terms{};
  /// Where this formula in x is positive nothing passes, however thin that is, and u is infinite.
  std::optional<Formula> impassable{};
  /// A and b.
  std::optional<Diffusion> diffusion{};
  std::optional<Formula> curvature{};
  /// Set unless the equation is of first order and its typed H is free of u. This H holds the
  /// discount too, and a diffusion that depends on the controls.
  std::optional<Formula> whole_hamiltonian{};
  /// Whether the typed H depends on u.
  bool has_value_in_hamiltonian = false;
  /// Set if A depends on the controls: `control`, with tr(A D^2 u) added to its running cost.
  std::optional<ControlSystem> noisy_control{};
  /// The time between two redistancings of u, or 0 for never.
  double redistancing_interval = 0;

  /// Whether the equation is u_t + H(x, t, grad u) = 0, but for a discount.
  [[nodiscard]] bool is_plain() const { return !whole_hamiltonian; }
  [[nodiscard]] bool is_of_second_order() const { return diffusion || curvature; }
  /// Whether A or b depends on t.
  [[nodiscard]] bool has_varying_coefficients() const {
    return (diffusion && diffusion->sum().depends_on_time()) ||
           (curvature && curvature->depends_on_time());
  }
  [[nodiscard]] const Formula& scheme_hamiltonian() const {
    return whole_hamiltonian ? *whole_hamiltonian : hamiltonian;
  }
  /// The entries of A, in x and t. If they depend on the controls they are taken at the optimal
  /// ones, and so depend on the derivatives of u too. There are none without a diffusion.
  [[nodiscard]] std::vector<formula::Expr> optimal_diffusion() const;
  /// The discount, unless `scheme_hamiltonian` holds it.
  [[nodiscard]] double split_discount() const { return is_plain() ? discount : 0; }

  [[nodiscard]] bool has_bounds() const { return is_tube || obstacle; }
  [[nodiscard]] bool has_running_cost() const { return control && control->has_cost(); }

  [[nodiscard]] bool has_infinite_data() const {
    for (const DirichletCondition& condition : boundary.dirichlet) {
      if (condition.value.mentions_infinity()) return true;
    }
    return initial_value.mentions_infinity();
  }

  /// A formula of the equation, a bound or a Dirichlet value that depends on t, or null.
  [[nodiscard]] const Formula* varying_in_time() const {
    for (const DirichletCondition& condition : boundary.dirichlet) {
      if (condition.value.depends_on_time()) return &condition.value;
    }
    if (is_tube && initial_value.depends_on_time()) return &initial_value;
    if (obstacle && obstacle->depends_on_time()) return &*obstacle;
    if (diffusion && diffusion->sum().depends_on_time()) return &diffusion->sum();
    if (curvature && curvature->depends_on_time()) return &*curvature;
    return scheme_hamiltonian().depends_on_time() ? &scheme_hamiltonian() : nullptr;
  }
};

}  // namespace hjsolve
