#include "hjsolve/schemes/p1/cell_speeds.h"

#include <algorithm>
#include <utility>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/schemes/p1/gradient_levels.h"
#include "hjsolve/schemes/p1/kernels.h"

namespace hjsolve::p1 {
namespace {

// Bounds that depend on time are renewed this often during a run.
constexpr double time_windows = 12;
// A window reaches back in time by this share, because a Runge-Kutta stage can lie before the
// previous one.
constexpr double share_before = 0.125;
// A cheaper bound is preferred if it is no more than this factor above the tightest.
constexpr double good_enough = 1.03;

// The centroids of a block of cells, and |T| / (d + 1) times each corner's shape gradient.
struct CellBlock {
  template <typename CellAt>
  CellBlock(const SimplexSpace& space, std::size_t count, const CellAt& cell_at) {
    for (std::size_t j = 0; j < count; ++j) {
      const std::size_t cell = cell_at(j);
      const Point centroid = space.mesh.centroid(cell);
      of_value[j] = space.shapes.weight[cell] / space.mesh.corners();
      const std::array<Point, 4> gradients = space.shape_gradients(cell);
      for (int axis = 0; axis < space.dimension(); ++axis) {
        position.axes[axis][j] = centroid[axis];
        for (int k = 0; k < space.mesh.corners(); ++k) {
          direction[k].axes[axis][j] = space.shapes.weight[cell] * gradients[k][axis];
        }
      }
    }
  }

  VectorBlock position;
  std::array<VectorBlock, 4> direction;
  Block of_value;
};

}  // namespace

CellSpeeds::CellSpeeds(const SimplexSpace& space, const Formula& hamiltonian, double end_time,
                       std::map<int, Interval> controls)
    : space_(space),
      bound_(hamiltonian, {true, std::move(controls)}),
      levels_(GradientLevels::count, {bound_, 0}),
      range_(space.dimension()),
      end_time_(end_time) {
  for (int k = 0; k < space.mesh.corners(); ++k) resize_large(bounds_[k], space.cells());
  const std::size_t count = std::min(block_size, space.whole.cells);
  for (std::size_t j = 0; j < count; ++j) {
    if (const auto cell = space.mesh.find_cell(j * (space.whole.cells / count)))
      sample_.push_back(*cell);
  }
  for (std::size_t cell = 0; cell < space.cells(); ++cell) {
    if (!space.mesh.owns_cell(cell)) continue;
    double inverse_heights = 0;
    for (const Point& gradient : space.shape_gradients(cell)) inverse_heights += norm(gradient);
    mean_size_ += 1 / inverse_heights;
  }
  mean_size_ = sum_over_ranks(mean_size_) / static_cast<double>(space.whole.cells);
}

void CellSpeeds::summarise() {
  ++revision_;
  // For each chunk of cells, the greatest squared speed and the sum of the bounds.
  constexpr std::size_t chunk = 16 * block_size;
  std::vector<std::pair<double, double>> parts((space_.cells() + chunk - 1) / chunk);
  for_chunks(space_.cells(), chunk, [&](std::size_t begin, std::size_t end) {
    double square = 0;
    double sum = 0;
    for (std::size_t cell = begin; cell < end; ++cell) {
      if (!space_.mesh.owns_cell(cell)) continue;
      const std::array<Point, 4> gradients = space_.shape_gradients(cell);
      for (int k = 0; k < space_.mesh.corners(); ++k) {
        const double bound = std::max(bounds_[k][cell], 0.0);
        const Point direction = space_.shapes.weight[cell] * gradients[k];
        square = std::max(square, bound * bound / dot(direction, direction));
        sum += bounds_[k][cell];
      }
    }
    parts[begin / chunk] = {square, sum};
  });
  double square = 0;
  double sum = 0;
  for (const auto& part : parts) {
    square = std::max(square, part.first);
    sum += part.second;
  }
  combine_over_ranks({&square}, {&sum});
  fastest_ = std::sqrt(square);
  typical_limit_ = sum > 0 ? space_.volume / (space_.mesh.corners() * sum) : infinity;
}

void CellSpeeds::follow_values(const Interval& values, bool may_shrink) {
  if (frozen_ || !values_.follow({values}, may_shrink)) return;
  have_values_moved_ = true;
  bound_.set_values(values_.box()[0]);
}

bool CellSpeeds::follow(const Box& gradients, double time, bool may_shrink) {
  if (frozen_) return false;
  const bool same_times = times_.contains({time, time});
  if (!same_times) {
    const double window = end_time_ / time_windows;
    times_ = bound_.depends_on_time() ? Interval{std::max(0.0, time - share_before * window),
                                                 std::max(time, std::min(end_time_, time + window))}
                                      : Interval{0, infinity};
  }
  const bool moved = range_.follow(gradients, may_shrink);
  const bool is_same = !std::exchange(have_values_moved_, false) && same_times;
  return (moved || !is_same) && update(range_.box(), is_same);
}

void CellSpeeds::freeze(const Box& gradients) {
  times_ = {0, end_time_};
  update(gradients, !bound_.depends_on_time() && !need_values());
  frozen_ = true;
}

bool CellSpeeds::update(const Box& gradients, bool same_times) {
  const int most_pieces = space_.dimension() == 2 ? 8 : 4;
  const double enough = good_enough * probe(gradients, most_pieces);
  const double for_all = probe(all_gradients(space_.dimension()), 1);
  unbounded_ = !(for_all < infinity);
  if (enough < infinity && for_all <= enough) {
    if (everywhere_ && same_times) return false;
    everywhere_ = compute(false);
    if (everywhere_) {
      summarise();
      return true;
    }
  }
  everywhere_ = false;
  pieces_ = 1;
  while (probe(gradients, pieces_) > enough && pieces_ < most_pieces) pieces_ *= 2;
  compute(true);
  summarise();
  return true;
}

void CellSpeeds::prepare_level(int level) {
  if (std::exchange(levels_[level].revision, revision_) == revision_) return;
  levels_[level].bound.expect(space_.cells());
  levels_[level].bound.set_values(values_.box()[0]);
  levels_[level].bound.set_proved_range(GradientLevels::box(present(), level), times_, pieces_);
}

void CellSpeeds::at_level(int level, const Index* cells, std::size_t count, Corners* speeds) const {
  const CellBlock block(space_, count, [&](std::size_t j) { return cells[j]; });
  std::array<double, block_size> values;
  for (int k = 0; k < space_.mesh.corners(); ++k) {
    levels_[level].bound.prove(count, block.position.pointers(), block.direction[k].pointers(),
                               values.data(), block.of_value.data());
    // The bound for all gradients holds too.
    for (std::size_t j = 0; j < count; ++j)
      speeds[j][k] = std::min(values[j], bounds_[k][cells[j]]);
  }
}

double CellSpeeds::probe(const Box& gradients, int pieces) {
  bound_.set_range(gradients, times_, pieces);
  const std::size_t count = sample_.size();
  const CellBlock block(space_, count, [&](std::size_t j) { return sample_[j]; });
  std::array<double, block_size> bounds;
  double sum = 0;
  for (int k = 0; k < space_.mesh.corners() && count > 0; ++k) {
    bound_.prove(count, block.position.pointers(), block.direction[k].pointers(), bounds.data(),
                 block.of_value.data());
    for (std::size_t j = 0; j < count; ++j) sum += std::max(bounds[j], 0.0);
  }
  return sum_over_ranks(sum);
}

bool CellSpeeds::compute(bool may_estimate) {
  std::atomic<bool> finite = true;
  bound_.expect(space_.cells());
  for_chunks(space_.cells(), block_size, [&](std::size_t begin, std::size_t end) {
    const std::size_t count = end - begin;
    const CellBlock block(space_, count, [&](std::size_t j) { return begin + j; });
    for (int k = 0; k < space_.mesh.corners(); ++k) {
      double* const bounds = &bounds_[k][begin];
      bound_.prove(count, block.position.pointers(), block.direction[k].pointers(), bounds,
                   block.of_value.data());
      if (is_finite(extent(bounds, count))) continue;
      finite = false;
      if (!may_estimate) return;
      std::array<double, block_size> estimates;
      bound_.estimate(count, block.position.pointers(), block.direction[k].pointers(),
                      estimates.data(), block.of_value.data());
      for (std::size_t j = 0; j < count; ++j) {
        if (!std::isfinite(bounds[j])) bounds[j] = estimates[j];
      }
      estimated_ = true;
    }
  });
  estimated_ = on_any_rank(estimated_);
  return on_all_ranks(finite);
}

void CellSpeeds::persist(const Archive& archive) {
  range_.persist(archive);
  archive.keep("times", times_);
  if (need_values()) values_.persist(archive.part("values"));
  bound_.set_values(values_.box()[0]);
  if (archive.is_loading()) update(range_.box(), false);
  bool estimated = estimated_;
  archive.keep("estimated", estimated);
  estimated_ = estimated;
}

void CellSpeeds::persist_doubts(const Archive& archive) {
  bool estimated = estimated_;
  archive.keep("estimated", estimated);
  if (estimated) estimated_ = true;
}

}  // namespace hjsolve::p1
