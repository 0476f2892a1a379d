#include "hjsolve/spaces/grid/grid_data.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/problem/formula.h"
#include "hjsolve/spaces/grid/interpolation.h"

namespace hjsolve {
namespace {

using formula::Expr;
using formula::Table;

// The two places along an axis whose values are blended at a coordinate.
Bracket data_bracket(const Axis& axis, double coordinate, bool on_cells) {
  Bracket bracket(axis, coordinate);
  if (!on_cells) return bracket;
  const std::size_t cell = std::min(bracket.nodes[0], axis.cells - 1);
  const bool between_cells =
      bracket.share == 0 && (axis.periodic || (cell > 0 && cell == bracket.nodes[0]));
  bracket.nodes = {between_cells ? (cell + axis.cells - 1) % axis.cells : cell, cell};
  bracket.share = between_cells ? 0.5 : 0;
  return bracket;
}

// One member of a Bracket, as a function of the coordinate: members 0 and 1 are its nodes, and
// member 2 is its share.
struct BracketTable : Table {
  BracketTable(const Axis& along, bool of_cells, int which)
      : axis(along), on_cells(of_cells), member(which) {
    range.upper = member == 2 ? 1 : static_cast<double>(axis.cells);
  }
  [[nodiscard]] double at(const Point& point) const override {
    const Bracket bracket = data_bracket(axis, point[0], on_cells);
    return member == 2 ? bracket.share : static_cast<double>(bracket.nodes[member]);
  }

  Axis axis;
  bool on_cells;
  int member;
};

// Blends the values around a point. A table has three operands, so with more axes it blends along
// the first two, and the third operand is the number of the value at which their plane starts.
struct ValueTable : Table {
  ValueTable(std::vector<Axis> axes, RegularData given, bool of_cells)
      : box(std::move(axes)), data(std::move(given)), on_cells(of_cells) {
    range = data.range;
    // The slope across a jump between cells is that between their centres.
    fine_step = (on_cells ? 0.5 : 1e-3) * box[0].spacing();
    for (std::size_t k = 2; k < box.size(); ++k)
      last_plane += static_cast<double>((data.shape[k] - 1) * data.strides[k]);
  }

  [[nodiscard]] double at(const Point& point) const override {
    if (box.size() <= 3) return blend(0, point, box.size());
    return blend(static_cast<std::size_t>(std::clamp(point[2], 0.0, last_plane)), point, 2);
  }

  [[nodiscard]] double blend(std::size_t start, const Point& point, std::size_t axes) const {
    if (axes == 0) return data.value(start);
    const Bracket bracket = data_bracket(box[axes - 1], point[axes - 1], on_cells);
    const auto beside = [&](int side) {
      return blend(start + bracket.nodes[side] * data.strides[axes - 1], point, axes - 1);
    };
    const double first = beside(0);
    return bracket.share == 0 ? first : first + bracket.share * (beside(1) - first);
  }

  std::vector<Axis> box;
  RegularData data;
  bool on_cells;
  double last_plane = 0;
};

class GridData : public DataField {
 public:
  GridData(const std::vector<Axis>& box, RegularData data, bool on_cells)
      : values_(std::make_shared<ValueTable>(box, std::move(data), on_cells)) {
    for (const Axis& axis : box) {
      for (int member = 0; member < 3; ++member)
        brackets_.push_back(std::make_shared<BracketTable>(axis, on_cells, member));
    }
  }

  [[nodiscard]] Expr expression(formula::Graph& graph) const override {
    const auto dimension = static_cast<int>(values_->box.size());
    const auto x = [&](int axis) {
      return axis < dimension ? graph.variable(variable::position + axis) : graph.constant(0);
    };
    if (dimension <= 3) return graph.look_up(values_, x(0), x(1), x(2));
    const std::function<Expr(Expr, int)> blend = [&](Expr start, int axis) {
      if (axis == dimension) return graph.look_up(values_, x(0), x(1), start);
      const auto member = [&](int k) {
        return graph.look_up(brackets_[3 * axis + k], x(axis), x(dimension), x(dimension));
      };
      const auto stride = static_cast<double>(values_->data.strides[axis]);
      return (1 - member(2)) * blend(start + stride * member(0), axis + 1) +
             member(2) * blend(start + stride * member(1), axis + 1);
    };
    return blend(graph.constant(0), 2);
  }

  [[nodiscard]] Gap gap(const Position& position) const override {
    if (position.size() < values_->box.size()) return {infinity};
    Gap gap{0, infinity};
    for (std::size_t k = 0; k < values_->box.size(); ++k) {
      const Axis& axis = values_->box[k];
      gap.cell = std::min(gap.cell, axis.spacing());
      if (holds(axis, position[k])) continue;
      gap.distance =
          std::hypot(gap.distance, std::max(axis.lower - position[k], position[k] - axis.upper));
    }
    return gap;
  }

 private:
  std::shared_ptr<const ValueTable> values_;
  std::vector<std::shared_ptr<const Table>> brackets_;
};

}  // namespace

std::shared_ptr<const DataField> grid_data(const std::vector<Axis>& box, RegularData data,
                                           bool on_cells) {
  if (!data.not_finite) return std::make_shared<GridData>(box, std::move(data), on_cells);
  Position position;
  for (std::size_t k = 0; k < box.size(); ++k) {
    const auto place = static_cast<double>(*data.not_finite / data.strides[k] % data.shape[k]);
    position.push_back(box[k].lower + (place + (on_cells ? 0.5 : 0)) * box[k].spacing());
  }
  throw InputError(
      fmt::format("it holds {} for x = {}. Give finite values; for inf, a large one will do.",
                  data.value(*data.not_finite), describe(position)));
}

}  // namespace hjsolve
