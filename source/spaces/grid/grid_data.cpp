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

// A stretch of an axis, in cells from its lower end. Unlike a Bracket it is not rounded to the
// nodes. On a periodic axis it starts in the first period, and may end in the second.
Interval in_cells(const Axis& axis, double lower, double upper) {
  const auto cells = static_cast<double>(axis.cells);
  const double from = (lower - axis.lower) / axis.spacing();
  const double to = (upper - axis.lower) / axis.spacing();
  if (!std::isfinite(to - from) || (axis.periodic && to - from >= cells)) return {0, cells};
  if (!axis.periodic) return {std::clamp(from, 0.0, cells), std::clamp(to, 0.0, cells)};
  const double shift = cells * std::floor(from / cells);
  return {std::max(from - shift, 0.0), std::max(to - shift, 0.0)};
}

// The cell that holds a coordinate of `in_cells`.
std::size_t cell_at(const Axis& axis, double along) {
  const auto cell = static_cast<std::size_t>(along);
  return axis.periodic ? cell : std::min(cell, axis.cells - 1);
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
  [[nodiscard]] std::optional<Interval> over(const Point& lower,
                                             const Point& upper) const override {
    if (member == 2 && on_cells) return Interval{0, 0};
    const Interval along = in_cells(axis, lower[0], upper[0]);
    const auto first = static_cast<double>(cell_at(axis, along.lower));
    const auto last = static_cast<double>(cell_at(axis, along.upper));
    if (member == 2)
      return first == last ? Interval{along.lower - first, along.upper - first} : range;
    const double step = on_cells ? 0 : member;
    const std::size_t places = on_cells ? axis.cells : axis.all_nodes();
    if (last + step < static_cast<double>(places)) return Interval{first + step, last + step};
    const auto wrapped = std::fmod(first + step, static_cast<double>(places));
    return first == last ? Interval{wrapped, wrapped}
                         : Interval{0, static_cast<double>(places - 1)};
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
    may_jump = on_cells || box.size() > 3;
    // The slope across a jump between cells is that between their centres.
    fine_step = (on_cells ? 0.5 : 1e-3) * box[0].spacing();
    for (std::size_t k = 0; k < std::min(box.size(), places.size()); ++k) {
      per_length[k] = 1 / box[k].spacing();
      places[k] = static_cast<double>(on_cells ? box[k].cells : box[k].all_nodes());
    }
    for (std::size_t k = 0; k < box.size() && !may_jump; ++k)
      lattice.push_back({{box[k].lower, box[k].upper}, box[k].cells, box[k].periodic});
    on_lattice = lattice.empty() ? nullptr : data.held;
    for (std::size_t k = 0, stride = 1; k < box.size(); stride *= box[k++].all_nodes()) {
      if (data.strides[k] != stride) on_lattice = nullptr;
    }
    for (std::size_t k = 2; k < box.size(); ++k)
      last_plane += static_cast<double>((data.shape[k] - 1) * data.strides[k]);
  }

  [[nodiscard]] double at(const Point& point) const override {
    if (const std::optional<std::size_t> number = number_at(point)) return data[*number];
    if (box.size() <= 3) return blend(0, point, box.size());
    return blend(static_cast<std::size_t>(std::clamp(point[2], 0.0, last_plane)), point, 2);
  }

  // The one value that holds at a node, or at the centre of a cell. Most points that a grid asks
  // for are such, and need no brackets.
  [[nodiscard]] std::optional<std::size_t> number_at(const Point& point) const {
    // It is within the rounding that a Bracket allows.
    constexpr double on_place = 5e-10;
    if (box.size() > 3) return std::nullopt;
    std::size_t number = 0;
    for (std::size_t k = 0; k < box.size(); ++k) {
      const double along = (point[k] - box[k].lower) * per_length[k] + (on_cells ? 0 : 0.5);
      if (!(along > 0 && along < places[k])) return std::nullopt;
      const auto place = static_cast<std::int64_t>(along);
      if (std::abs(along - static_cast<double>(place) - 0.5) > on_place) return std::nullopt;
      number += place * data.strides[k];
    }
    return number;
  }

  [[nodiscard]] double blend(std::size_t start, const Point& point, std::size_t axes) const {
    std::array<Bracket, 3> brackets;
    for (std::size_t k = 0; k < axes; ++k) brackets[k] = data_bracket(box[k], point[k], on_cells);
    const auto along = [&](int k, std::size_t first, const auto& beside) {
      const double near = beside(first + brackets[k].nodes[0] * data.strides[k]);
      if (brackets[k].share == 0) return near;
      return near +
             brackets[k].share * (beside(first + brackets[k].nodes[1] * data.strides[k]) - near);
    };
    const auto line = [&](std::size_t first) {
      return along(0, first, [&](std::size_t number) { return data[number]; });
    };
    const auto plane = [&](std::size_t first) { return along(1, first, line); };
    return axes == 1 ? line(start) : axes == 2 ? plane(start) : along(2, start, plane);
  }

  [[nodiscard]] std::optional<Interval> over(const Point& lower,
                                             const Point& upper) const override {
    Search search;
    bool is_whole = true;
    for (std::size_t k = 0; k < box.size(); ++k) {
      const auto plane = [&](double start) {
        const auto number = static_cast<std::size_t>(std::clamp(start, 0.0, last_plane));
        return static_cast<double>(number / data.strides[k] % data.shape[k]);
      };
      search.along[k] = k < 2 || box.size() == 3 ? in_cells(box[k], lower[k], upper[k])
                                                 : Interval{plane(lower[2]), plane(upper[2])};
      is_whole = is_whole && search.along[k].width() >= static_cast<double>(box[k].cells);
    }
    if (is_whole) return range;
    if (on_cells) {
      widen_by_cells(search, 0, box.size());
    } else {
      widen(search, box.size());
    }
    return search.found;
  }

  // A search for the extremes in a box. A multilinear function has them where each coordinate is
  // that of a node or of a side of the box.
  struct Search {
    Box along;
    std::array<double, max_dimension> at;
    Interval found{infinity, -infinity};

    void take(double value) {
      found = {std::min(found.lower, value), std::max(found.upper, value)};
    }
  };

  void widen_by_cells(Search& search, std::size_t start, std::size_t axes) const {
    const Axis& axis = box[axes - 1];
    const std::size_t last = cell_at(axis, search.along[axes - 1].upper);
    for (std::size_t j = cell_at(axis, search.along[axes - 1].lower); j <= last; ++j) {
      const std::size_t number =
          start + (j < axis.cells ? j : j % axis.cells) * data.strides[axes - 1];
      if (axes > 1) {
        widen_by_cells(search, number, axes - 1);
      } else {
        search.take(data[number]);
      }
      if (search.found.contains(range)) return;
    }
  }

  // Tries all such places along the first `axes` axes.
  void widen(Search& search, std::size_t axes) const {
    if (axes == 0) {
      search.take(unrounded(0, search, box.size()));
      return;
    }
    const Interval& along = search.along[axes - 1];
    double& at = search.at[axes - 1];
    for (at = along.lower; !search.found.contains(range);) {
      widen(search, axes - 1);
      if (at >= along.upper) break;
      at = std::min(std::floor(at) + 1, along.upper);
    }
  }

  [[nodiscard]] double unrounded(std::size_t start, const Search& search, std::size_t axes) const {
    if (axes == 0) return data[start];
    const Axis& axis = box[axes - 1];
    const auto place = static_cast<std::size_t>(search.at[axes - 1]);
    const auto at = [&](std::size_t j) {
      if (j >= axis.cells) j = axis.periodic ? j % axis.cells : axis.cells;
      return unrounded(start + j * data.strides[axes - 1], search, axes - 1);
    };
    const double share = search.at[axes - 1] - static_cast<double>(place);
    const double first = at(place);
    return share == 0 ? first : first + share * (at(place + 1) - first);
  }

  std::vector<Axis> box;
  RegularData data;
  bool on_cells;
  double last_plane = 0;
  // Along each of the first three axes: the cells in a unit of length, and the number of values.
  Point per_length{};
  Point places{};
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
    // Interval arithmetic on the blend does not know that its weights add up to 1.
    const Interval& range = values_->range;
    return min(max(blend(graph.constant(0), 2), graph.constant(range.lower)),
               graph.constant(range.upper));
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

bool has_lattice(const Grid& grid, const Table& table) {
  const auto is_same = [](const Axis& axis, const Table::EvenNodes& nodes) {
    return !axis.is_cut() && axis.lower == nodes.ends.lower && axis.upper == nodes.ends.upper &&
           axis.cells == nodes.cells && axis.periodic == nodes.is_periodic;
  };
  return std::equal(grid.axes().begin(), grid.axes().end(), table.lattice.begin(),
                    table.lattice.end(), is_same);
}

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
                  data[*data.not_finite], describe(position)));
}

}  // namespace hjsolve
