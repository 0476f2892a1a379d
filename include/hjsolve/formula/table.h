// A function of three numbers that is given by data, for the operation Lookup.
#pragma once

#include <optional>
#include <vector>

#include "hjsolve/base/types.h"

namespace hjsolve::formula {

class Table {
 public:
  virtual ~Table() = default;

  /// Safe to call from several threads.
  [[nodiscard]] virtual double at(const Point& point) const = 0;

  /// Bounds on its values in the box between two corners, which tighten as the box shrinks. Values
  /// that it takes only on a jump do not count. Empty if the table can tell no more than `range`.
  [[nodiscard]] virtual std::optional<Interval> over(const Point& /*lower*/,
                                                     const Point& /*upper*/) const {
    return std::nullopt;
  }

  /// Of all its values.
  Interval range;
  /// A distance that is well below that between its data.
  double fine_step = 1e-6;
  /// False only if the table is known to be continuous.
  bool may_jump = true;

  struct EvenNodes {
    Interval ends;
    std::size_t cells;
    bool is_periodic;
  };
  /// If the table is multilinear between the nodes of a lattice, those along each of its operands.
  std::vector<EvenNodes> lattice;
  /// The values at those nodes, if they lie side by side with the first operand running fastest.
  const double* on_lattice = nullptr;
};

}  // namespace hjsolve::formula
