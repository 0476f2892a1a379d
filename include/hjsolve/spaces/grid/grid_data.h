// A regular array of values, laid over a box, as a function of the position.
#pragma once

#include <functional>

#include "hjsolve/problem/data_field.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve {

struct RegularData {
  [[nodiscard]] double operator[](std::size_t number) const {
    return held != nullptr ? held[number] : value(number);
  }

  std::vector<std::size_t> shape;
  /// The distance in the numbering between neighbours along each axis.
  std::vector<std::size_t> strides;
  /// By its number. Safe to call from several threads.
  std::function<double(std::size_t)> value;
  /// Of the values, unless one is not finite; then `not_finite` is the number of the first such.
  Interval range{infinity, -infinity};
  std::optional<std::size_t> not_finite{};
  /// All values, if `value` keeps them side by side in memory.
  const double* held = nullptr;
};

/// Values at the nodes of the box are interpolated multilinearly. Values `on_cells` are constant in
/// each cell, and on a face they are the mean of the cells that share it. Throws InputError if a
/// value is not finite.
std::shared_ptr<const DataField> grid_data(const std::vector<Axis>& box, RegularData data,
                                           bool on_cells);

/// Whether the nodes of the table are those of the grid, which is then whole.
bool has_lattice(const Grid& grid, const formula::Table& table);

}  // namespace hjsolve
