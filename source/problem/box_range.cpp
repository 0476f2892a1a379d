#include "hjsolve/problem/box_range.h"

#include <map>

#include "hjsolve/formula/enclosure.h"
#include "hjsolve/problem/formula.h"

namespace hjsolve {
namespace {

using formula::Enclosure;
using formula::Expr;
using formula::Op;

// The ends of the box along each axis, and those of each table's values, in pairs.
struct BoxSlots {
  static constexpr int most_readings = 40;

  formula::SlotAllocator slots = variable::of_problem.slots;
  int ends = slots.take(2 * max_dimension);
  int readings = slots.take(2 * most_readings);
};
constexpr BoxSlots box_slots;

Expr copied(Expr expression, formula::Graph& graph) {
  const formula::Graph& from = *expression.graph;
  std::map<int, Expr> images;
  for (const int id : from.reachable({expression})) {
    const formula::Node& node = from[id];
    const auto of = [&](int k) {
      return k < arity(node.op) ? images.at(node.operands[k]) : Expr{};
    };
    if (node.op == Op::Constant) {
      images[id] = graph.constant(node.value);
    } else if (node.op == Op::Variable) {
      images[id] = graph.variable(static_cast<int>(node.value));
    } else if (node.op == Op::Lookup) {
      const auto& table = from.tables()[static_cast<std::size_t>(node.value)];
      images[id] = graph.look_up(table, of(0), of(1), of(2));
    } else {
      images[id] = graph.make(node.op, {of(0).id, of(1).id, of(2).id});
    }
  }
  return images.at(expression.id);
}

Interval values_between(const formula::Table& table, const Point& lower, const Point& upper,
                        BoxRange::Tables tables) {
  if (tables == BoxRange::Tables::Whole) return table.range;
  if (const std::optional<Interval> local = table.over(lower, upper)) return *local;
  if (tables == BoxRange::Tables::Local) return table.range;
  const double value = table.at(0.5 * (lower + upper));
  return {value, value};
}

}  // namespace

// In a graph of its own, the variables of a reading come after the bounds on its operands.
BoxRange::BoxRange(Expr expression) : tables_(expression.graph->tables()) {
  formula::Graph graph;
  const auto pair_at = [&](int slot) {
    return Enclosure{graph.variable(slot), graph.variable(slot + 1)};
  };
  std::map<int, Enclosure> ranges;
  for (int axis = 0; axis < max_dimension; ++axis)
    ranges[variable::position + axis] = pair_at(box_slots.ends + 2 * axis);
  std::vector<Expr> roots;
  const auto read = [&](const formula::Table& table, const std::array<Enclosure, 3>& operands) {
    const auto number = static_cast<int>(readings_.size());
    if (number == BoxSlots::most_readings)
      return Enclosure{graph.constant(table.range.lower), graph.constant(table.range.upper)};
    Reading& reading = readings_.emplace_back(Reading{&table});
    for (int k = 0; k < 3; ++k) {
      reading.lower[k] = operands[k].lower.id;
      reading.upper[k] = operands[k].upper.id;
      roots.insert(roots.end(), {operands[k].lower, operands[k].upper});
    }
    needs_samples_ = needs_samples_ || !table.over({}, {});
    const Enclosure values = pair_at(box_slots.readings + 2 * number);
    roots.insert(roots.end(), {values.lower, values.upper});
    return values;
  };
  const Enclosure bounds = formula::enclose(copied(expression, graph), ranges, read);
  roots.insert(roots.end(), {bounds.lower, bounds.upper});

  std::map<int, int> step_of;
  for (const int id : graph.reachable(roots)) {
    step_of[id] = static_cast<int>(steps_.size());
    formula::Node& step = steps_.emplace_back(graph[id]);
    for (int k = 0; k < arity(step.op); ++k) step.operands[k] = step_of.at(step.operands[k]);
  }
  for (Reading& reading : readings_) {
    for (int& id : reading.lower) id = step_of.at(id);
    for (int& id : reading.upper) id = step_of.at(id);
  }
  lower_ = step_of.at(bounds.lower.id);
  upper_ = step_of.at(bounds.upper.id);
}

Interval BoxRange::over(const Box& box, Tables tables) const {
  thread_local std::vector<double> scratch;
  if (scratch.size() < steps_.size()) scratch.resize(steps_.size());
  double* const values = scratch.data();
  const auto point = [&](const std::array<int, 3>& steps) {
    return Point{values[steps[0]], values[steps[1]], values[steps[2]]};
  };
  Interval read;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const formula::Node& step = steps_[i];
    if (step.op == Op::Constant) {
      values[i] = step.value;
    } else if (step.op != Op::Variable) {
      const auto [a, b, c] = point(step.operands);
      values[i] = formula::apply(step.op, a, b, c);
    } else if (const int slot = static_cast<int>(step.value); slot < box_slots.readings) {
      const int end = slot - box_slots.ends;
      values[i] = end % 2 == 0 ? box[end / 2].lower : box[end / 2].upper;
    } else if ((slot - box_slots.readings) % 2 == 0) {
      const Reading& reading = readings_[(slot - box_slots.readings) / 2];
      read = values_between(*reading.table, point(reading.lower), point(reading.upper), tables);
      values[i] = read.lower;
    } else {
      values[i] = read.upper;
    }
  }
  return {values[lower_], values[upper_]};
}

}  // namespace hjsolve
