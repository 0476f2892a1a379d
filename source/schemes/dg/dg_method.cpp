#include "hjsolve/schemes/dg/dg_method.h"

#include <fmt/core.h>

#include "hjsolve/base/extent.h"
#include "hjsolve/problem/boundary_layer.h"
#include "hjsolve/schemes/conservation_law/flux_jumps.h"
#include "hjsolve/spaces/line/line_averages.h"

namespace hjsolve::dg {
namespace {

// The average of a cell may lie this share of the range of u beyond all values at the faces. That
// of a sine does so only with fewer than 7 cells to a period.
constexpr double lost_share = 0.05;

}  // namespace

DgMethod::DgMethod(const LinearSpace& space, Field& u, const Problem& posed,
                   const TimeSettings& time, const Options& options)
    : LineMethod(space, posed, time), linear_(space), recovery_(options.recovery) {
  const Line& line = space.line();
  choices.emplace_back("recovery", options.recovery_name);
  std::vector<double> at_faces = space.sample_faces(problem.initial_value, warnings);
  for (const int side : {0, 1}) {
    if (ends_[side].value == nullptr) continue;
    (side == 0 ? at_faces.front() : at_faces.back()) =
        Sampler(*ends_[side].value, {{line.end(side)}}).at(0).front();
  }
  u = space.interpolate(at_faces);
  warn_of_lost_values(u);

  const Field slopes = conserved(u);
  slope_stepper_ = start_law(slopes, space.widths, slope_ends(ends_), options.of_law);
  auto recovering = std::make_unique<Recovering>(line, ends_, space, problem.hamiltonian, *scheme_,
                                                 *slope_stepper_, recovery_);
  recovering_ = recovering.get();
  stepper = std::move(recovering);
  watch_inflow(u, slopes);
  note_sampled_controls();
  if (steep_.emplace(problem.hamiltonian, line, slopes).jumps_at_start()) go_upwind(0);
}

void DgMethod::review_step(const Field& w, double time) {
  for (const int side : {0, 1}) {
    if (jump_time_ == infinity && ends_[side].value != nullptr &&
        steep_.value().overrules(side, scheme_->prescribed_flux(side), w, time))
      go_upwind(time);
  }
}

void DgMethod::go_upwind(double time) {
  if (scheme_->uses_interfaces()) return;
  jump_time_ = time;
  if (is_lagged()) return;
  scheme_->use_interfaces(
      conservation_law::flux_positions(problem.hamiltonian, space_.line(), warnings));
}

void DgMethod::persist(const Archive& archive, Field& u) {
  archive.keep("jump_time", jump_time_);
  if (jump_time_ < infinity) go_upwind(jump_time_);
  LineMethod::persist(archive, u);
  archive.keep("anchor", u[linear_.anchor()]);
}

// A well or a peak that no face sees would spread, so its error does not stay where it is.
void DgMethod::warn_of_lost_values(const Field& u) {
  const Line& line = space_.line();
  const std::vector<double> averages = line_averages(problem.initial_value, line, 0);
  Interval kept{infinity, -infinity};
  for (std::size_t j = 0; j < line.cells(); ++j) {
    const double rise = std::abs(u[LinearSpace::slope(j)]) * line.widths[j] / 2;
    const double mean = u[LinearSpace::mean(j)];
    kept = {std::min(kept.lower, mean - rise), std::max(kept.upper, mean + rise)};
  }
  const double slack = lost_share * kept.width() + 1e-9 * magnitude({kept});
  for (std::size_t j = 0; j < line.cells(); ++j) {
    // Next to a Dirichlet end it is the prescribed value that has replaced the data.
    if ((j == 0 && ends_[0].value != nullptr) ||
        (j + 1 == line.cells() && ends_[1].value != nullptr))
      continue;
    if (averages[j] >= kept.lower - slack && averages[j] <= kept.upper + slack) continue;
    warnings.add("small-set",
                 fmt::format("the initial value has a {} near x = {:g} that is narrower than a "
                             "cell, and is lost. Refine the mesh there.",
                             averages[j] < kept.lower ? "well" : "peak", line.centre(j)));
    return;
  }
}

Field DgMethod::conserved(const Field& u) const {
  Field slopes(linear_.cells(), 0);
  linear_.copy_slopes(u, slopes);
  return slopes;
}

void DgMethod::warn_of_layers(const Field& u, Warnings& found) const {
  const Line& line = space_.line();
  if (line.cells() <= 2 * layer_depth) return;
  const Field slopes = conserved(u);
  const double inside =
      magnitude({extent(slopes.data() + layer_depth, line.cells() - 2 * layer_depth)});
  for (const int side : {0, 1}) {
    const std::size_t cell = side == 0 ? 0 : line.cells() - 1;
    const double slope = std::abs(slopes[cell]);
    if (ends_[side].value == nullptr || slope <= layer_steepness * inside ||
        slope * line.widths[cell] <= 1e-9 * std::abs(space_.value_in(u, {cell, 0})))
      continue;
    found.add("dirichlet-layer",
              layer_warning({line.end(side)}, slope, inside, "Leave that end open"));
  }
}

void DgMethod::report_last(const Field& u, Report& report) const {
  warn_of_layers(u, report.warnings);
  if (jump_time_ < infinity && is_lagged()) {
    report.warnings.add(
        "jump-dissipation",
        "u jumps, and the slope there sets the dissipation of nonstandard-implicit in all cells, "
        "so that u hardly converges. Set Time/Integrator = nonstandard-iterated, or auto.");
  } else if (jump_time_ < infinity) {
    report.notes.push_back(fmt::format(
        "u jumps, and the slope there would set the dissipation in all cells. So from t = {:.3g} "
        "on, the faces took Godunov's flux.",
        jump_time_));
  }
  if (recovery_ == Recovery::Interface) return;
  const double defect = report.figures["recovery_defect"] = recovering_->defect(u);
  report.warnings.add(
      "recovery-defect",
      fmt::format("this recovery of u keeps an error {} however fine the mesh. In this run it is "
                  "up to {:.3g} away from the recovery that converges. Set Scheme/Recovery = auto.",
                  recovery_ == Recovery::Integral ? "everywhere once a kink has met the first cell,"
                                                  : "wherever a kink has been,",
                  defect));
}

}  // namespace hjsolve::dg
