// Holds a run's values against the bounds of the comparison principle.
#pragma once

#include "hjsolve/base/archive.h"
#include "hjsolve/base/report.h"
#include "hjsolve/problem/comparison_bounds.h"
#include "hjsolve/spaces/space.h"

namespace hjsolve {

/// All ranks must make each call.
class BoundsCheck {
 public:
  /// `u` is the state at t = 0. The space must outlive the check. A scheme or a step that the user
  /// `has_chosen` may overshoot further before the run fails.
  BoundsCheck(const Problem& problem, const Space& space, const Field& u, bool has_chosen);

  /// All of the real line once the check has been given up.
  Interval bounds(double time);

  /// Throws RunError if `u` is far outside the bounds.
  void check(const Field& u, double time);

  /// The bounds hold only for a state that has come from the problem's data.
  void give_up() { is_given_up_ = true; }
  /// Takes `u` for a state that has come from them.
  void accept(const Field& u) { accepted_ = range_of(u); }
  /// Gives up if `u` is not the state that was last accepted.
  void give_up_if_changed(const Field& u);
  /// Goes on from a check of another space, from which the state `u` has been carried over.
  void take_over(const BoundsCheck& earlier, const Field& u);

  /// Goes on in another space of the same domain, to which `u` has been carried over.
  void move_to(const Space& space, const Field& u) {
    space_ = &space;
    accept(u);
  }

  void report(Report& report) const;
  void persist(const Archive& archive, const Field& u);

 private:
  /// The value that was furthest outside the bounds, as a share of the range of u.
  struct Excess {
    double share = 0;
    double value = 0;
    double time = 0;
    Interval bounds;
  };

  [[nodiscard]] Interval range_of(const Field& u) const;
  [[nodiscard]] std::string describe_excess() const;

  const Space* space_;
  bool has_chosen_;

  /// Holds the range that an excess is measured by. A discount draws u to 0.
  Interval scale_;
  Interval accepted_;
  /// The range that was carried over from other spaces.
  Interval carried_{infinity, -infinity};
  ComparisonBounds bounds_;
  Interval latest_{-infinity, infinity};
  Excess worst_;
  bool is_given_up_ = false;
};

}  // namespace hjsolve
