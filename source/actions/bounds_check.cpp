#include "hjsolve/actions/bounds_check.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/formula_range.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"
#include "hjsolve/spaces/surroundings.h"

namespace hjsolve {
namespace {

// Shares of the range of u. A limited scheme overshoots a kink or a jump by well under the first,
// and no default scheme honestly reaches the second. An unlimited one can overshoot a jump by a
// part of its size, but not by all of it.
constexpr double warned_excess = 0.01;
constexpr double fatal_excess = 0.05;
constexpr double fatal_excess_if_chosen = 1;
// An excess below this share of the size of u may be rounding, gathered over many steps.
constexpr double gathered_rounding = 1e-9;

}  // namespace

BoundsCheck::BoundsCheck(const Problem& problem, const Space& space, const Field& u,
                         bool has_chosen)
    : space_(&space),
      has_chosen_(has_chosen),
      scale_(range_of(u)),
      accepted_(scale_),
      bounds_(problem, surroundings_of(space, problem.boundary), accepted_) {
  if (problem.discount > 0) scale_ = hull(scale_, {0, 0});
}

Interval BoundsCheck::range_of(const Field& u) const {
  if (space_->nodal() != nullptr) {
    Interval range{infinity, -infinity};
    std::size_t first = 0;
    const auto take_until = [&](std::size_t end) {
      if (end > first) range = hull(range, extent(u.data() + first, end - first));
      first = end + 1;
    };
    for (const std::size_t i : space_->impassable()) take_until(std::min(i, u.owned()));
    take_until(u.owned());
    return hull_over_ranks(range);
  }
  const std::vector<double> values = space_->values(u);
  return hull_over_ranks(extent(values.data(), values.size()));
}

Interval BoundsCheck::bounds(double time) {
  return is_given_up_ ? Interval{-infinity, infinity} : hull(bounds_.until(time), carried_);
}

void BoundsCheck::check(const Field& u, double time) {
  latest_ = bounds(time);
  const Interval range = range_of(u);
  if (!is_finite(range) || latest_.contains(range)) return;
  const double below = latest_.lower - range.lower;
  const double above = range.upper - latest_.upper;
  const double excess = std::max(below, above);
  if (excess <= gathered_rounding * std::max(-range.lower, range.upper)) return;
  const Interval allowed{std::clamp(range.lower, latest_.lower, latest_.upper),
                         std::clamp(range.upper, latest_.lower, latest_.upper)};
  const double share = excess / hull(allowed, scale_).width();
  if (share > worst_.share)
    worst_ = {share, below > above ? range.lower : range.upper, time, latest_};
  if (share > (has_chosen_ ? fatal_excess_if_chosen : fatal_excess))
    throw RunError((share > 1 ? "the solution blew up: " : "") + describe_excess());
}

void BoundsCheck::give_up_if_changed(const Field& u) {
  const Interval range = range_of(u);
  if (range.lower != accepted_.lower || range.upper != accepted_.upper) give_up();
}

void BoundsCheck::take_over(const BoundsCheck& earlier, const Field& u) {
  worst_ = earlier.worst_;
  is_given_up_ = earlier.is_given_up_;
  accept(u);
  carried_ = hull(earlier.carried_, accepted_);
}

std::string BoundsCheck::describe_excess() const {
  return fmt::format(
      "u reached {:.4g} at t = {:g}, but by the comparison principle the viscosity solution stays "
      "in [{:.4g}, {:.4g}]. The scheme has overshot, so the result is not that solution. {}",
      worst_.value, worst_.time, worst_.bounds.lower, worst_.bounds.upper,
      has_chosen_ ? "Set the keys of Scheme and Time/Step, CFL and Integrator to auto."
                  : "Refine the mesh or smooth the data, or take a monotone scheme: Scheme/Name = "
                    "p1, or on a box Scheme/Reconstruction = first-order.");
}

void BoundsCheck::report(Report& report) const {
  if (std::isfinite(latest_.lower)) report.figures["lower_bound"] = latest_.lower;
  if (std::isfinite(latest_.upper)) report.figures["upper_bound"] = latest_.upper;
  const double fatal = has_chosen_ ? fatal_excess_if_chosen : fatal_excess;
  if (worst_.share > warned_excess && worst_.share <= fatal)
    report.warnings.add("out-of-bounds", describe_excess());
}

void BoundsCheck::persist(const Archive& archive, const Field& u) {
  archive.keep("state", is_given_up_, latest_);
  archive.keep("excess", worst_.share, worst_.value, worst_.time, worst_.bounds);
  if (archive.is_loading()) accept(u);
}

}  // namespace hjsolve
