#include "hjsolve/schemes/central_upwind/godunov.h"

#include <algorithm>

#include "hjsolve/formula/separate.h"
#include "hjsolve/formula/turning_points.h"
#include "hjsolve/problem/convexity.h"
#include "hjsolve/schemes/central_upwind/wave_speeds.h"

namespace hjsolve::central_upwind {

std::optional<Godunov> Godunov::of(const Problem& problem, const Box& domain, bool may_search) {
  formula::Curvature bends{};
  if (may_search) {
    bends =
        curvature_in_gradient(problem.scheme_hamiltonian().expression(), domain, problem.end_time);
    bends.convex = is_convex(problem, domain);
  }
  return of(problem.scheme_hamiltonian(), domain, problem.end_time, bends);
}

std::optional<Godunov> Godunov::of(const Formula& hamiltonian, const Box& domain, double end_time,
                                   const formula::Curvature& searched) {
  const formula::VariableSet gradient = formula::variables(variable::gradient, max_dimension);
  const auto [dependent, rest] = formula::separate(hamiltonian.expression(), gradient);
  Godunov flux;
  flux.rest_ = rest;
  const formula::Curvature whole = curvature_in_gradient(dependent, domain, end_time);
  flux.is_concave_ = whole.concave && !whole.convex;
  for (const Expr value : formula::independent_terms(dependent, gradient)) {
    Term term{value, {}, curvature_in_gradient(value, domain, end_time)};
    const auto centre = formula::centre_of_symmetry(value, gradient);
    term.is_even = centre && term.curvature.one_way;
    for (int axis = 0; axis < hamiltonian.dimension(); ++axis) {
      const int component = variable::gradient + axis;
      if (!value.depends_on(formula::variables(component))) continue;
      if (term.is_even) {
        term.turning_points[axis] = {centre->at(component)};
        continue;
      }
      auto points = formula::turning_points(value, component);
      if (!points && (searched.convex || searched.concave) &&
          !value.depends_on(gradient & ~formula::variables(component))) {
        term.curvature = searched;
        if (const auto point =
                formula::searched_minimiser(searched.convex ? value : -value, component))
          points = {{*point}};
      }
      if (!points || !term.turning_points.empty()) return std::nullopt;
      term.turning_points[axis] = *points;
    }
    flux.terms_.push_back(std::move(term));
  }
  return flux;
}

// A convex term grows with each |p_k - s_k|, so its extremum is at the distance that comes from
// upwind. A concave one falls with each, and takes the distance from the other side.
Expr Godunov::even_extremum(const Term& term, const SlopeBox& box) {
  const Expr zero = term.value.number(0);
  std::vector<Expr> convex(box.size(), zero);
  std::vector<Expr> concave = convex;
  std::vector<Expr> centre = convex;
  for (const auto& [axis, points] : term.turning_points) {
    const Expr left = box[axis].left - points.front();
    const Expr right = box[axis].right - points.front();
    centre[axis] = points.front();
    convex[axis] = points.front() + max(max(left, -right), zero);
    concave[axis] = points.front() + max(max(-left, right), zero);
  }
  const Expr if_convex = at_gradient(term.value, convex);
  const Expr if_concave = at_gradient(term.value, concave);
  if (term.curvature.convex) return if_convex;
  if (term.curvature.concave) return if_concave;
  return select(less(if_convex + if_concave, 2 * at_gradient(term.value, centre)), if_concave,
                if_convex);
}

Expr Godunov::extremum_on_line(const Term& term, const SlopeBox& box) {
  const auto& [axis, points] = *term.turning_points.begin();
  const auto [left, right] = box[axis];
  const auto at = [&](Expr slope) {
    return at_gradient(term.value, std::vector(box.size(), slope));
  };
  Expr least = min(at(left), at(right));
  Expr greatest = max(at(left), at(right));
  for (const Expr& point : points) {
    const Expr inside = at(min(max(point, min(left, right)), max(left, right)));
    if (!term.curvature.concave) least = min(least, inside);
    if (!term.curvature.convex) greatest = max(greatest, inside);
  }
  return select(at_most(left, right), least, greatest);
}

Expr Godunov::numerical_hamiltonian(const SlopeBox& box) const {
  Expr sum = rest_;
  for (const Term& term : terms_)
    sum = sum + (term.is_even ? even_extremum(term, box) : extremum_on_line(term, box));
  return sum;
}

// Beyond the side u is as bad as can be: infinite for a player who lowers u, and minus that if H is
// concave. H_num no longer changes once the slope has passed all turning points.
Expr Godunov::confined_slope(int axis, bool upper, Expr inner) const {
  for (const Term& term : terms_) {
    const auto found = term.turning_points.find(axis);
    if (found == term.turning_points.end()) continue;
    for (const Expr& point : found->second)
      inner = upper != is_concave_ ? max(inner, point) : min(inner, point);
  }
  return inner;
}

std::optional<Expr> Godunov::outermost_turn(int axis, bool upper) const {
  for (const Term& term : terms_) {
    const auto found = term.turning_points.find(axis);
    if (found != term.turning_points.end() && !found->second.empty())
      return confined_slope(axis, upper, found->second.front());
  }
  return std::nullopt;
}

}  // namespace hjsolve::central_upwind
