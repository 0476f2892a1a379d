#include "hjsolve/formula/piecewise_linear.h"

#include <algorithm>

#include "hjsolve/formula/quadratic.h"

namespace hjsolve::formula {
namespace {

Expr weighted(Expr factor, Expr value) { return value.is(0) ? value : factor * value; }

void add_multiple(Affine& sum, Expr factor, const Affine& term) {
  sum.constant = sum.constant + weighted(factor, term.constant);
  for (const auto& [variable, slope] : term.slopes) {
    Expr& total = sum.slopes.try_emplace(variable, factor.number(0)).first->second;
    total = total + factor * slope;
    if (total.is(0)) sum.slopes.erase(variable);
  }
}

bool is_signed_copy(const Affine& a, double sign, const Affine& b) {
  const auto agree = [&](Expr x, Expr y) { return x.id == weighted(x.number(sign), y).id; };
  return agree(a.constant, b.constant) &&
         std::equal(a.slopes.begin(), a.slopes.end(), b.slopes.begin(), b.slopes.end(),
                    [&](const auto& x, const auto& y) {
                      return x.first == y.first && agree(x.second, y.second);
                    });
}

class KinkCollector {
 public:
  explicit KinkCollector(VariableSet chosen) : chosen_(chosen) {}

  // Adds `factor` times `e`, and returns whether that has the form.
  bool add(Expr factor, Expr e, PiecewiseLinear& sum) {
    if (++visits_ > visit_budget) return false;
    if (!e.depends_on(chosen_)) {
      add_multiple(sum.smooth, factor, {e});
      return true;
    }
    const Expr a = e.operand(0);
    const Expr b = e.operand(1);
    switch (e.op()) {
      case Op::Variable:
        add_multiple(sum.smooth, factor, {e.number(0), {{e.variable(), e.number(1)}}});
        return true;
      case Op::Negate: return add(-factor, a, sum);
      case Op::Add: return add(factor, a, sum) && add(factor, b, sum);
      case Op::Subtract: return add(factor, a, sum) && add(-factor, b, sum);
      case Op::Multiply:
        if (!a.depends_on(chosen_)) return add(factor * a, b, sum);
        return !b.depends_on(chosen_) && add(factor * b, a, sum);
      case Op::Divide: return !b.depends_on(chosen_) && add(factor / b, a, sum);
      case Op::Abs: return add_kink(factor, a, sum);
      case Op::Min:
      case Op::Max:
        return add(0.5 * factor, a + b, sum) &&
               add_kink((e.op() == Op::Max ? 0.5 : -0.5) * factor, a - b, sum);
      default: return false;
    }
  }

 private:
  bool add_kink(Expr weight, Expr inner, PiecewiseLinear& sum) {
    PiecewiseLinear inside{{inner.number(0)}};
    if (!add(inner.number(1), inner, inside) || !inside.kinks.empty()) return false;
    if (inside.smooth.slopes.empty()) return add(weight, abs(inside.smooth.constant), sum);
    const auto same = std::find_if(sum.kinks.begin(), sum.kinks.end(), [&](const auto& kink) {
      return is_signed_copy(kink.inner, 1, inside.smooth) ||
             is_signed_copy(kink.inner, -1, inside.smooth);
    });
    if (same == sum.kinks.end()) {
      sum.kinks.push_back({weight, inside.smooth});
    } else if (same->weight = same->weight + weight; same->weight.is(0)) {
      sum.kinks.erase(same);
    }
    return true;
  }

  VariableSet chosen_;
  int visits_ = 0;
};

}  // namespace

Curvature PiecewiseLinear::curvature() const {
  Curvature result{true, true, true};
  for (const Kink& kink : kinks) {
    const std::optional<double> weight = kink.weight.constant();
    result.convex = result.convex && weight && *weight >= 0;
    result.concave = result.concave && weight && *weight <= 0;
  }
  result.one_way = result.convex || result.concave || kinks.size() == 1;
  return result;
}

std::optional<PiecewiseLinear> as_piecewise_linear(Expr expression, VariableSet chosen) {
  PiecewiseLinear sum{{expression.number(0)}};
  if (!KinkCollector(chosen).add(expression.number(1), expression, sum)) return std::nullopt;
  return sum;
}

}  // namespace hjsolve::formula
