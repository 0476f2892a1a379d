// For each corner k of each cell T, a bound on how fast the cell's integral of H grows with u_k:
//
//   speed(T, k) = |T| / (d + 1) sup_p dH/dp(x_T, t, p) . grad phi_k.
//
// The supremum is over a box that holds the solution's gradients, x_T is the centroid, and phi_k
// the corner's shape function. The viscosity must outweigh these speeds for the scheme to be
// monotone. If H depends on u, it is taken at the mean of the corners, and the speed has
// dH/du / (d + 1) beside dH/dp . grad phi_k.
#pragma once

#include <atomic>

#include "hjsolve/base/archive.h"
#include "hjsolve/problem/gradient_range.h"
#include "hjsolve/problem/speed_bound.h"
#include "hjsolve/schemes/p1/corner_values.h"
#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve::p1 {

class CellSpeeds {
 public:
  /// The supremum is also over the ranges of the `controls` that H holds, by their variables.
  CellSpeeds(const SimplexSpace& space, const Formula& hamiltonian, double end_time,
             std::map<int, Interval> controls = {});

  /// Makes the next bounds hold for these values of u too.
  void follow_values(const Interval& values, bool may_shrink);
  /// Whether the bounds depend on the values, and every value that has been followed.
  [[nodiscard]] bool need_values() const { return bound_.depends_on_value(); }
  [[nodiscard]] const Interval& value_history() const { return values_.history()[0]; }

  /// Makes the bounds hold for these gradients at this time. Returns whether they changed.
  bool follow(const Box& gradients, double time, bool may_shrink);

  /// Makes the bounds hold for these gradients at all times, and follows nothing from then on.
  void freeze(const Box& gradients);

  [[nodiscard]] const CornerValues& bounds() const { return bounds_; }

  /// Whether bounds for flatter gradients may be lower than the present ones.
  [[nodiscard]] bool can_be_local() const { return !everywhere_ && !frozen_ && !estimated_; }
  /// Readies the bounds for the gradients of one level of gradient_levels.h.
  void prepare_level(int level);
  /// Sets `speeds` to those bounds on `count` cells, which are at most `block_size`. Safe to call
  /// from several threads.
  void at_level(int level, const Index* cells, std::size_t count, Corners* speeds) const;

  [[nodiscard]] const Box& present() const { return range_.box(); }
  /// Every gradient that has been followed, with a margin.
  [[nodiscard]] const Box& history() const { return range_.history(); }
  /// Whether the present bounds hold for every gradient there is.
  [[nodiscard]] bool hold_everywhere() const { return everywhere_; }
  /// Whether no bound that was tried held for all gradients.
  [[nodiscard]] bool grow_without_bound() const { return unbounded_; }
  /// Whether some bound so far was estimated, because none could be proved.
  [[nodiscard]] bool estimated() const { return estimated_; }
  /// The largest speed that the bounds allow in any cell.
  [[nodiscard]] double fastest() const { return fastest_; }
  /// The explicit limit that this speed would set in a cell of the mean size, by count.
  [[nodiscard]] double limit_of_mean_cell() const { return mean_size_ / fastest_; }
  /// The explicit limit that the bounds set in a typical cell, by volume.
  [[nodiscard]] double typical_limit() const { return typical_limit_; }
  /// Counts the changes of the bounds.
  [[nodiscard]] std::size_t revision() const { return revision_; }
  void persist(const Archive& archive);
  /// The part of that which holds on any mesh.
  void persist_doubts(const Archive& archive);

 private:
  bool update(const Box& gradients, bool same_times);
  /// The sum of the positive bounds on a sample of the cells.
  double probe(const Box& gradients, int pieces);
  /// Returns whether all bounds are finite.
  bool compute(bool may_estimate);

  void summarise();

  const SimplexSpace& space_;
  SpeedBound bound_;
  struct Level {
    SpeedBound bound;
    std::size_t revision;
  };
  std::vector<Level> levels_;
  int pieces_ = 1;
  double mean_size_ = 0;
  double fastest_ = 0;
  double typical_limit_ = infinity;
  std::size_t revision_ = 0;
  GradientRange range_;
  GradientRange values_{1};
  bool have_values_moved_ = false;
  double end_time_;
  Interval times_{infinity, -infinity};
  /// This rank's share of a sample of the whole mesh's cells.
  std::vector<std::size_t> sample_;
  CornerValues bounds_;
  bool everywhere_ = false;
  bool unbounded_ = false;
  bool frozen_ = false;
  std::atomic<bool> estimated_ = false;
};

}  // namespace hjsolve::p1
