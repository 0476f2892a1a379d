#include "hjsolve/schemes/conservation_law/flux_jumps.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/schemes/conservation_law/flux_function.h"
#include "hjsolve/spaces/grid/cell_averages.h"

namespace hjsolve::conservation_law {
namespace {

// A flux that makes this share of all its change between two cells is a jump to the mesh. A sine
// makes less once it has 13 cells to a period.
constexpr double abrupt_share = 0.25;
// Differences below this share of the size of f, or of the length of the line, are rounding.
constexpr double jump_rounding = 1e-9;

std::vector<double> centres_of(const Line& line) {
  std::vector<double> centres(line.cells());
  for (std::size_t j = 0; j < centres.size(); ++j) centres[j] = line.centre(j);
  return centres;
}

bool holds_data(formula::Expr f) {
  const std::vector<int> ids = f.graph->reachable({f});
  return std::any_of(ids.begin(), ids.end(),
                     [&](int id) { return (*f.graph)[id].op == formula::Op::Lookup; });
}

bool changes_abruptly(const std::vector<double>& f, bool is_periodic) {
  const Interval range = extent(f.data(), f.size());
  if (!is_finite(range) || range.width() <= jump_rounding * std::max(-range.lower, range.upper))
    return false;
  double largest = is_periodic ? std::abs(f.back() - f.front()) : 0;
  for (std::size_t j = 1; j < f.size(); ++j) largest = std::max(largest, std::abs(f[j] - f[j - 1]));
  return largest > abrupt_share * range.width();
}

// Whether f is the same for all the values in two neighbouring cells, but not in all cells.
bool has_idle_stretch(const std::array<std::vector<double>, 3>& f) {
  const auto is_idle = [&](std::size_t j) { return f[0][j] == f[1][j] && f[0][j] == f[2][j]; };
  bool has_pair = false;
  for (std::size_t j = 1; j < f[0].size(); ++j)
    has_pair = has_pair || (is_idle(j - 1) && is_idle(j));
  return has_pair && (f[0] != f[1] || f[0] != f[2]);
}

// A function of x that is constant between the jumps that stand still, and changes at each of them.
Formula branch_label(const Formula& flux) {
  const formula::Expr f = flux.expression();
  formula::Expr label = f.number(0);
  double weight = 1;
  for (const int id : f.graph->reachable({f}, formula::Graph::OfHeld::None)) {
    const formula::Expr e{f.graph, id};
    if (!formula::can_jump(e.op()) || e.op() == formula::Op::Atan2 ||
        e.depends_on(~formula::variables(variable::position)))
      continue;
    // With irrational weights, two branches that switch at one place do not cancel.
    weight = std::sqrt(weight + pi) + weight;
    label = label + weight * select(equal(e, e), e, f.number(0));
  }
  return flux.with(label, flux.text());
}

std::vector<Interval> stretches_between_jumps(const CellAverages& labels, const Line& line) {
  std::vector<double> breaks = labels.breaks();
  breaks.insert(breaks.end(), {line.end(0), line.end(1)});
  for (double& x : breaks) x = std::clamp(x, line.end(0), line.end(1));
  std::sort(breaks.begin(), breaks.end());
  std::vector<Interval> found;
  double last = NAN;
  for (std::size_t k = 1; k < breaks.size(); ++k) {
    if (breaks[k] - breaks[k - 1] <= jump_rounding * (line.end(1) - line.end(0))) continue;
    const double label = labels.value_at((breaks[k - 1] + breaks[k]) / 2);
    if (label != last) found.push_back({breaks[k - 1], 0});
    found.back().upper = breaks[k];
    last = label;
  }
  return found;
}

}  // namespace

bool jumps_between_cells(const Formula& flux, const Line& line, const Interval& range,
                         double end_time) {
  if (!flux.depends_on_position()) return false;
  if (flux.may_jump_in(variable::position) || holds_data(flux.expression())) return true;
  const std::vector<double> centres = centres_of(line);
  const double size = range.width() > 0 ? range.width() : std::abs(range.lower);
  FluxFunction function(flux);
  // These shares of a span are not symmetric, so they do not all meet the zeros of a flux.
  constexpr std::array shares{0.0, 0.382, 0.854};
  for (const double of_time : shares) {
    function.set_time(of_time * end_time);
    std::array<std::vector<double>, 3> f;
    for (std::size_t k = 0; k < f.size(); ++k) {
      const double w = range.lower + shares[k] * (size > 0 ? size : 1);
      function.values(centres, std::vector(centres.size(), w), f[k]);
      if (changes_abruptly(f[k], line.periodic)) return true;
    }
    if (has_idle_stretch(f)) return true;
  }
  return false;
}

std::vector<double> flux_positions(const Formula& flux, const Line& line, Warnings& warnings) {
  std::vector<double> positions = centres_of(line);
  const CellAverages labels(branch_label(flux), Grid({line.evenly_cut()}), 0);
  const std::vector<Interval> stretches = stretches_between_jumps(labels, line);
  const auto is_lost = [&](const Interval& stretch) {
    const auto next = std::upper_bound(positions.begin(), positions.end(), stretch.lower);
    return next == positions.end() || *next >= stretch.upper;
  };
  for (const Interval& stretch : stretches) {
    const double middle = (stretch.lower + stretch.upper) / 2;
    const auto cell = std::upper_bound(line.faces.begin(), line.faces.end(), middle) - 1;
    if (is_lost(stretch)) positions[cell - line.faces.begin()] = middle;
  }
  const auto lost = std::find_if(stretches.begin(), stretches.end(), is_lost);
  if (lost != stretches.end()) {
    warnings.add("unresolved-flux",
                 fmt::format("'{}' jumps more often than there are cells, and what it is between x "
                             "= {:g} and {:g} is left out. Refine the mesh there.",
                             flux.text(), lost->lower, lost->upper));
  }
  // A jump at an end of the line counts too: it may close that end.
  const auto beyond = [&](int side) {
    if (line.periodic) return side == 0 ? positions.back() : positions.front();
    const double last = side == 0 ? positions.front() : positions.back();
    return labels.value_at(line.end(side)) == labels.value_at(last) ? last : line.end(side);
  };
  const double above = beyond(1);
  positions.insert(positions.begin(), beyond(0));
  positions.push_back(above);
  return positions;
}

}  // namespace hjsolve::conservation_law
