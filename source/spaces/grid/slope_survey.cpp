#include "hjsolve/spaces/grid/slope_survey.h"

#include "hjsolve/base/ranks.h"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spaces/grid/slope_survey.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace hjsolve::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void survey_differences(const double* from, const double* to, std::size_t count, Interval& range,
                        double& total) {
  // Every instruction set uses this many partial sums, so that all round alike.
  constexpr std::size_t width = 8;
  const hn::CappedTag<double, width> d;
  auto lower = hn::Set(d, range.lower);
  auto upper = hn::Set(d, range.upper);
  std::array<double, width> sums{};
  const std::size_t whole = count - count % width;
  for (std::size_t lane = 0; lane < width; lane += hn::Lanes(d)) {
    auto sum = hn::Zero(d);
    for (std::size_t i = lane; i < whole; i += width) {
      const auto difference = hn::Sub(hn::LoadU(d, to + i), hn::LoadU(d, from + i));
      lower = hn::Min(lower, difference);
      upper = hn::Max(upper, difference);
      sum = hn::Add(sum, hn::Abs(difference));
    }
    hn::StoreU(sum, d, &sums[lane]);
  }
  range = {hn::GetLane(hn::MinOfLanes(d, lower)), hn::GetLane(hn::MaxOfLanes(d, upper))};
  total = std::accumulate(sums.begin(), sums.end(), total);
  for (std::size_t i = whole; i < count; ++i) {
    const double difference = to[i] - from[i];
    range = {std::min(range.lower, difference), std::max(range.upper, difference)};
    total += std::abs(difference);
  }
}

}  // namespace hjsolve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hjsolve {

HWY_EXPORT(survey_differences);

SlopeSurvey::SlopeSurvey(const Stencil& stencil, const std::vector<ClosedLinks>* links)
    : stencil_(stencil),
      links_(links),
      all_nodes_(static_cast<double>(stencil.grid().whole().nodes())) {}

Slopes SlopeSurvey::operator()(const Field& u, const MovingNodes& nodes) {
  const Grid& grid = stencil_.grid();
  Slopes slopes;
  std::fill_n(slopes.range.begin(), grid.dimension(), Interval{infinity, -infinity});
  if (nodes.size() < grid.nodes()) slopes.range = {};
  by_tile_.assign(nodes.tasks(), slopes);
  nodes.for_blocks([&](std::size_t tile, std::size_t first, std::size_t count) {
    std::array<Block, 2 * max_radius + 1> scratch;
    std::array<const double*, 2 * max_radius + 1> rows{};
    for (int axis = 0; axis < grid.dimension(); ++axis) {
      stencil_.gather(u.data(), first, count, axis, 1, scratch, rows.data());
      if (links_ != nullptr) {
        Block& above = scratch.back();
        for (std::size_t i = 0; i < count; ++i) {
          const bool is_closed = ((*links_)[first + i] & link_bit(axis, true)) != 0;
          above[i] = rows[is_closed ? max_radius : max_radius + 1][i];
        }
        rows[max_radius + 1] = above.data();
      }
      HWY_DYNAMIC_DISPATCH(survey_differences)
      (rows[max_radius], rows[max_radius + 1], count, by_tile_[tile].range[axis],
       by_tile_[tile].mean[axis]);
    }
  });
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    Interval& range = slopes.range[axis];
    const double spacing = grid[axis].spacing();
    for (const Slopes& part : by_tile_) {
      range = {std::min(range.lower, part.range[axis].lower / spacing),
               std::max(range.upper, part.range[axis].upper / spacing)};
      slopes.mean[axis] += part.mean[axis];
    }
  }
  slopes.range = hull_over_ranks(slopes.range);
  double* const mean = slopes.mean.data();
  combine_over_ranks({}, {mean, mean + 1, mean + 2, mean + 3, mean + 4, mean + 5});
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    Interval& range = slopes.range[axis];
    mean[axis] /= grid[axis].spacing() * all_nodes_;
    // Forward differences miss the mirror image behind the lower side.
    if (stencil_.closure({axis, false}) == Closure::Wall) {
      range = {std::min(range.lower, -range.upper), std::max(range.upper, -range.lower)};
    }
  }
  return slopes;
}

}  // namespace hjsolve
#endif
