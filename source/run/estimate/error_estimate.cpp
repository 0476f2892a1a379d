#include "hjsolve/run/estimate/error_estimate.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/memory.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/run/estimate/companions.h"
#include "hjsolve/run/estimate/resolution.h"

namespace hjsolve {
namespace {

// Newton's method bounds what it leaves of the largest error. The mean is about this share of that.
constexpr double mean_over_newton_bound = 0.04;
// Arrival times are linear between the steps and between the nodes.
constexpr double best_order_of_arrivals = 2;

// What a run on a grid holds, with its companions and the copies of u that are compared.
constexpr double bytes_per_unknown = 110;

const char* const how_to_get_it = "set Output/Error estimate = on";

double figure_in(const Report& report, const std::string& name, double otherwise = 0) {
  const auto found = report.figures.find(name);
  return found == report.figures.end() ? otherwise : found->second;
}

// The same point within the first period of each periodic axis.
Position within_periods(const Space& space, Position point) {
  for (int k = 0; space.nodal() != nullptr && k < space.dimension(); ++k) {
    if (const std::optional<Interval> period = space.nodal()->period(k))
      point[k] -= period->width() * std::floor((point[k] - period->lower) / period->width());
  }
  return point;
}

class Estimator {
 public:
  Estimator(const Session& run, const Report& report, const EstimateRequest& request)
      : run_(run),
        report_(report),
        request_(request),
        insists_(request.insists || run.settings().estimate_mode() != EstimateMode::Auto ||
                 run.settings().adaptation().tolerance),
        companions_(run, insists_),
        resolution_(run, report.warnings) {
    errand_.after_step = request.after_step;
    if (run.settings().time().tolerance && run.solver().has_settled() && run.time() > 0)
      errand_.stop = run.time();
    for (std::size_t p = 0; p < request.probes.size(); ++p) {
      probes_.push_back(within_periods(run.space(), request.probes[p]));
      if (has_arrived(p)) errand_.arrivals_at.push_back(probes_.back());
    }
  }

  Estimation estimate() {
    if (const std::optional<double> share = companions_.excess())
      return {{},
              fmt::format("none, since it would add about {:.0f}% to the work. To get it, {}.",
                          100 * *share, how_to_get_it),
              resolution_.warn_of_data()};
    const Level own(run_);
    errand_.times_decay = resolution_.may_have_decayed(own.last);
    const std::optional<Series> series = companions_.run_series(own, errand_);
    if (!series) {
      return {{},
              fmt::format("the error cannot be estimated, since {}{}", companions_.failure(),
                          insists_ ? "" : fmt::format(" For other cells, {}.", how_to_get_it)),
              resolution_.warn_of_data()};
    }
    ErrorEstimate found = add_up(*series);
    Warnings warnings = resolution_.warn(*series, found);
    warnings.append(warn_of_tolerance(found));
    warnings.append(warn_of_rounding(*series));
    if (!resolution_.is_beyond(*series) && std::isfinite(found.l1))
      return {std::move(found), "", std::move(warnings)};

    return {{},
            "the error cannot be estimated, since the cells are far too large for the solution. "
            "Use smaller ones.",
            std::move(warnings)};
  }

 private:
  // A part of the error, as a field of one level.
  struct Part {
    const Level* level;
    Gap gap;
    double factor;
  };

  [[nodiscard]] bool has_arrived(std::size_t probe) const {
    return probe < request_.arrival_times.size() && std::isfinite(request_.arrival_times[probe]);
  }

  // The trial runs have met the tolerance at the end time that the run had then.
  [[nodiscard]] Warnings warn_of_tolerance(const ErrorEstimate& found) const {
    const AdaptationSettings& adaptation = run_.settings().adaptation();
    if (!(found.l1 > adaptation.tolerance.value_or(infinity)) ||
        !warn_of_shortfall(adaptation).empty())
      return {};
    return Warnings(
        "tolerance-not-met",
        fmt::format("the mean error is about {:.3g}, and Adaptation/Tolerance is {:g}. The cells "
                    "were chosen for other output times. Run without --resume.",
                    found.l1, adaptation.tolerance.value_or(0)));
  }

  [[nodiscard]] Warnings warn_of_rounding(const Series& series) const {
    const double rounding = figure_in(report_, "rounding_error");
    if (!(rounding > series.mean_error())) return {};
    return Warnings(
        "single-precision",
        fmt::format("rounding may have changed u by up to {:.2g}, which is more than the error of "
                    "the cells. For all that this grid can give, set Scheme/Precision = double.",
                    rounding));
  }

  // Where no companion goes on, u is taken to change at its last rate for the time that is left;
  // without an end, for as long again. Returns the part that is the same everywhere.
  double add_stopping(const Level& own, ErrorEstimate& found) {
    if (!run_.settings().time().tolerance) {
      const double bound = figure_in(report_, "steady_error");
      return found.of_stopping =
                 run_.horizon() != run_.time() ? mean_over_newton_bound * bound : bound;
    }
    if (!run_.solver().has_settled()) return 0;
    if (auto further = companions_.run_on(own, errand_)) {
      found.of_stopping = further->second.mean;
      parts_.push_back({further->first, std::move(further->second), 1});
      return 0;
    }
    const double end_time = run_.problem().end_time;
    const double time_left = end_time > 0 ? end_time - run_.time() : run_.time();
    return found.of_stopping =
               figure_in(report_, "steady_error", figure_in(report_, "residual") * time_left);
  }

  // The companions' clocks run as slow as the user's. The change of u so far tells what is missing.
  void add_slow_clock(const Level& own, ErrorEstimate& found) {
    const double rate = figure_in(report_, "clock_rate", 1);
    if (!(rate > 0 && rate < 1) || (!run_.method().rule.fixed && !run_.method().rule.cfl)) return;
    const Space& space = run_.space();
    Warnings repeated;
    parts_.push_back(
        {&own, own.gap_to(space.values(space.sample(run_.problem().initial_value, repeated))),
         1 / rate - 1});
    found.of_clock = parts_.back().factor * parts_.back().gap.mean;
  }

  ErrorEstimate add_up(const Series& series) {
    const Level& own = series.run();
    ErrorEstimate found;
    found.order = series.mean_order();
    found.size_of_u = std::max(-own.last.range.lower, own.last.range.upper);
    for (const Level* level : series.levels) {
      if (level != &own) found.companion_sizes.push_back(level->size);
    }
    found.of_controls = figure_in(report_, "control_error");
    // Paths in a narrow cone follow the edges, whose directions the companions share.
    const double lateness =
        std::max(0.0, figure_in(report_, "mean_lateness") - series.mean_error());
    const double uniform = series.rounding + figure_in(report_, "rounding_error") +
                           found.of_controls + lateness + add_stopping(own, found);
    add_slow_clock(own, found);
    found.l1 = uniform + series.mean_error();
    found.linf = uniform + std::max(series.mean_error(),
                                    std::min(series.largest_error(),
                                             resolution_.largest_credible_error(series)));
    for (const Part& part : parts_) {
      found.l1 += part.factor * part.gap.mean;
      found.linf += part.factor * part.gap.largest;
    }
    found.probes = at_probes(series, uniform);
    found.arrival_times = of_arrivals(series, found);
    if (run_.settings().estimate_mode() == EstimateMode::WithField)
      found.local = at_unknowns(series, uniform);
    return found;
  }

  // A probe is interpolated linearly, or not at all within a cell, which adds an error of its own.
  [[nodiscard]] std::vector<double> at_probes(const Series& series, double uniform) const {
    if (probes_.empty()) return {};
    std::vector<double> errors = series.at_points(probes_);
    const std::vector<double> close = series.run().values_at(probes_);
    const std::vector<std::optional<double>> given = run_.values_at(request_.probes);
    for (std::size_t p = 0; p < errors.size(); ++p) {
      const double value = given[p].value_or(NAN);
      errors[p] = std::min(errors[p], resolution_.largest_credible_error(series));
      errors[p] += std::isfinite(value) ? uniform + std::fmax(0, std::abs(close[p] - value)) : NAN;
    }
    for (const Part& part : parts_) {
      const std::vector<double> more = part.level->read(part.gap.local, probes_);
      for (std::size_t p = 0; p < errors.size(); ++p) errors[p] += part.factor * more[p];
    }
    return errors;
  }

  // What refinement does not show delays a front by the same share as it changes u.
  [[nodiscard]] std::vector<double> of_arrivals(const Series& series,
                                                const ErrorEstimate& found) const {
    const double scale = resolution_.scale(series);
    const double lag = (scale > 0 ? found.of_controls / scale : 0) +
                       (found.of_clock > 0 ? 1 - figure_in(report_, "clock_rate") : 0);
    std::vector<double> errors(request_.arrival_times.size(), NAN);
    for (std::size_t p = 0, arrived = 0; p < errors.size(); ++p) {
      if (!has_arrived(p)) continue;
      std::vector<double> times;
      for (const Level* level : series.levels)
        times.push_back(level == &series.run() ? request_.arrival_times[p]
                                               : level->arrival_times[arrived]);
      errors[p] = series.of_values(times, best_order_of_arrivals) + lag * request_.arrival_times[p];
      ++arrived;
    }
    return errors;
  }

  [[nodiscard]] Field at_unknowns(const Series& series, double uniform) const {
    const Space& space = run_.space();
    Field field = space.make_field();
    std::fill_n(field.data(), field.owned(), uniform);
    const auto add = [&](const Level& level, const Field& local, double factor) {
      const std::vector<double> values = level.read(local, space);
      for (std::size_t i = 0; i < values.size(); ++i) field[i] += factor * std::fmax(0, values[i]);
    };
    const Gap& gap = series.gaps[0];
    if (gap.mean > 0) add(*series.levels[1], gap.local, series.mean_error() / gap.mean);
    for (const Part& part : parts_) add(*part.level, part.gap.local, part.factor);
    space.refresh(field);
    return field;
  }

  const Session& run_;
  const Report& report_;
  const EstimateRequest& request_;
  bool insists_;
  Companions companions_;
  Resolution resolution_;
  std::vector<Position> probes_;
  Errand errand_;
  std::vector<Part> parts_;
};

}  // namespace

Estimation estimate_error(const Session& run, const Report& report,
                          const EstimateRequest& request) {
  const bool is_off = run.settings().estimate_mode() == EstimateMode::Off && !request.insists;
  if (is_off || run.settings().whole_domain() == nullptr) return {};
  if (run.moves() > 0)
    return {{}, "the error cannot be estimated: the run has moved to another space.", {}};
  const double bytes =
      static_cast<double>(run.space().numbering().total) * share_of_machine() * bytes_per_unknown;
  if (on_any_rank(bytes > memory_limit()))
    return {{}, "the error cannot be estimated, since the memory has no room for it.", {}};
  // The run's own results stand, whatever happens here.
  Estimation estimation;
  try {
    together([&] { estimation = Estimator(run, report, request).estimate(); });
  } catch (const std::exception& error) {
    return {{}, std::string("the error cannot be estimated: ") + error.what(), {}};
  }
  return estimation;
}

}  // namespace hjsolve
