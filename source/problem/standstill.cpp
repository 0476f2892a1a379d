#include "hjsolve/problem/standstill.h"

#include <algorithm>
#include <map>

#include "hjsolve/problem/box_range.h"

namespace hjsolve {
namespace {

using formula::Expr;
using formula::Op;

template <typename Test>
bool has_node(Expr e, const Test& test) {
  const std::vector<int> ids = e.graph->reachable({e});
  return std::any_of(ids.begin(), ids.end(), [&](int id) { return test((*e.graph)[id]); });
}

// Derives conditions on the position from an expression's form, each once for a node.
class StandstillRules {
 public:
  StandstillRules(const Box& domain, bool is_thin) : domain_(domain), is_thin_(is_thin) {}

  // Where an equation with this H says nothing of the gradient.
  Expr ignores_gradient(Expr e) {
    if (!e.depends_on(gradient)) return e.number(1);
    return once(ignoring_, e, [&] {
      if (e.op() == Op::Variable) return e.number(0);
      if (e.op() == Op::Select && is_fixed(e.operand(0)))
        return branch(e, &StandstillRules::ignores_gradient);
      Expr all = e.number(1);
      for (int k = 0; k < arity(e.op()); ++k) all = all_of(all, ignores_gradient(e.operand(k)));
      for (int k = 0; k < 2 && arity(e.op()) == 2; ++k) {
        const Expr part = e.operand(k);
        if (part.depends_on(gradient)) continue;
        if (e.op() == Op::Multiply || (e.op() == Op::Divide && k == 0)) {
          all = any_of(all, is_zero(part));
        } else if (e.op() == Op::Add || e.op() == Op::Subtract || e.op() == Op::Divide) {
          all = any_of(all, is_infinite(part));
        }
      }
      return all;
    });
  }

 private:
  static constexpr formula::VariableSet gradient =
      formula::variables(variable::gradient, max_dimension);

  static bool is_fixed(Expr e) {
    return !e.depends_on(~formula::variables(variable::position, max_dimension));
  }
  static Expr all_of(Expr a, Expr b) {
    if (a.is(0) || b.is(1)) return a;
    return b.is(0) || a.is(1) ? b : min(a, b);
  }
  static Expr any_of(Expr a, Expr b) {
    if (a.is(1) || b.is(0)) return a;
    return b.is(1) || a.is(0) ? b : max(a, b);
  }

  template <typename Derive>
  static Expr once(std::map<int, Expr>& known, Expr e, const Derive& derive) {
    const auto found = known.find(e.id);
    return found != known.end() ? found->second : known.emplace(e.id, derive()).first->second;
  }

  // The place where the branches meet must not count as a line of zeros.
  Expr branch(Expr e, Expr (StandstillRules::*rule)(Expr)) {
    const Expr yes = (this->*rule)(e.operand(1));
    const Expr no = (this->*rule)(e.operand(2));
    return is_thin_ ? all_of(yes, no) : select(e.operand(0), yes, no);
  }

  Expr is_zero(Expr e) {
    if (e.constant()) return e.number(e.is(0) ? 1 : 0);
    return once(zero_, e, [&] {
      const auto of = [&](int k) { return is_zero(e.operand(k)); };
      switch (e.op()) {
        case Op::Negate:
        case Op::Abs:
        case Op::Sign:
        case Op::Square:
        case Op::Sqrt: return of(0);
        case Op::Multiply: return any_of(of(0), of(1));
        case Op::Divide: return any_of(of(0), is_infinite(e.operand(1)));
        case Op::Pow: return e.operand(1).constant().value_or(0) > 0 ? of(0) : e.number(0);
        default: break;
      }
      if (e.op() == Op::Select && is_fixed(e.operand(0)))
        return branch(e, &StandstillRules::is_zero);
      if (is_fixed(e)) return can_vanish(e) ? equal(e, e.number(0)) : e.number(0);
      const bool keeps_zeros =
          e.op() == Op::Add || e.op() == Op::Subtract || e.op() == Op::Min || e.op() == Op::Max;
      return keeps_zeros ? all_of(of(0), of(1)) : e.number(0);
    });
  }

  Expr is_infinite(Expr e) {
    if (const auto value = e.constant()) return e.number(std::isinf(*value) ? 1 : 0);
    return once(infinite_, e, [&] {
      const auto of = [&](int k) { return is_infinite(e.operand(k)); };
      switch (e.op()) {
        case Op::Negate:
        case Op::Abs:
        case Op::Square:
        case Op::Sqrt: return of(0);
        case Op::Add:
        case Op::Subtract:
        case Op::Multiply: return any_of(of(0), of(1));
        case Op::Divide: return any_of(of(0), is_zero(e.operand(1)));
        case Op::Select:
          return is_fixed(e.operand(0)) ? branch(e, &StandstillRules::is_infinite) : e.number(0);
        default: return e.number(0);
      }
    });
  }

  // An analytic function that is not 0 everywhere is 0 on no set with any width.
  [[nodiscard]] bool can_vanish(Expr e) const {
    const auto can_be_flat = [&](const formula::Node& node) {
      return node.op == Op::Lookup ||
             (!is_thin_ && (can_jump(node.op) || node.op == Op::Min || node.op == Op::Max));
    };
    if (!has_node(e, can_be_flat) || (is_thin_ && !is_continuous(e))) return false;
    const Interval range = BoxRange(e).over(domain_, BoxRange::Tables::Whole);
    if (is_thin_) return range.lower == 0 || range.upper == 0;
    return !(range.lower > 0 || range.upper < 0);
  }

  Box domain_;
  bool is_thin_;
  std::map<int, Expr> ignoring_;
  std::map<int, Expr> zero_;
  std::map<int, Expr> infinite_;
};

}  // namespace

bool is_continuous(Expr expression) {
  return !has_node(expression, [&](const formula::Node& node) {
    return can_jump(node.op) ||
           (node.op == Op::Lookup && expression.graph->table_of(node).may_jump);
  });
}

Standstill standstill_of(const Problem& problem, const Box& domain) {
  const Expr h =
      problem.control ? problem.control->rate() : problem.scheme_hamiltonian().expression();
  const auto where = [&](bool is_thin) {
    if (problem.is_conservation_law || problem.is_of_second_order()) return h.number(0);
    const Expr condition = StandstillRules(domain, is_thin).ignores_gradient(h);
    // If nothing moves anywhere, there is nothing to hold back.
    return condition.constant() ? h.number(0) : condition;
  };
  return {where(false), where(true)};
}

}  // namespace hjsolve
