// A formula as the user typed it, in position, time and perhaps the gradient.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "hjsolve/base/types.h"
#include "hjsolve/formula/constants.h"
#include "hjsolve/formula/graph.h"
#include "hjsolve/formula/slots.h"
#include "hjsolve/problem/data_field.h"

namespace hjsolve {

/// The variables that users' formulas have, in the same slots in every graph.
struct ProblemSlots {
  static constexpr int most_controls = 12;
  static constexpr int hessian_entries = max_dimension + 3;

  formula::SlotAllocator slots;
  /// The position comes first, since a Program holds the first variables fixed.
  int position = slots.take(max_dimension);
  int time = slots.take_uniform();
  int gradient = slots.take(max_dimension);
  /// A scheme tries one value of the controls at all points.
  int control = slots.take_uniform(most_controls);
  /// The value of u.
  int value = slots.take();
  /// Second derivatives of u, which an H holds if its noise depends on the controls. diffusion.h
  /// says which is which.
  int hessian = slots.take(hessian_entries);
};

namespace variable {
inline constexpr ProblemSlots of_problem;
inline constexpr int position = of_problem.position;
inline constexpr int time = of_problem.time;
inline constexpr int gradient = of_problem.gradient;
inline constexpr int control = of_problem.control;
inline constexpr int value = of_problem.value;
inline constexpr int hessian = of_problem.hessian;
/// The value and the second derivatives of u.
inline constexpr formula::VariableSet state =
    formula::variables(value) | formula::variables(hessian, ProblemSlots::hessian_entries);
inline constexpr std::size_t most_controls = ProblemSlots::most_controls;
}  // namespace variable

/// The names that a formula may use.
struct Scope {
  int dimension = 2;
  Constants constants;
  bool gradient = false;
  std::vector<std::string> controls{};
  /// For formulas that are to be combined. Without one, each has its own.
  std::shared_ptr<formula::Graph> graph{};
  /// Whether u stands in the place of the gradient, as it does in a flux.
  bool value = false;
  DataFields fields{};
  /// Whether u is the value of the solution, unless a constant, a control or a field has that name.
  bool solution = false;
};

class Formula {
 public:
  /// `origin` says where the text came from, and opens every message about the formula.
  /// Throws InputError.
  Formula(std::string text, const Scope& scope, std::string origin = "formula");

  /// Another expression of the same graph, with the same origin.
  [[nodiscard]] Formula with(formula::Expr expression, std::string text) const;

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::string& origin() const { return origin_; }
  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] formula::Expr expression() const { return expression_; }

  [[nodiscard]] bool depends_on_position() const;
  [[nodiscard]] bool depends_on_time() const;
  [[nodiscard]] bool depends_on_value() const;
  /// In the position, by the way it is written.
  [[nodiscard]] bool is_piecewise_constant() const;
  [[nodiscard]] bool mentions_infinity() const;
  /// Whether the formula has a comparison, sign or rounding of something that varies with the
  /// vector that starts at this variable. It may still be continuous.
  [[nodiscard]] bool may_jump_in(int first_variable) const;

 private:
  std::string text_;
  std::string origin_;
  int dimension_;
  std::shared_ptr<formula::Graph> graph_;
  formula::Expr expression_;
};

/// Whether it is a name, and not that of a variable, a function or a built-in constant.
bool is_free_name(const std::string& name);

/// "c=0.5, k=2*c". Throws InputError.
Constants parse_constants(const std::string& text);

}  // namespace hjsolve
