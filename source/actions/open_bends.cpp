#include "hjsolve/actions/open_bends.h"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <variant>
#include "hjsolve/base/extent.h"
#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/at_point.h"
#include "hjsolve/problem/formula_range.h"
#include "hjsolve/spaces/grid/grid_boundary.h"
#include "hjsolve/spaces/simplex/groups.h"

namespace hjsolve {

namespace {

constexpr std::size_t probes_per_side = 32;
// Interpolation on a mesh spoils a second difference over this many cells by about a percent.
constexpr double cells_per_probe = 3;
// Twice that share of the range of u may be left out.
constexpr double tolerated_bend = 0.02;

}  // namespace

OpenBends::OpenBends(const Problem& problem, const NodalSpace& space)
    : problem_(problem), space_(space) {
  const View view = space.view();
  if (const auto* const grid = std::get_if<GridView>(&view)) probe_grid(grid->box);
  if (const auto* const mesh = std::get_if<MeshView>(&view)) probe_mesh(mesh->mesh);
}

void OpenBends::probe_grid(const Grid& box) {
  for (const Side side : Stencil(box, closures_of(box, problem_.boundary)).open_sides()) {
    const Grid face = box.face(side);
    Position inward(box.dimension());
    inward[side.axis] = (side.upper ? -1 : 1) * box[side.axis].spacing();
    for (const std::size_t node : face.sample(probes_per_side))
      probes_.push_back({face.position(node), inward});
  }
}

// The way inwards leads to the centroids of the cells at a vertex. The vertices are chosen by their
// numbers in the whole mesh, so that all ranks agree.
void OpenBends::probe_mesh(const SimplexMesh& mesh) {
  if (problem_.boundary.open.empty()) return;
  std::map<Index, std::pair<Point, int>> ways;
  for (const std::string& name : problem_.boundary.open) {
    for (const Group* group : find_groups(mesh, name)) {
      for (const Index vertex : group->vertices) {
        if (static_cast<std::size_t>(vertex) < mesh.nodes()) ways[vertex] = {};
      }
    }
  }
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
    for (int k = 0; k < mesh.corners(); ++k) {
      const auto found = ways.find(mesh.cells[c][k]);
      if (found == ways.end()) continue;
      auto& [sum, count] = found->second;
      sum = sum + (mesh.centroid(c) - mesh.vertices[found->first]);
      ++count;
    }
  }
  std::vector<double> flat;
  for (const auto& [vertex, way] : ways) {
    // A centroid lies about half a cell inside.
    const Point inward = (2 * cells_per_probe / way.second) * way.first;
    const Point& x = mesh.vertices[vertex];
    flat.insert(flat.end(), {static_cast<double>(mesh.node_number(vertex)), x[0], x[1], x[2],
                             inward[0], inward[1], inward[2]});
  }
  flat = gather_on_all(flat);
  std::map<double, Probe> all;
  for (std::size_t j = 0; j < flat.size(); j += 7) {
    all[flat[j]] = {{&flat[j + 1], &flat[j + 1] + mesh.axes()},
                    {&flat[j + 4], &flat[j + 4] + mesh.axes()}};
  }
  std::size_t number = 0;
  for (const auto& entry : all) {
    if (number++ % (1 + all.size() / (4 * probes_per_side)) == 0) probes_.push_back(entry.second);
  }
}

void OpenBends::observe(const Field& u, double time) {
  if (probes_.empty()) return;
  const Interval range = extent(u);
  scale_ = std::max(scale_, range.width());
  std::vector<Position> points;
  for (const auto& [x, inward] : probes_) {
    for (int depth = 0; depth < 3; ++depth) {
      points.push_back(x);
      for (std::size_t k = 0; k < x.size(); ++k) points.back()[k] += depth * inward[k];
    }
  }
  const std::vector<std::optional<double>> values = space_.values_at(u, points);
  Interval on_sides{infinity, -infinity};
  for (std::size_t j = 0; j < values.size(); j += 3)
    on_sides = hull(on_sides, {values[j].value_or(NAN), values[j].value_or(NAN)});
  // Curvature moves each level by itself, so the others do not matter to a front that stays inside.
  has_had_front_ = has_had_front_ || (range.lower < 0 && range.upper > 0);
  const bool has_inner_front = has_had_front_ && (on_sides.lower > 0 || on_sides.upper < 0);
  std::vector<formula::Expr> outputs =
      problem_.diffusion ? problem_.diffusion->values() : std::vector<formula::Expr>();
  const std::size_t entries = outputs.size();
  if (problem_.curvature && !has_inner_front) outputs.push_back(problem_.curvature->expression());
  if (outputs.empty()) return;
  const formula::Program program(outputs, {}, 0);
  // A diffusion that depends on the controls is taken at the upper ends of their sets.
  std::vector<double> controls;
  if (problem_.noisy_control) {
    for (const ControlSet& set : problem_.noisy_control->sets())
      controls.insert(controls.end(), set.names.size(), set.is_bounded() ? set.range().upper : 1);
  }
  for (std::size_t p = 0; p < probes_.size(); ++p) {
    const auto& [x, inward] = probes_[p];
    const std::vector<double> a =
        at_point(program, outputs.size(), x, time, controls, variable::control);
    const double square = std::inner_product(inward.begin(), inward.end(), inward.begin(), 0.0);
    double across = outputs.size() > entries ? a.back() : 0;
    for (std::size_t e = 0; problem_.diffusion && e < entries; ++e) {
      const Diffusion::Entry& entry = problem_.diffusion->entries()[e];
      across += (entry.row == entry.column ? 1 : 2) * a[e] * inward[entry.row] *
                inward[entry.column] / square;
    }
    const double bend = std::abs(values[3 * p].value_or(NAN) - 2 * values[3 * p + 1].value_or(NAN) +
                                 values[3 * p + 2].value_or(NAN));
    if (!std::isfinite(bend) || !(across * bend / square > fastest_)) continue;
    fastest_ = across * bend / square;
    place_ = p;
    const double cells = space_.resolution() /
                         (std::holds_alternative<MeshView>(space_.view()) ? cells_per_probe : 1);
    bend_ = bend * cells * cells;
  }
}

// Once diffusion has crossed the domain, the error has stopped growing.
void OpenBends::report(double duration, Report& report) const {
  const double error = std::min(fastest_ * duration, bend_ / 2);
  if (!(error > tolerated_bend * scale_)) return;
  report.warnings.add(
      "open-diffusion",
      fmt::format(
          "diffusion or curvature acts across the open side at {}, beyond which u is taken to be "
          "linear and is not. Near it u may be off by {:.2g}. Enlarge the domain, or make the "
          "side a wall or give it Dirichlet values.",
          describe(probes_[place_].x), error));
}

}  // namespace hjsolve
