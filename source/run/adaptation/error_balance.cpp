#include "hjsolve/run/adaptation/error_balance.h"

#include <algorithm>

#include "hjsolve/base/ranks.h"
#include "hjsolve/run/adaptation/error_indicator.h"

namespace hjsolve {
namespace {

// The indicator costs about as much as a dozen steps. It is looked at after a few, since data may
// have begun to act, and then ever less often.
constexpr std::size_t first_look = 4;
constexpr std::size_t most_steps_between_looks = 32;
// In that many explicit steps a kink moves by about ten of the finest cells, which is this many
// edges of the level before.
constexpr int moving_margin = 4;
// A mesh that is fine enough is made anew after this many steps, if that saves a quarter of it.
constexpr std::size_t steps_before_coarsening = 96;
constexpr double worthwhile_share = 0.75;
// The finest mesh is as good as reached within this factor.
constexpr double least_slack = 1.02;
constexpr int bisections = 30;

}  // namespace

double ErrorBalance::present_slack(const AdaptedMesh& mesh, const Field& u) const {
  const std::vector<double> indicator = error_indicator(mesh, u, is_travel_time_);
  const std::vector<double> levels = mesh.levels();
  double present = 0;
  double finest = 0;
  for (std::size_t j = 0; j < indicator.size(); ++j) {
    present += indicator[j];
    finest += indicator[j] * std::exp2(levels[j] - levels_);
  }
  return max_over_ranks(finest > 0 ? present / finest : 1);
}

Demand ErrorBalance::demand_for(const AdaptedMesh& mesh, const Field& u, int growth,
                                int margin) const {
  const std::vector<double> indicator = error_indicator(mesh, u, is_travel_time_);
  std::vector<double> levels = mesh.levels();
  // A node's indicator is at the threshold 2^((d + 1) t) on the level `key - t`. On level 0 its
  // share of the sum would be `weight`.
  std::vector<double> keys(indicator.size(), -infinity);
  std::vector<double> weights(indicator.size());
  Interval range{infinity, -infinity};
  double finest = 0;
  for (std::size_t j = 0; j < keys.size(); ++j) {
    if (!(indicator[j] > 0)) continue;
    keys[j] = levels[j] + std::log2(indicator[j]) / (mesh.space().cell_dimension() + 1);
    weights[j] = indicator[j] * std::exp2(levels[j]);
    finest += std::ldexp(weights[j], -levels_);
    range = {std::min(range.lower, keys[j] - levels_), std::max(range.upper, keys[j])};
  }
  const auto level_at = [&](std::size_t j, double t) {
    return levels_ - static_cast<int>(std::clamp<double>(levels_ - (keys[j] - t), 0, levels_));
  };
  for (int n = 0; n < bisections && finest > 0; ++n) {
    const double t = (range.lower + range.upper) / 2;
    double sum = 0;
    for (std::size_t j = 0; j < keys.size(); ++j)
      sum += weights[j] * static_cast<double>(1 << (levels_ - level_at(j, t)));
    (std::ldexp(sum, -levels_) <= slack_ * finest ? range.lower : range.upper) = t;
  }
  for (std::size_t j = 0; j < keys.size(); ++j)
    levels[j] =
        finest > 0 ? std::min<double>(level_at(j, range.lower), std::floor(levels[j]) + growth) : 0;

  Demand found{mesh.greatest_at_nodes(levels), std::vector<Margin>(levels_)};
  const int top =
      found.levels.empty() ? 0 : *std::max_element(found.levels.begin(), found.levels.end());
  for (int level = top - 1; level >= 0 && margin > 0; --level, margin = margin / 2 + 1)
    found.margins[level] = {margin, margin};
  return found;
}

Demand ErrorBalance::first_demand(const AdaptedMesh& mesh, const Field& u, int /*levels*/) {
  return demand_for(mesh, u, 1, 0);
}

// The bends of an interpolant on the new nodes say nothing, so growth is slow here too.
Demand ErrorBalance::demand(const AdaptedMesh& mesh, const Field& u) {
  return demand_for(mesh, u, 2, moving_margin);
}

bool ErrorBalance::is_worth_moving(double share_of_nodes) const {
  return is_too_coarse_ || share_of_nodes < worthwhile_share;
}

void ErrorBalance::start(const AdaptedMesh& /*mesh*/, const std::vector<std::uint8_t>& is_sheltered,
                         const Field& /*u*/) {
  steps_ = 0;
  next_look_ = is_sheltered.empty() ? first_look : 4 * first_look;
  next_look_ = static_cast<std::size_t>(max_over_ranks(static_cast<double>(next_look_)));
}

bool ErrorBalance::is_due(const AdaptedMesh& mesh, const Field& u, double /*time*/) {
  if (++steps_ < next_look_) return false;
  next_look_ += std::min(steps_, most_steps_between_looks);
  is_too_coarse_ = present_slack(mesh, u) > std::max(slack_, least_slack);
  if (!is_too_coarse_ && steps_ < steps_before_coarsening) return false;
  steps_ = 0;
  next_look_ = most_steps_between_looks;
  return true;
}

void ErrorBalance::persist(const Archive& archive) {
  archive.keep("state", steps_, next_look_, is_too_coarse_);
}

}  // namespace hjsolve
