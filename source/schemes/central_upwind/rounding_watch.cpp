#include "hjsolve/schemes/central_upwind/rounding_watch.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/round_to_floats.h"

namespace hjsolve::central_upwind {
namespace {

constexpr std::size_t compared_nodes = 100;
// A flux that jumps at a tie between slopes may jump the other way in the other precision. That is
// no rounding error, so this share of the gaps is left out.
constexpr double share_of_ties = 0.02;
// The rates are compared at the start, after one step, when flat data have begun to move, and then
// after each so many.
constexpr std::size_t steps_per_comparison = 64;
// A few units in the last place of a float.
constexpr double last_digits = 4 * std::numeric_limits<float>::epsilon();
// Rounding shows once it may reach this share of the range of u, which is below the error of any
// grid that a kink lies on.
constexpr double visible_share = 1e-4;
// With a range of u between these, its differences and their squares are normal floats.
constexpr Interval ranges_that_fit{1e-9, 1e15};

}  // namespace

RoundingWatch::RoundingWatch(const Stencil& stencil, int radius, double end_time)
    : stencil_(stencil), radius_(radius), end_time_(end_time) {
  for (const std::size_t number : stencil.grid().whole().sample(compared_nodes)) {
    if (const auto node = stencil.grid().find(number)) nodes_.push_back(*node);
  }
}

void RoundingWatch::compile(const std::vector<formula::Expr>& outputs) {
  exact_ = std::make_unique<StencilProgram>(stencil_, radius_, std::vector{outputs.front()}, 0);
}

std::pair<double, double> RoundingWatch::compare(const StencilProgram& single, const Field& u,
                                                 const float* rounded) const {
  static const std::array<Block, ProblemSlots::hessian_entries> zeros{};
  std::array<double, 4> values{};
  const std::array outputs{values.data(), &values[1], &values[2], &values[3]};
  std::vector<double> gaps;
  double largest = 0;
  for (const std::size_t node : nodes_) {
    single.evaluate(rounded, node, 1, outputs.data(), zeros[0].data(), zeros.data());
    const double rate = values[0];
    const double explained = last_digits * size_ * values[1];
    exact_->evaluate(u.data(), node, 1, outputs.data(), zeros[0].data(), zeros.data());
    gaps.push_back(std::fmax(0, std::abs(rate - values[0]) - explained));
    largest = std::fmax(largest, std::abs(values[0]));
  }
  gaps = gather_on_all(gaps);
  std::sort(gaps.rbegin(), gaps.rend());
  return {gaps[static_cast<std::size_t>(share_of_ties * static_cast<double>(gaps.size()))],
          max_over_ranks(largest)};
}

bool RoundingWatch::accepts(const StencilProgram& single, const formula::Program::Scalars& scalars,
                            const Field& u, std::vector<float>& rounded) {
  const double time = scalars[variable::time];
  drift_ += gap_ * std::max(0.0, time - std::exchange(time_, time));
  const std::size_t step = steps_++;
  if (step > 1 && step % steps_per_comparison != 0) return true;
  const Interval values = extent(u);
  const double range = values.width();
  size_ = std::max({size_, -values.lower, values.upper});
  if (range > 0 && !ranges_that_fit.contains({range, range})) {
    verdict_ = Verdict::OutOfRange;
    return false;
  }
  exact_->prepare_once(scalars);
  round_to_floats(u.data(), u.size(), rounded.data());
  const auto [gap, largest_rate] = compare(single, u, rounded.data());
  gap_ = gap + last_digits * largest_rate;
  scale_ = std::max({scale_, range, largest_rate * end_time_});
  if (scale_ > 0 && error_until_end() > visible_share * scale_) verdict_ = Verdict::Shows;
  return !has_given_up();
}

double RoundingWatch::error_until_end() const { return gap_ * end_time_ + last_digits * size_; }

void RoundingWatch::note_overflow(double time) {
  verdict_ = Verdict::OutOfRange;
  time_ = time;
}

void RoundingWatch::report(Report& report) const {
  report.figures["rounding_error"] =
      verdict_ != Verdict::Sound && time_ == 0 ? 0 : drift_ + last_digits * size_;
  if (verdict_ == Verdict::OutOfRange) {
    report.notes.push_back(
        fmt::format("From t = {:.3g} on the precision was double, since the values were too large "
                    "or too small for single precision.",
                    time_));
  } else if (verdict_ == Verdict::Shows) {
    report.warnings.add(
        "single-precision",
        fmt::format("rounding would have changed u by up to {:.2g}, so from t = {:.3g} on the "
                    "precision was double. Remove Scheme/Precision, or shift u and write H so that "
                    "no large numbers cancel.",
                    error_until_end(), time_));
  }
}

void RoundingWatch::persist(const Archive& archive) {
  auto verdict = static_cast<int>(verdict_);
  archive.keep("rounding", verdict, steps_, time_, gap_, drift_, size_, scale_);
  verdict_ = static_cast<Verdict>(std::clamp(verdict, 0, static_cast<int>(Verdict::Shows)));
}

}  // namespace hjsolve::central_upwind
