#include "hjsolve/problem/formula.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/formula/derivative.h"
#include "hjsolve/formula/parser.h"

namespace hjsolve {
namespace {

constexpr std::size_t most_constants = 1000;

formula::Symbols symbols(const Scope& scope) {
  formula::Symbols result{{{"t", variable::time}}, scope.constants};
  for (int axis = 0; axis < scope.dimension; ++axis) {
    const auto add = [&](const std::string& position, const std::string& gradient) {
      result.variables[position] = variable::position + axis;
      if (scope.gradient) result.variables[gradient] = variable::gradient + axis;
    };
    add(fmt::format("x{}", axis + 1), fmt::format("p{}", axis + 1));
    if (axis < 3) add({"xyz"[axis]}, {'p', "xyz"[axis]});
  }
  if (scope.value) result.variables["u"] = variable::gradient;
  if (scope.solution && scope.constants.count("u") + scope.fields.count("u") == 0)
    result.variables["u"] = variable::value;
  for (const auto& [name, field] : scope.fields)
    result.fields[name] = [data = field](formula::Graph& graph) { return data->expression(graph); };
  int number = variable::control;
  for (const std::string& name : scope.controls) result.variables[name] = number++;
  return result;
}

void add_constant(const std::string& entry, Constants& constants) {
  const std::size_t sign = entry.find('=');
  const std::string name = trim(entry.substr(0, sign));
  if (sign == std::string::npos || !formula::is_name(name)) {
    throw InputError(fmt::format(
        "'{}' is not of the form name=value. Separate constants by commas, and write decimals "
        "with a point: c=0.5, k=2.",
        entry));
  }
  // deal.II's FunctionParser has no pi of its own, so files that are written for it define one.
  if (!is_free_name(name) && !formula::is_mathematical_constant(name)) {
    throw InputError(
        fmt::format("'{}' is the name of a variable, a function or a built-in constant. Choose "
                    "another name.",
                    name));
  }
  if (!constants.emplace(name, constant_value(trim(entry.substr(sign + 1)), constants)).second) {
    throw InputError(fmt::format("'{}' is defined twice. Remove one of the definitions.", name));
  }
}

}  // namespace

Formula::Formula(std::string text, const Scope& scope, std::string origin)
    : text_(std::move(text)),
      origin_(std::move(origin)),
      dimension_(scope.dimension),
      graph_(scope.graph ? scope.graph : std::make_shared<formula::Graph>()) {
  try {
    expression_ = formula::parse(*graph_, text_, symbols(scope));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", origin_, error.what()));
  }
}

Formula Formula::with(formula::Expr expression, std::string text) const {
  Formula result = *this;
  result.expression_ = expression;
  result.text_ = std::move(text);
  return result;
}

bool Formula::is_piecewise_constant() const {
  for (int axis = 0; axis < dimension_; ++axis) {
    if (!formula::derivative(expression_, {{variable::position + axis, expression_.number(1)}})
             .is(0))
      return false;
  }
  return true;
}

bool Formula::mentions_infinity() const {
  const std::vector<int> ids = graph_->reachable({expression_});
  return std::any_of(ids.begin(), ids.end(), [&](int id) {
    return formula::Expr{graph_.get(), id}.is(infinity);
  });
}

bool Formula::depends_on_position() const {
  return expression_.depends_on(formula::variables(variable::position, max_dimension));
}

bool Formula::depends_on_time() const {
  return expression_.depends_on(formula::variables(variable::time));
}

bool Formula::depends_on_value() const {
  return expression_.depends_on(formula::variables(variable::value));
}

// A minimum is continuous even where its minimiser jumps, so held values do not count.
bool Formula::may_jump_in(int first_variable) const {
  const std::vector<int> ids = graph_->reachable({expression_}, formula::Graph::OfHeld::None);
  return std::any_of(ids.begin(), ids.end(), [&](int id) {
    const formula::Expr e{graph_.get(), id};
    const bool branches = e.op() == formula::Op::Select;
    const formula::Expr cause = branches ? e.operand(0) : e;
    return (branches || formula::can_jump(e.op())) && cause.op() != formula::Op::Held &&
           cause.depends_on(formula::variables(first_variable, max_dimension));
  });
}

bool is_free_name(const std::string& name) {
  return formula::is_name(name) && !formula::is_reserved(name) &&
         symbols({max_dimension, {}, true}).variables.count(name) == 0;
}

Constants parse_constants(const std::string& text) {
  Constants constants;
  for (const std::string& part : split(text, ';')) {
    for (const std::string& entry : split(part, ',')) {
      if (!entry.empty()) add_constant(entry, constants);
      if (constants.size() > most_constants)
        throw InputError(fmt::format(
            "there are more than {} constants. Put such data in Problem/Fields.", most_constants));
    }
  }
  return constants;
}

}  // namespace hjsolve
