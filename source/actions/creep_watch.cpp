#include "hjsolve/actions/creep_watch.h"

#include <fmt/core.h>

#include "hjsolve/base/extent.h"

namespace hjsolve {
namespace {

// The first mark is at this many steps for each node across the domain. The fastest front has then
// crossed it once or twice.
constexpr double steps_per_node = 4;
// A front that moves would change u by more than this many cells' worth while the time doubles.
constexpr double most_cells = 3;
// A rise that is less than this share of the one before it is converging fast enough to be real.
constexpr double least_ratio = 0.25;
// Creep matters once it is this share of the value, and of one cell's worth.
constexpr double notable_share = 0.05;

}  // namespace

CreepWatch::CreepWatch(const Field& u, double resolution)
    : per_cell_(extent(u).width() / resolution), next_mark_(steps_per_node * resolution) {}

void CreepWatch::observe(const Field& u, double time) {
  if (++steps_ < next_mark_) return;
  next_mark_ *= 2;
  marks_ = {marks_[1], marks_[2], Mark{time, extent(u).lower}};
  const double before = marks_[1].least - marks_[0].least;
  const double rise = marks_[2].least - marks_[1].least;
  if (rise > most_cells * per_cell_) {
    start_ = {};
  } else if (std::isnan(start_.time) && rise > 0 && rise >= least_ratio * before) {
    start_ = marks_[before <= most_cells * per_cell_ ? 0 : 1];
  }
}

bool CreepWatch::has_crept() const {
  return marks_[2].least - start_.least >
         notable_share * std::max(std::abs(marks_[2].least), per_cell_);
}

void CreepWatch::report(Report& report) const {
  if (!has_crept()) return;
  report.warnings.add(
      "creep", fmt::format("the least value of u creeps, from {:.4g} at t = {:.3g} to {:.4g} at t "
                           "= {:.3g}. That is the pace of numerical viscosity, so the value has "
                           "not settled and may be too high. Refine the mesh and compare.",
                           start_.least, start_.time, marks_[2].least, marks_[2].time));
}

void CreepWatch::persist(const Archive& archive) {
  archive.keep("state", steps_, next_mark_, start_.time, start_.least);
  for (std::size_t k = 0; k < marks_.size(); ++k)
    archive.keep(std::to_string(k), marks_[k].time, marks_[k].least);
}

}  // namespace hjsolve
