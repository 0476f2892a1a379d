// The subsolution and the supersolution that a problem's data give for free.
//
// Let m and M bound the initial value, the Dirichlet values and a tube's target, with M above the
// obstacle too, and let h- <= H(x, t, 0) <= h+. Without a discount the comparison principle gives
//
//   m - t max(h+, 0) <= u(x, t) <= M + t max(-h-, 0).
//
// With one, each end follows v' = -r v - h, and if H depends on u, v' = -H(v). Diffusion and
// curvature leave constants as they are. All ranges are taken over the domain of dependence:
// the domain, grown through its open sides by as far as a characteristic can come from.
#pragma once

#include <map>

#include "hjsolve/problem/formula_range.h"
#include "hjsolve/problem/problem.h"

namespace hjsolve {

/// A box that holds the domain.
struct Surroundings {
  Box box{};
  /// The sides through which data can enter from outside: 2 * axis, and 1 more for the upper one.
  std::vector<int> open_sides{};
};

class ComparisonBounds {
 public:
  /// `initial` is the range of the discrete state at t = 0.
  ComparisonBounds(const Problem& problem, const Surroundings& surroundings, Interval initial);

  /// Holds u from the start to that time. An end is infinite if the data give no bound.
  Interval until(double time);

 private:
  struct Ranges {
    Interval data;
    /// Of H(x, t, 0).
    Interval at_rest;
    /// The bounds at the end of the time, if H depends on u.
    Interval reached{};
  };

  [[nodiscard]] Box grown(const Box& box, double time, double duration) const;
  [[nodiscard]] Box domain_of_dependence(double time) const;
  [[nodiscard]] Ranges ranges_until(double time) const;
  /// How far a constant can move from `start` in that direction, which is 1 or -1.
  [[nodiscard]] double climb(double start, double direction, const Box& box, double time) const;

  Surroundings surroundings_;
  Interval initial_;
  double discount_;
  bool has_moving_target_;
  bool depends_on_value_;
  /// Whether data can come from any distance in no time.
  bool is_of_second_order_;
  /// Under a state constraint a path may have to pay more than H(x, t, 0) to stay inside.
  bool has_lower_ = true;
  bool has_upper_ = true;
  FormulaRange initial_value_;
  FormulaRange at_rest_;
  std::vector<FormulaRange> dirichlet_;
  std::optional<FormulaRange> obstacle_;
  /// The speed inwards at each open side, over all gradients.
  std::vector<FormulaRange> inflow_;
  /// The ranges up to the time 2^(k/2), by k. They do not depend on the times that were asked for,
  /// so a resumed run has the same bounds.
  std::map<int, Ranges> known_;
};

}  // namespace hjsolve
