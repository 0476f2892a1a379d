#include "hjsolve/problem/barrier.h"

#include <algorithm>

#include "hjsolve/problem/data_field.h"
#include "hjsolve/problem/standstill.h"

namespace hjsolve {
namespace {

using Tables = BoxRange::Tables;

// A position that is computed in two ways differs by less than this share of the coordinates.
constexpr double position_rounding = 8 * std::numeric_limits<double>::epsilon();
// Each edge of a wall leaves one or two pieces of a line undecided. Far more are left where the
// bounds are too wide to decide at all, and from then on only a few are followed.
constexpr std::size_t most_undecided = 64;
constexpr std::size_t few_undecided = 2;
// A table without local bounds is sampled at least this often along a line.
constexpr std::size_t least_line_samples = 16;

Box point_box(const Position& x) {
  Box box{};
  for (std::size_t k = 0; k < x.size(); ++k) box[k] = {x[k], x[k]};
  return box;
}

// Whether the formula can be positive on a set of no width, as 'x == 1' is. Labels on cells are
// left out: between the labels 1 and 3 no bounds can rule out 2.
bool may_be_thin(formula::Expr e) {
  bool compares = false;
  for (const int id : e.graph->reachable({e})) {
    const formula::Expr node{e.graph, id};
    if (node.op() == formula::Op::Lookup && !is_continuous(node)) return false;
    if (node.op() == formula::Op::Equal || node.op() == formula::Op::LessEqual)
      compares = compares || (is_continuous(node.operand(0)) && is_continuous(node.operand(1)));
  }
  return compares;
}

std::optional<Barrier::Threshold> threshold_in(formula::Expr e) {
  if (e.op() != formula::Op::Less) return std::nullopt;
  for (const int side : {0, 1}) {
    const formula::Table* const table = lattice_of_position(e.operand(side));
    const std::optional<double> level = e.operand(1 - side).constant();
    if (table != nullptr && level) return Barrier::Threshold{table, *level, side == 0 ? -1.0 : 1.0};
  }
  return std::nullopt;
}

}  // namespace

// Looks for a part on a line, by halving the pieces on which its bounds leave the sign open.
class Barrier::Search {
 public:
  Search(const Barrier& barrier, const Part& part, const Position& from, const Position& to)
      : barrier_(barrier), part_(part), from_(from), to_(to) {}

  [[nodiscard]] bool finds() const {
    std::array<double, 2 * most_undecided> starts;
    std::size_t count = part_.range.needs_samples() ? least_line_samples : 1;
    double width = 1 / static_cast<double>(count);
    for (std::size_t i = 0; i < count; ++i) starts[i] = static_cast<double>(i) * width;
    for (std::size_t most = most_undecided;; width /= 2) {
      std::size_t open = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const Interval values =
            part_.range.over(barrier_.padded(piece(starts[i], starts[i] + width)), Tables::Sampled);
        if (values.lower > 0) return true;
        if (!(values.upper <= 0)) starts[open++] = starts[i];
      }
      if (open == 0) return false;
      if (is_within_rounding(width)) {
        return std::any_of(starts.begin(), starts.begin() + open, [&](double s) {
          return barrier_.holds(part_, piece(s, s + width)) || is_pinched(s);
        });
      }
      if (open > most) {
        most = few_undecided;
        for (std::size_t i = 0; i < most; ++i) starts[i] = starts[(2 * i + 1) * open / (2 * most)];
        open = most;
      }
      for (std::size_t i = open; i-- > 0;) {
        starts[2 * i + 1] = starts[i] + width / 2;
        starts[2 * i] = starts[i];
      }
      count = 2 * open;
    }
  }

 private:
  [[nodiscard]] Box piece(double start, double end) const {
    Box box{};
    for (std::size_t k = 0; k < from_.size(); ++k) {
      const double first = from_[k] + start * (to_[k] - from_[k]);
      const double last = from_[k] + end * (to_[k] - from_[k]);
      box[k] = {std::min(first, last), std::max(first, last)};
    }
    return box;
  }

  [[nodiscard]] bool is_within_rounding(double width) const {
    if (width <= position_rounding / 8) return true;
    for (std::size_t k = 0; k < from_.size(); ++k) {
      if (width * std::abs(to_[k] - from_[k]) > barrier_.rounding_[k]) return false;
    }
    return true;
  }

  // Whether the part lies right on both sides of the line, as at the corner between two pixels.
  [[nodiscard]] bool is_pinched(double s) const {
    constexpr double clearance = 8;
    const auto holds_beside = [&](std::size_t mirrored, double side) {
      Box point = piece(s, s);
      for (std::size_t k = 0; k < from_.size(); ++k) {
        if (to_[k] == from_[k]) continue;
        const double step = std::copysign(clearance * barrier_.rounding_[k], to_[k] - from_[k]);
        point[k].lower = point[k].upper += (k == mirrored ? -side : side) * step;
      }
      return barrier_.holds(part_, point);
    };
    for (std::size_t k = 0; k < from_.size(); ++k) {
      if (to_[k] != from_[k] && holds_beside(k, 1) && holds_beside(k, -1)) return true;
    }
    return false;
  }

  const Barrier& barrier_;
  const Part& part_;
  const Position& from_;
  const Position& to_;
};

Barrier::Barrier(const Box& domain) {
  for (int k = 0; k < max_dimension; ++k)
    rounding_[k] = position_rounding * std::max(-domain[k].lower, domain[k].upper);
}

std::shared_ptr<const Barrier> Barrier::of(const Problem& problem, const Box& domain, Parts parts) {
  Barrier barrier(domain);
  const auto add = [&](formula::Expr e, bool is_thin, bool is_impassable) {
    if (e.is(0)) return;
    BoxRange range(e);
    for (const Tables tables : {Tables::Whole, Tables::Local}) {
      if (range.over(barrier.padded(domain), tables).upper <= 0) return;
    }
    barrier.parts_.push_back({std::move(range), is_thin, is_impassable});
  };
  if (problem.impassable && parts != Parts::ZeroSpeed) {
    const formula::Expr e = problem.impassable->expression();
    add(e, may_be_thin(e), true);
    if (!barrier.parts_.empty()) barrier.threshold_ = threshold_in(e);
  }
  if (parts != Parts::Impassable) {
    const auto [wide, thin] = standstill_of(problem, domain);
    add(thin, true, false);
    if (wide.id != thin.id) add(wide, false, false);
  }
  return barrier.parts_.empty() ? nullptr : std::make_shared<Barrier>(std::move(barrier));
}

Box Barrier::padded(Box box) const {
  for (int k = 0; k < max_dimension; ++k)
    box[k] = {box[k].lower - rounding_[k], box[k].upper + rounding_[k]};
  return box;
}

bool Barrier::holds(const Part& part, const Box& point) const {
  const Interval values = part.range.over(padded(point), Tables::Sampled);
  return (part.is_thin ? values.upper : values.lower) > 0;
}

bool Barrier::holds(const Position& x) const {
  const Box point = point_box(x);
  return std::any_of(parts_.begin(), parts_.end(),
                     [&](const Part& part) { return holds(part, point); });
}

bool Barrier::is_impassable(const Position& x) const {
  return parts_.front().is_impassable && holds(parts_.front(), point_box(x));
}

bool Barrier::crosses(const Position& from, const Position& to) const {
  return std::any_of(parts_.begin(), parts_.end(),
                     [&](const Part& part) { return Search(*this, part, from, to).finds(); });
}

bool Barrier::is_clear(const Box& box) const {
  return std::all_of(parts_.begin(), parts_.end(), [&](const Part& part) {
    return part.range.over(padded(box), Tables::Local).upper <= 0;
  });
}

bool Barrier::fills(const Box& box) const {
  return std::any_of(parts_.begin(), parts_.end(), [&](const Part& part) {
    return part.range.over(padded(box), Tables::Local).lower > 0;
  });
}

}  // namespace hjsolve
