#include "hjsolve/formula/functions.h"

#include <numeric>
#include "hjsolve/base/error.h"

namespace hjsolve::formula {
namespace {

using Arguments = const std::vector<Expr>&;

Expr nonzero(Expr a) { return 1 - equal(a, a.number(0)); }

// deal.II rounds the operands of if, & and | to the nearest integer. NaN counts as true.
Expr rounds_to_nonzero(Expr a) { return 1 - less(make(Op::Abs, a), a.number(0.5)); }

Expr reduce(Op op, Arguments a) {
  return std::accumulate(a.begin() + 1, a.end(), a[0],
                         [op](Expr left, Expr right) { return make(op, left, right); });
}

Function unary(Op op) {
  return {1, [op](Arguments a) { return make(op, a[0]); }};
}

Function reciprocal(Op op) {
  return {1, [op](Arguments a) { return 1 / make(op, a[0]); }};
}

Function variadic(Op op) {
  return {Function::any_number, [op](Arguments a) { return reduce(op, a); }};
}

Expr round_half_up(Arguments a) { return make(Op::Floor, a[0] + 0.5); }

Expr round_half_away(Arguments a) {
  return make(Op::Sign, a[0]) * round_half_up({make(Op::Abs, a[0])});
}

Expr length_of(Arguments a) {
  Expr sum = a[0].number(0);
  for (const Expr& component : a) sum = sum + square(component);
  return sqrt(sum);
}

Expr ball_distance(Arguments a) {
  if (a.size() < 2)
    throw InputError(
        "sd_ball takes the offsets from the centre and then the radius: sd_ball(x - 1, y, 0.5).");
  return length_of({a.begin(), a.end() - 1}) - a.back();
}

Expr box_distance(Arguments a) {
  if (a.size() % 2 != 0)
    throw InputError(
        "sd_box takes the offsets from the centre and then as many half widths: sd_box(x - 1, y, "
        "0.5, 2).");
  const Expr zero = a[0].number(0);
  std::vector<Expr> beyond;
  std::vector<Expr> outside;
  for (std::size_t k = 0; 2 * k < a.size(); ++k) {
    beyond.push_back(abs(a[k]) - a[a.size() / 2 + k]);
    outside.push_back(max(beyond.back(), zero));
  }
  return length_of(outside) + min(reduce(Op::Max, beyond), zero);
}

Expr mean(Arguments a) { return reduce(Op::Add, a) / a[0].number(static_cast<double>(a.size())); }

}  // namespace

const std::map<std::string, Function>& functions() {
  static const std::map<std::string, Function> table = {
      {"abs", unary(Op::Abs)},
      {"acos", unary(Op::Acos)},
      {"acosh", unary(Op::Acosh)},
      {"asin", unary(Op::Asin)},
      {"asinh", unary(Op::Asinh)},
      {"atan", unary(Op::Atan)},
      {"atan2", {2, [](Arguments a) { return make(Op::Atan2, a[0], a[1]); }}},
      {"atanh", unary(Op::Atanh)},
      {"avg", {Function::any_number, mean}},
      {"ceil", unary(Op::Ceil)},
      {"cos", unary(Op::Cos)},
      {"cosh", unary(Op::Cosh)},
      {"cot", reciprocal(Op::Tan)},
      {"csc", reciprocal(Op::Sin)},
      {"erf", unary(Op::Erf)},
      {"erfc", unary(Op::Erfc)},
      {"exp", unary(Op::Exp)},
      {"floor", unary(Op::Floor)},
      {"hypot", {Function::any_number, length_of}},
      {"if", {3, [](Arguments a) { return select(rounds_to_nonzero(a[0]), a[1], a[2]); }}},
      {"int", {1, round_half_away}},
      {"ln", unary(Op::Log)},
      {"log", unary(Op::Log)},
      {"log10", unary(Op::Log10)},
      {"log2", unary(Op::Log2)},
      {"max", variadic(Op::Max)},
      {"min", variadic(Op::Min)},
      {"norm", {Function::any_number, length_of}},
      {"pow", {2, [](Arguments a) { return power(a[0], a[1]); }}},
      {"rint", {1, round_half_up}},
      {"sd_ball", {Function::any_number, ball_distance}},
      {"sd_box", {Function::any_number, box_distance}},
      {"sec", reciprocal(Op::Cos)},
      {"sign", unary(Op::Sign)},
      {"sin", unary(Op::Sin)},
      {"sinh", unary(Op::Sinh)},
      {"sqrt", unary(Op::Sqrt)},
      {"sum", variadic(Op::Add)},
      {"tan", unary(Op::Tan)},
      {"tanh", unary(Op::Tanh)},
  };
  return table;
}

const std::map<std::string, BinaryOperator>& binary_operators() {
  constexpr int compare = comparison_precedence;
  static const std::map<std::string, BinaryOperator> table = {
      {"||", {1, [](Expr a, Expr b) { return either(nonzero(a), nonzero(b)); }}},
      {"|", {1, [](Expr a, Expr b) { return either(rounds_to_nonzero(a), rounds_to_nonzero(b)); }}},
      {"&&", {2, [](Expr a, Expr b) { return both(nonzero(a), nonzero(b)); }}},
      {"&", {2, [](Expr a, Expr b) { return both(rounds_to_nonzero(a), rounds_to_nonzero(b)); }}},
      {"<", {compare, less}},
      {"<=", {compare, at_most}},
      {">", {compare, [](Expr a, Expr b) { return less(b, a); }}},
      {">=", {compare, [](Expr a, Expr b) { return at_most(b, a); }}},
      {"==", {compare, equal}},
      {"!=", {compare, [](Expr a, Expr b) { return 1 - equal(a, b); }}},
      {"+", {4, [](Expr a, Expr b) { return a + b; }}},
      {"-", {4, [](Expr a, Expr b) { return a - b; }}},
      {"*", {5, [](Expr a, Expr b) { return a * b; }}},
      {"/", {5, [](Expr a, Expr b) { return a / b; }}},
  };
  return table;
}

}  // namespace hjsolve::formula
