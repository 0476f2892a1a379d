// The part of space that nothing passes: where Problem/Impassable is positive, and where H lets
// nothing move.
//
// It is searched with interval arithmetic, so no wall is too thin to be found. The mean that a
// field on cells has on a face plays no part, and a face is in the barrier if all its cells are.
#pragma once

#include <memory>

#include "hjsolve/problem/box_range.h"
#include "hjsolve/problem/problem.h"

namespace hjsolve {

/// Its methods are safe to call from several threads.
class Barrier {
 public:
  enum class Parts { All, Impassable, ZeroSpeed };

  /// Null if the problem has no such part within `domain`.
  static std::shared_ptr<const Barrier> of(const Problem& problem, const Box& domain,
                                           Parts parts = Parts::All);

  [[nodiscard]] bool holds(const Position& x) const;
  /// Whether it holds x, and Problem/Impassable is the reason.
  [[nodiscard]] bool is_impassable(const Position& x) const;

  /// Whether some point of the straight line between the two is in it, or the line passes between
  /// two of its parts where they touch.
  [[nodiscard]] bool crosses(const Position& from, const Position& to) const;

  /// Whether the box is proved to have no point of it.
  [[nodiscard]] bool is_clear(const Box& box) const;
  /// Whether the box is proved to lie in it.
  [[nodiscard]] bool fills(const Box& box) const;

  /// The set where `sign * (table - level) > 0`, for a table of the position that has a lattice.
  struct Threshold {
    const formula::Table* table;
    double level;
    double sign;
  };
  /// Empty unless the whole barrier is such a set, as that of a mask is.
  [[nodiscard]] std::optional<Threshold> as_threshold() const {
    return parts_.size() == 1 ? threshold_ : std::nullopt;
  }

  /// The distance along an axis within which positions are not told apart.
  [[nodiscard]] double rounding(int axis) const { return rounding_[axis]; }

 private:
  /// The set where an expression is positive.
  struct Part {
    BoxRange range;
    /// Whether the set may have no width, so that a point counts unless it is proved to be outside.
    bool is_thin = false;
    bool is_impassable = false;
  };
  class Search;

  explicit Barrier(const Box& domain);

  [[nodiscard]] Box padded(Box box) const;
  [[nodiscard]] bool holds(const Part& part, const Box& point) const;

  std::vector<Part> parts_;
  std::optional<Threshold> threshold_;
  std::array<double, max_dimension> rounding_{};
};

}  // namespace hjsolve
