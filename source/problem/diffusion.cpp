#include "hjsolve/problem/diffusion.h"

#include <fmt/core.h>
#include <algorithm>
#include <array>
#include <utility>
#include "hjsolve/base/error.h"

namespace hjsolve {

Diffusion::Diffusion(Formula typed, const std::vector<std::vector<formula::Expr>>& rows)
    : typed_(std::move(typed)) {
  const int size = static_cast<int>(rows.size());
  const auto is_zero = [&](int i, int j) { return rows[i][j].is(0) && rows[j][i].is(0); };
  for (int i = 0; i < size; ++i) {
    bool is_coupled = false;
    for (int j = 0; j < size; ++j) is_coupled = is_coupled || (j != i && !is_zero(i, j));
    if (is_coupled) coupled_.push_back(i);
  }
  if (coupled_.size() > most_coupled_axes) {
    refuse(origin(), fmt::format("it has entries beside the diagonal in {} rows, and a monotone "
                                 "stencil is known for up to {}. Choose coordinates in which the "
                                 "noise of the other axes is independent.",
                                 coupled_.size(), most_coupled_axes));
  }
  formula::Expr total = typed_.expression().number(0);
  int next_mixed = variable::hessian + max_dimension;
  for (int i = 0; i < size; ++i) {
    for (int j = i; j < size; ++j) {
      if (is_zero(i, j)) continue;
      entries_.push_back({i, j, rows[i][j], i == j ? variable::hessian + i : next_mixed++});
      mirrored_.push_back(rows[j][i]);
      total = total + abs(rows[i][j]);
    }
  }
  typed_ = typed_.with(total, typed_.text());
}

std::vector<formula::Expr> Diffusion::values() const {
  std::vector<formula::Expr> all;
  all.reserve(entries_.size());
  for (const Entry& entry : entries_) all.push_back(entry.value);
  return all;
}

formula::Expr Diffusion::along(int axis) const {
  for (const Entry& entry : entries_) {
    if (entry.row == axis && entry.column == axis) return entry.value;
  }
  return typed_.expression().number(0);
}

bool Diffusion::is_isotropic() const {
  for (int axis = 1; axis < typed_.dimension(); ++axis) {
    if (along(axis).id != along(0).id) return false;
  }
  return coupled_.empty();
}

bool Diffusion::is_controlled() const {
  return typed_.expression().depends_on(
      formula::variables(variable::control, variable::most_controls));
}

double Diffusion::least_eigenvalue(const Interval* ranges) const {
  std::array<double, max_dimension> least{};
  for (const Entry& entry : entries_) {
    const Interval& range = *ranges++;
    if (entry.row == entry.column) {
      least[entry.row] += range.lower;
    } else {
      for (const int axis : {entry.row, entry.column})
        least[axis] -= std::max(-range.lower, range.upper);
    }
  }
  return std::max(0.0, *std::min_element(least.begin(), least.begin() + typed_.dimension()));
}

formula::Expr Diffusion::term() const {
  formula::Expr total = typed_.expression().number(0);
  for (const Entry& entry : entries_) {
    const formula::Expr product = entry.value * total.graph->variable(entry.variable);
    total = total + (entry.row == entry.column ? product : 2 * product);
  }
  return total;
}

}  // namespace hjsolve
