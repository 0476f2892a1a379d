#include "hjsolve/run/adaptation/front_band.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

// A value below this share of the range of u may be the rounding of a 0.
constexpr double signless_share = 1e-9;
constexpr double rim_sign = 2;

Interval finite_range(const Space& space, const Field& u) {
  const Field shown = space.masked(u);
  Interval range{infinity, -infinity};
  for (std::size_t i = 0; i < shown.owned(); ++i) {
    if (std::isfinite(shown[i]))
      range = {std::min(range.lower, shown[i]), std::max(range.upper, shown[i])};
  }
  return hull_over_ranks(range);
}

double zero_of(const Interval& range) {
  return range.width() > 0 ? signless_share * range.width() : 0;
}

// Whether the node is one cell from the end of the cells of that level.
bool is_on_rim(const Hierarchy& hierarchy, Index node, int level) {
  const auto [a, b] = hierarchy.parents(node);
  return hierarchy.level_of(node) == level &&
         hierarchy.is_marked(a.node(), level - 1) != hierarchy.is_marked(b.node(), level - 1);
}

// Asks for that level at the corners of each open cell whose values span a range for which `holds`.
template <typename Holds>
std::vector<std::uint8_t> levels_in_cells(const AdaptedMesh& adapted, const Field& u, int level,
                                          const Holds& holds) {
  const SimplexMesh& mesh = adapted.mesh();
  const Field shown = adapted.space().masked(u);
  Field levels = adapted.space().make_field();
  for (const Cell& cell : mesh.cells) {
    Interval range{shown[cell[0]], shown[cell[0]]};
    for (int k = 1; k < mesh.corners(); ++k)
      range = {std::min(range.lower, shown[cell[k]]), std::max(range.upper, shown[cell[k]])};
    if (!holds(range) || !is_finite(range)) continue;
    for (int k = 0; k < mesh.corners(); ++k) levels[mesh.node_of(cell[k])] = level;
  }
  return adapted.greatest_at_nodes(AdaptedMesh::gather(levels));
}

}  // namespace

bool has_zero_level(const Space& space, const Field& u) {
  const Interval range = finite_range(space, u);
  return std::min(-range.lower, range.upper) > zero_of(range);
}

// With n cells across, the viscosity of a first-order scheme spreads the errors of larger cells by
// about sqrt(n) cells. The factors keep their share of the front's error near a quarter, and the
// making of meshes about as dear as the steps. An edge here is two of the finest cells.
FrontBand::FrontBand(const Setting& setting) : levels_(setting.levels) {
  const double root = std::sqrt(setting.cells_across);
  const double against_viscosity = setting.order == 1 ? std::max(1.0, 0.2 * root - 2.5) : 2;
  guard_ = static_cast<int>(std::lround(against_viscosity)) + setting.stride / 2;
  travel_ = std::max({3, static_cast<int>(0.3 * root), setting.stride});
}

// Marks may stand only where the level before has them all around.
std::vector<Margin> FrontBand::margins(int travel) const {
  std::vector<Margin> all(levels_, {guard_ + travel, guard_});
  for (int level = levels_ - 1; level > 0; --level)
    all[level - 1] = {(all[level].ahead + 3) / 2, (all[level].behind + 3) / 2};
  return all;
}

// A small part of the set u <= 0 may lie between the nodes of a cell, if u comes nearer to 0 there
// than it varies.
Demand FrontBand::first_demand(const AdaptedMesh& mesh, const Field& u, int levels) {
  const double zero = zero_of(finite_range(mesh.space(), u));
  const auto may_hold_front = [zero](const Interval& range) {
    return range.width() > zero && range.lower - range.width() <= zero &&
           range.upper + range.width() > zero;
  };
  Demand found{levels_in_cells(mesh, u, levels, may_hold_front), margins(0)};
  found.margins.resize(levels);
  return found;
}

Demand FrontBand::demand(const AdaptedMesh& mesh, const Field& u) {
  Field is_behind = u;
  for (std::size_t i = 0; i < u.owned(); ++i) {
    const bool is_outside = u[i] > zero_;
    is_behind[i] = (is_outside ? u[i] > earlier_[i] : u[i] < earlier_[i]) ? 1 : 0;
  }
  const auto holds_front = [this](const Interval& range) {
    return range.lower <= zero_ && range.upper > zero_;
  };
  return {levels_in_cells(mesh, u, levels_, holds_front), margins(travel_),
          mesh.greatest_at_nodes(AdaptedMesh::gather(is_behind))};
}

void FrontBand::start(const AdaptedMesh& mesh, const std::vector<std::uint8_t>& is_sheltered,
                      const Field& u) {
  zero_ = zero_of(finite_range(mesh.space(), u));
  earlier_ = u;
  std::vector<double> sizes(mesh.nodes().size(), 1);
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    const Index node = mesh.nodes()[j];
    if (!is_sheltered.empty() && is_sheltered[node] != 0) sizes[j] = 0;
    if (is_on_rim(*mesh.hierarchy(), node, levels_)) sizes[j] = rim_sign;
  }
  signs_ = mesh.scatter(sizes);
  for (std::size_t i = 0; i < u.size(); ++i) signs_[i] *= u[i] > zero_ ? 1 : -1;
  for (const std::size_t i : mesh.space().impassable()) signs_[i] = 0;
}

bool FrontBand::is_due(const AdaptedMesh& /*mesh*/, const Field& u, double time) {
  const double* const values = u.data();
  const double* const signs = signs_.data();
  const double zero = zero_;
  double broken = 0;
#pragma omp simd reduction(max : broken)
  for (std::size_t i = 0; i < u.owned(); ++i) {
    const double against = values[i] > zero ? -signs[i] : signs[i];
    broken = against > broken ? against : broken;
  }
  broken = max_over_ranks(broken);
  if (broken == rim_sign) first_escape_ = std::min(first_escape_, time);
  return broken > 0;
}

void FrontBand::report(Report& report) const {
  if (first_escape_ == infinity) return;
  report.warnings.add(
      "front-left-band",
      fmt::format(
          "at t = {:g} the zero level reached the rim of the finest cells within one step, and "
          "may have crossed larger ones. Either the step is long, or u is flat there. Lower "
          "Time/Step, or set Adaptation/Focus = error.",
          first_escape_));
}

void FrontBand::persist(const Archive& archive) {
  archive.keep("state", zero_, first_escape_);
  archive.keep_field("earlier", earlier_);
  archive.keep_field("signs", signs_);
}

}  // namespace hjsolve
