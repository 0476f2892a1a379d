// A function of the position that comes from a file, and that formulas can name.
#pragma once

#include <map>
#include <memory>

#include "hjsolve/formula/graph.h"

namespace hjsolve {

class DataField {
 public:
  /// How far a position lies from the data, and the size of their nearest cell.
  struct Gap {
    double distance = 0;
    double cell = 1;
  };

  virtual ~DataField() = default;

  /// In the position. Beyond the data it takes their nearest value.
  [[nodiscard]] virtual formula::Expr expression(formula::Graph& graph) const = 0;

  /// The distance is infinite if the data have more dimensions than the position. Safe to call from
  /// several threads.
  [[nodiscard]] virtual Gap gap(const Position& position) const = 0;

  /// May free the data that lie far from this box. No value changes: what has been freed is fetched
  /// again if it is asked for. No other thread may use the field meanwhile.
  virtual void keep_near(const Box& /*box*/) const {}
};

/// The table, if the expression looks one with a lattice up at the position itself; or null.
const formula::Table* lattice_of_position(formula::Expr expression);

using DataFields = std::map<std::string, std::shared_ptr<const DataField>>;

}  // namespace hjsolve
