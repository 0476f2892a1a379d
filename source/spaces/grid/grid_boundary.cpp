#include "hjsolve/spaces/grid/grid_boundary.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/formula/derivative.h"
#include "hjsolve/problem/boundary_layer.h"
#include "hjsolve/spaces/grid/patch.h"

namespace hjsolve {

Side find_side(const Grid& grid, const std::string& name, const std::string& origin) {
  const std::string word = fold(name);
  const std::size_t split = word.size() - std::min<std::size_t>(3, word.size());
  const std::optional<int> axis = find_axis(word.substr(0, split), grid.dimension());
  const std::string end = word.substr(split);
  if (!axis || (end != "min" && end != "max")) {
    std::vector<std::string> names;
    for (int k = 0; k < grid.dimension(); ++k) {
      for (const bool upper : {false, true}) names.push_back(grid.name({k, upper}));
    }
    throw InputError(fmt::format("{}: the box has no side '{}'. {}It has: {}.", origin, name,
                                 suggestion(word, names), join(names)));
  }
  if (grid[*axis].periodic) {
    throw InputError(
        fmt::format("{}: '{}' is joined to the opposite side by Domain/Periodic. Remove it from "
                    "one of the two.",
                    origin, name));
  }
  return {*axis, end == "max"};
}

Closures closures_of(const Grid& grid, const BoundaryConditions& conditions, Closure open) {
  Closures closures;
  for (const Axis& axis : grid.axes()) {
    const Closure both = axis.periodic ? Closure::Periodic : open;
    closures.push_back({both, both});
  }
  const auto assign = [&](const std::vector<std::string>& names, const std::string& origin,
                          Closure kind) {
    for (const std::string& name : names) {
      const Side side = find_side(grid, name, origin);
      Closure& closure = closures[side.axis][side.upper];
      if (closure != open) {
        throw InputError(fmt::format("{}: '{}' is under Boundary/{} too. Remove one of the two.",
                                     origin, name,
                                     closure == Closure::Wall       ? "Wall"
                                     : closure == Closure::Confined ? "Confined"
                                                                    : "Dirichlet"));
      }
      closure = kind;
    }
  };
  for (const auto& [names, value] : conditions.dirichlet) {
    assign(names, value.origin(), Closure::Dirichlet);
  }
  assign(conditions.walls, conditions.walls_origin, Closure::Wall);
  assign(conditions.confined, conditions.confined_origin, Closure::Confined);
  assign(conditions.open, conditions.open_origin, open);
  return closures;
}

GridDirichlet::GridDirichlet(const Grid& grid, const BoundaryConditions& conditions) : grid_(grid) {
  for (const auto& [names, value] : conditions.dirichlet) {
    const formula::Expr e = value.expression();
    const formula::Expr rate = formula::derivative(e, {{variable::time, e.number(1)}});
    for (const std::string& name : names) {
      const Side side = find_side(grid, name, value.origin());
      sides_.push_back(side);
      if (!grid.has_side(side)) continue;
      const Grid face = grid.face(side);
      parts_.push_back({side, face, {value, face}, {face, {rate}, 0}});
    }
  }
}

void GridDirichlet::impose(Field& u, double time) {
  for (Part& part : parts_) {
    part.value.at(time, [&](std::size_t first, std::size_t count, const double* values) {
      for (std::size_t i = 0; i < count; ++i) u[grid_.from_face(part.side, first + i)] = values[i];
    });
  }
}

void GridDirichlet::read_rates(double time, const std::function<void(std::size_t, double)>& read) {
  for (Part& part : parts_) {
    for_values(part.rate, part.face, time,
               [&](std::size_t first, std::size_t count, const double* values) {
                 for (std::size_t i = 0; i < count; ++i) {
                   read(grid_.from_face(part.side, first + i),
                        std::isfinite(values[i]) ? values[i] : 0);
                 }
               });
  }
}

void GridDirichlet::warn_of_layer(const Field& u, Warnings& warnings,
                                  const std::vector<ClosedLinks>* links, double least_jump) const {
  for (const Side side : sides_) {
    if (grid_[side.axis].cells <= 2 * layer_depth) continue;
    Patch::Margins margins{};
    margins[side.axis] = 1;
    const Patch patch(grid_, u, margins);
    const Axis& axis = patch.grid()[side.axis];
    const std::size_t stride = patch.grid().stride(side.axis);
    const Grid face = grid_.face(side);
    double at_side = 0;
    double beyond = 0;
    std::size_t where = 0;
    for (std::size_t i = 0; i < face.nodes(); ++i) {
      const double* line = patch.values().data() + patch.grid().from_face({side.axis, false}, i);
      for (std::size_t cell = axis.first; cell + 1 < axis.first + axis.nodes();
           ++cell, line += stride) {
        const std::size_t depth = side.upper ? axis.cells - 1 - cell : cell;
        const double change = std::abs(line[stride] - line[0]);
        if (depth >= layer_depth && depth + layer_depth < axis.cells)
          beyond = std::max(beyond, change);
        if (depth > 0 || !(change > std::max(at_side, 1e-9 * std::abs(*line)))) continue;
        if (links != nullptr &&
            ((*links)[grid_.from_face(side, i)] & link_bit(side.axis, !side.upper)) != 0)
          continue;
        at_side = change;
        where = i;
      }
    }
    const Position steepest = best_of_ranks(at_side, face.position(where));
    combine_over_ranks({&at_side, &beyond});
    if (!(at_side > std::max(layer_steepness * beyond, least_jump))) continue;
    warnings.add("dirichlet-layer",
                 layer_warning(steepest, at_side / axis.spacing(), beyond / axis.spacing(),
                               "Leave " + grid_.name(side) + " open"));
  }
}

CellDirichlet::CellDirichlet(const Grid& box, const Grid& cells,
                             const BoundaryConditions& conditions) {
  for (const auto& [names, value] : conditions.dirichlet) {
    for (const std::string& name : names) {
      const Side side = find_side(box, name, value.origin());
      if (!cells.has_side(side)) continue;
      const Grid face = cells.section(side.axis, box.face(side)[side.axis].lower);
      parts_.emplace_back(side, GridSampler(value, face));
      values_[side.axis][side.upper].resize(face.nodes());
    }
  }
  set_time(0);
}

void CellDirichlet::set_time(double time) {
  for (auto& [side, sampler] : parts_) {
    double* const face = values_[side.axis][side.upper].data();
    sampler.at(time, [face](std::size_t first, std::size_t count, const double* values) {
      std::copy_n(values, count, face + first);
    });
  }
}

}  // namespace hjsolve
