#include "hjsolve/schemes/conservation_law/open_ends.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/problem/at_point.h"

namespace hjsolve::conservation_law {
namespace {

// How many values of the initial formula are compared with the guess beyond an open end.
constexpr int samples_beyond = 32;
// The guess may be off by this share of the range of u before it earns a warning, and by this share
// of its size, for the rounding of constant data.
constexpr double tolerated_beyond = 0.01;
constexpr double rounding_beyond = 1e-6;

double tolerance_beyond(const LineSpace& space, const Field& u) {
  std::vector<double> values(space.line().cells());
  for (std::size_t j = 0; j < values.size(); ++j) values[j] = space.value_in(u, {j, 0});
  const Interval range = extent(values.data(), values.size());
  return tolerated_beyond * range.width() + rounding_beyond * std::max(-range.lower, range.upper);
}

void include_in(Interval& range, double value) {
  range = {std::min(range.lower, value), std::max(range.upper, value)};
}

}  // namespace

OpenEnds::OpenEnds(const LineSpace& space, const Problem& problem, const LineEnds& ends,
                   const Field& u, const Field& w, Report& at_start)
    : line_(space.line()),
      problem_(problem),
      flux_(problem.hamiltonian),
      tolerance_(tolerance_beyond(space, u)) {
  for (const int side : {0, 1}) {
    if (ends[side].kind != LineEnd::Kind::Open) continue;
    const std::size_t cell = side == 0 ? 0 : line_.cells() - 1;
    ends_.push_back(
        {side, cell, space.value_in(u, {cell, 0}), problem.is_conservation_law ? 0 : w[cell]});
    OpenEnd& end = ends_.back();
    const double distance = problem.end_time * inward_speed(end, w);
    if (!(distance > 0)) continue;
    end.was_noted = true;
    at_start.notes.push_back(fmt::format(
        "Characteristics enter through the open end x = {:g}: u is taken to be {} beyond.",
        line_.end(side), shape()));
    end.was_warned_of = error_outside(end, distance) > tolerance_;
    if (end.was_warned_of) at_start.warnings.add("open-inflow", warning(end, ""));
  }
}

const char* OpenEnds::shape() const { return problem_.is_conservation_law ? "constant" : "linear"; }

double OpenEnds::inward_speed(const OpenEnd& end, const Field& w) {
  auto& [x, value, speed] = scratch_;
  x.assign(1, line_.end(end.side));
  value.assign(1, w[end.cell]);
  flux_.slopes(x, value, speed);
  if (!std::isfinite(speed.front())) return 0;
  return end.side == 0 ? speed.front() : -speed.front();
}

void OpenEnds::add_step(const Field& w, double time, double step) {
  if (!ends_.empty()) flux_.set_time(time);
  for (OpenEnd& end : ends_) {
    const double speed = inward_speed(end, w);
    end.shift += step * speed;
    include_in(end.shifts, end.shift);
    if (speed < 0) include_in(end.gone, w[end.cell]);
    if (!(speed > 0)) continue;
    end.times = {std::min(end.times.lower, time - step), time};
    if (end.gone.width() > 0) end.returned += step * speed;
  }
}

double OpenEnds::error_outside(const OpenEnd& end, double distance) const {
  const formula::Program outside({problem_.initial_value.expression()}, {}, 0);
  double error = 0;
  for (int k = 1; k <= samples_beyond; ++k) {
    const double x =
        line_.end(end.side) + (end.side == 0 ? -distance : distance) * k / samples_beyond;
    const double given = at_point(outside, 1, {x}, 0).front();
    // Where the formula has no value, it says nothing of what lies further out.
    if (!std::isfinite(given)) break;
    const double guess = end.value + (x - line_.centre(end.cell)) * end.slope;
    error = std::max(error, std::abs(given - guess));
  }
  return error;
}

// The values are taken to have changed evenly along the way that they went.
double OpenEnds::error_of_return(const OpenEnd& end) const {
  if (end.returned <= line_.widths[end.cell]) return 0;
  const double in_w = end.gone.width() * std::min(1.0, end.returned / end.shifts.width());
  return problem_.is_conservation_law ? in_w : in_w * end.returned / 2;
}

std::string OpenEnds::warning(const OpenEnd& end, const std::string& when) const {
  return fmt::format(
      "characteristics enter through the open end x = {:g}{}, beyond which u is taken to be {} and "
      "is not. Downstream of that end the result may be wrong. Lengthen the domain, or give the "
      "end Dirichlet values.",
      line_.end(end.side), when, shape());
}

// Inflow that gets no further than the last cell is not told apart from a speed of 0.
void OpenEnds::report(Report& report) const {
  for (const OpenEnd& end : ends_) {
    const double cell = line_.widths[end.cell];
    if (end.was_warned_of || std::max(end.shifts.upper, end.returned) <= cell) continue;
    const std::string when =
        fmt::format(" between t = {:.3g} and {:.3g}", end.times.lower, end.times.upper);
    const double outside = end.shifts.upper > cell ? error_outside(end, end.shifts.upper) : 0;
    if (std::max(outside, error_of_return(end)) > tolerance_) {
      report.warnings.add("open-inflow", warning(end, when));
    } else if (!end.was_noted) {
      report.notes.push_back(fmt::format(
          "Characteristics entered through the open end x = {:g}{}: u was taken to be {} beyond.",
          line_.end(end.side), when, shape()));
    }
  }
}

void OpenEnds::persist(const Archive& archive) {
  for (OpenEnd& end : ends_) {
    archive.keep(end.side == 0 ? "lower" : "upper", end.shift, end.shifts, end.gone, end.returned,
                 end.times);
  }
}

}  // namespace hjsolve::conservation_law
