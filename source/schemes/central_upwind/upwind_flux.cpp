#include "hjsolve/schemes/central_upwind/upwind_flux.h"

#include <algorithm>
#include <utility>

namespace hjsolve::central_upwind {
namespace {

using formula::Affine;
using KinkList = std::vector<formula::PiecewiseLinear::Kink>;

// A group of m kinks has 2^m affine functions. Beyond this they cost more than WENO5 does.
constexpr std::size_t most_linked_kinks = 4;

Expr extremum(Expr weight, Expr a, Expr b) {
  return select(less(weight.number(0), weight), max(a, b), min(a, b));
}

Expr upwind_value(const Affine& function, const SlopeBox& box) {
  Expr sum = function.constant;
  for (const auto& [component, speed] : function.slopes) {
    const auto [left, right] = box[component - variable::gradient];
    if (speed.is(0) || (left.is(0) && right.is(0))) continue;
    sum = sum + speed * select(less(speed.number(0), speed), left, right);
  }
  return sum;
}

// Over the signs of the kinks from `next` on.
Expr over_signs(const Affine& function, const KinkList& kinks, std::size_t next,
                const SlopeBox& box) {
  if (next == kinks.size()) return upwind_value(function, box);
  const auto with_sign = [&](formula::Op sign) {
    const auto& [weight, inner] = kinks[next];
    Affine sum = function;
    if (!inner.constant.is(0)) sum.constant = make(sign, sum.constant, weight * inner.constant);
    for (const auto& [component, slope] : inner.slopes)
      sum.slopes.at(component) = make(sign, sum.slopes.at(component), weight * slope);
    return over_signs(sum, kinks, next + 1, box);
  };
  const Expr plus = with_sign(formula::Op::Add);
  return extremum(kinks[next].weight, plus, with_sign(formula::Op::Subtract));
}

}  // namespace

UpwindFlux::UpwindFlux(formula::PiecewiseLinear form, int dimension)
    : form_(std::move(form)), dimension_(dimension) {
  for (int axis = 0; axis < dimension; ++axis)
    groups_.push_back({formula::variables(variable::gradient + axis), {}});
  for (const Kink& kink : form_.kinks) {
    Group joined{0, {kink}};
    for (const auto& entry : kink.inner.slopes)
      joined.components |= formula::variables(entry.first);
    const auto linked = std::stable_partition(groups_.begin(), groups_.end(), [&](const Group& g) {
      return (g.components & joined.components) == 0;
    });
    for (auto group = linked; group != groups_.end(); ++group) {
      joined.components |= group->components;
      joined.kinks.insert(joined.kinks.begin(), group->kinks.begin(), group->kinks.end());
    }
    groups_.erase(linked, groups_.end());
    groups_.push_back(std::move(joined));
  }
}

std::optional<UpwindFlux> UpwindFlux::of(Expr hamiltonian, int dimension) {
  auto form =
      formula::as_piecewise_linear(hamiltonian, formula::variables(variable::gradient, dimension));
  if (!form) return std::nullopt;
  UpwindFlux flux(std::move(*form), dimension);
  const auto is_small = [](const Group& group) { return group.kinks.size() <= most_linked_kinks; };
  if (!std::all_of(flux.groups_.begin(), flux.groups_.end(), is_small)) return std::nullopt;
  return flux;
}

Expr UpwindFlux::drift(int axis) const {
  const auto found = form_.smooth.slopes.find(variable::gradient + axis);
  return found == form_.smooth.slopes.end() ? form_.smooth.constant.number(0) : found->second;
}

// With c p + w |a p| along a single axis, a control in between can also stand still, if |c| is at
// most |w a|. That choice makes the flux Godunov's.
Expr UpwindFlux::of_group(const Group& group, const SlopeBox& box) const {
  const Expr zero = form_.smooth.constant.number(0);
  Affine smooth{zero};
  for (int axis = 0; axis < dimension_; ++axis) {
    if ((group.components & formula::variables(variable::gradient + axis)) != 0)
      smooth.slopes.emplace(variable::gradient + axis, drift(axis));
  }
  const Expr value = over_signs(smooth, group.kinks, 0, box);
  if (smooth.slopes.size() > 1 || group.kinks.size() != 1 || !group.kinks[0].inner.constant.is(0))
    return value;
  const auto& [weight, inner] = group.kinks.front();
  const Expr can_rest =
      at_most(abs(smooth.slopes.begin()->second), abs(weight * inner.slopes.begin()->second));
  return select(can_rest, extremum(weight, value, zero), value);
}

Expr UpwindFlux::numerical_hamiltonian(const SlopeBox& box) const {
  Expr sum = form_.smooth.constant;
  for (const Group& group : groups_) sum = sum + of_group(group, box);
  return sum;
}

WaveSpeeds UpwindFlux::speeds() const {
  WaveSpeeds speeds;
  for (int axis = 0; axis < dimension_; ++axis) {
    Expr speed = abs(drift(axis));
    for (const auto& [weight, inner] : form_.kinks) {
      const auto slope = inner.slopes.find(variable::gradient + axis);
      if (slope != inner.slopes.end()) speed = speed + abs(weight * slope->second);
    }
    speeds.push_back({speed, speed});
  }
  return speeds;
}

Drifts UpwindFlux::drifts() const {
  Drifts drifts;
  for (int axis = 0; axis < dimension_; ++axis) {
    const auto bends = [&](const Kink& kink) {
      return kink.inner.slopes.count(variable::gradient + axis) > 0;
    };
    if (std::none_of(form_.kinks.begin(), form_.kinks.end(), bends))
      drifts.emplace(axis, drift(axis));
  }
  return drifts;
}

}  // namespace hjsolve::central_upwind
