#include "hjsolve/run/estimate/slow_layer.h"

#include <algorithm>

#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/substitute.h"
#include "hjsolve/problem/at_point.h"
#include "hjsolve/problem/far_value.h"
#include "hjsolve/problem/formula_range.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {
namespace {

using formula::Expr;

// A smooth slowness stays below this many times its greatest value at the nodes.
constexpr double unseen_slowness = 2;
// Above this many times that value, the speed passes through 0. A front comes to rest there, as the
// run's does.
constexpr double resting_slowness = 1e6;
// Halvings of a cell, or of a range of slopes, down to rounding.
constexpr int layer_halvings = 50;

// |H(x, 0)|, or 1 for a moving front, over the greatest change of H with a unit slope along an
// axis. For c |p| - f that is the slowness f / c.
Expr slowness_of(const Formula& hamiltonian, bool is_steady) {
  const Expr h = hamiltonian.expression();
  const auto at = [&](int axis, double slope) {
    formula::Replacements values{{h.graph->variable(variable::time).id, h.number(0)}};
    for (int k = 0; k < max_dimension; ++k)
      values.emplace(h.graph->variable(variable::gradient + k).id, h.number(k == axis ? slope : 0));
    return formula::substitute({h}, values).front();
  };
  const Expr rest = at(0, 0);
  Expr speed = h.number(0);
  for (int axis = 0; axis < hamiltonian.dimension(); ++axis) {
    for (const double slope : {-1.0, 1.0}) speed = max(speed, abs(at(axis, slope) - rest));
  }
  return (is_steady ? abs(rest) : h.number(1)) / speed;
}

class LayerSearch {
 public:
  LayerSearch(const Session& run, const NodalSpace& space, Expr slowness)
      : run_(run),
        space_(space),
        is_steady_(run.time() == 0),
        slowness_(run.problem().hamiltonian.with(slowness, "the slowness")),
        program_({slowness}, {}, 0),
        hamiltonian_({run.problem().hamiltonian.expression()}, {}, 0) {
    program_.prepare({}, uniforms_);
  }

  [[nodiscard]] std::optional<SlowLayer> find(const Box& box) const {
    // Most media are ruled out without a look at the nodes.
    const double bound = FormulaRange(slowness_.expression()).over(box, 0).upper;
    if (on_all_ranks(bound <= unseen_slowness * at(space_.position(0)))) return std::nullopt;
    const double seen = greatest_seen();
    const double limit = unseen_slowness * seen;
    const std::optional<FarValue> far = find_above(limit, box);
    if (!far || (!is_steady_ && far->value > resting_slowness * seen)) return std::nullopt;

    const Position spacing = space_.spacing(far->position);
    SlowLayer layer{far->position, infinity};
    int across = 0;
    for (int k = 0; k < space_.dimension(); ++k) {
      const double width = half_width(*far, k, spacing[k]) + half_width(*far, k, -spacing[k]);
      if (width < layer.width) std::tie(layer.width, across) = std::pair(width, k);
    }
    if (!goes_on(far->position, across, spacing, limit, box)) return std::nullopt;
    Position beside = far->position;
    beside[across] +=
        spacing[across] * (beside[across] < box[across].upper - spacing[across] ? 1 : -1);
    layer.delay = layer.width * (slope_at(far->position, across) - slope_at(beside, across));
    return layer.delay > 0 ? std::optional(layer) : std::nullopt;
  }

 private:
  [[nodiscard]] double at(const Position& x) const { return at_point(program_, 1, x, 0).front(); }

  // The greatest finite slowness at the nodes, and in the cells if the scheme may read it there.
  [[nodiscard]] double greatest_seen() const {
    const View view = space_.view();
    double greatest = 0;
    NodalSpace::Blocks positions;
    const auto take = [&](std::size_t count) {
      formula::Program::Inputs inputs{};
      for (int k = 0; k < space_.dimension(); ++k)
        inputs[variable::position + k] = positions[k].data();
      Block values;
      double* const output = values.data();
      program_.evaluate(uniforms_, 0, count, inputs, &output);
      for (std::size_t i = 0; i < count; ++i) {
        if (values[i] < infinity) greatest = std::max(greatest, values[i]);
      }
    };
    const GridView* const grid = std::get_if<GridView>(&view);
    const bool has_fields = !slowness_.expression().graph->tables().empty();
    for (std::size_t first = 0; first < run_.u().owned(); first += block_size) {
      const std::size_t count = std::min(block_size, run_.u().owned() - first);
      space_.write_positions(first, count, positions);
      take(count);
      if (grid == nullptr || !has_fields) continue;
      for (int k = 0; k < space_.dimension(); ++k) {
        for (std::size_t i = 0; i < count; ++i) positions[k][i] += grid->box[k].spacing() / 2;
      }
      take(count);
    }
    const MeshView* const mesh = std::get_if<MeshView>(&view);
    const std::size_t cells = mesh != nullptr ? mesh->mesh.cells.size() : 0;
    for (std::size_t c = 0; c < cells; ++c) {
      const Point centroid = mesh->mesh.centroid(c);
      for (int k = 0; k < space_.dimension(); ++k) positions[k][c % block_size] = centroid[k];
      if ((c + 1) % block_size == 0 || c + 1 == cells) take(c % block_size + 1);
    }
    return max_over_ranks(greatest);
  }

  // A point counts if a front comes to it, and it is not in a wall.
  [[nodiscard]] std::optional<FarValue> find_above(double limit, const Box& box) const {
    const formula::Program initial({run_.problem().initial_value.expression()}, {}, 0);
    return find_value_below(slowness_, -1, -limit, box, [&](const Position& x) {
      const double u = run_.values_at({x}).front().value_or(infinity);
      return std::isfinite(u) && at(x) < infinity &&
             (is_steady_ || u * at_point(initial, 1, x, 0).front() < 0);
    });
  }

  // How far from the point, up to `reach`, the slowness has fallen to half.
  [[nodiscard]] double half_width(const FarValue& far, int axis, double reach) const {
    const auto is_within = [&](double distance) {
      Position x = far.position;
      x[axis] += distance;
      return at(x) > far.value / 2;
    };
    double inside = 0;
    double outside = std::ldexp(reach, -layer_halvings);
    for (; std::abs(outside) < std::abs(reach) && is_within(outside); outside *= 2)
      inside = outside;
    for (int k = 0; k < layer_halvings; ++k) {
      const double middle = (inside + outside) / 2;
      (is_within(middle) ? inside : outside) = middle;
    }
    return std::abs(outside);
  }

  // Whether the layer is there too some cells further along each other axis. A front goes round a
  // small spot.
  [[nodiscard]] bool goes_on(const Position& x, int across, const Position& spacing, double limit,
                             const Box& box) const {
    for (int along = 0; along < space_.cell_dimension(); ++along) {
      if (along == across) continue;
      const auto is_on_side = [&](double side) {
        Box part = box;
        for (int k = 0; k < space_.dimension(); ++k) {
          const double centre = x[k] + (k == along ? 2 * side * spacing[k] : 0);
          const double half = (k == along ? 0.5 : 3) * spacing[k];
          part[k] = {std::max(centre - half, box[k].lower), std::min(centre + half, box[k].upper)};
        }
        return part[along].width() > 0 && find_above(limit, part).has_value();
      };
      if (!is_on_side(1) && !is_on_side(-1)) return false;
    }
    return true;
  }

  // The least size of a slope along the axis at which H is 0; for a moving front, the slowness.
  [[nodiscard]] double slope_at(const Position& x, int axis) const {
    if (!is_steady_) return at(x);
    std::vector<double> gradient(space_.dimension());
    const auto h = [&](double slope) {
      gradient[axis] = slope;
      return at_point(hamiltonian_, 1, x, 0, gradient, variable::gradient).front();
    };
    const double rest = h(0);
    const auto is_past = [&](double slope) {
      return h(slope) * rest <= 0 || h(-slope) * rest <= 0;
    };
    // The search is in the exponent.
    Interval exponent{-layer_halvings, layer_halvings};
    if (!is_past(at(x) * std::exp2(exponent.upper))) return NAN;
    for (int k = 0; k < layer_halvings; ++k) {
      const double middle = (exponent.lower + exponent.upper) / 2;
      (is_past(at(x) * std::exp2(middle)) ? exponent.upper : exponent.lower) = middle;
    }
    return at(x) * std::exp2(exponent.upper);
  }

  const Session& run_;
  const NodalSpace& space_;
  bool is_steady_;
  Formula slowness_;
  formula::Program program_;
  formula::Program::Uniforms uniforms_;
  formula::Program hamiltonian_;
};

}  // namespace

std::optional<SlowLayer> find_slow_layer(const Session& run, const Box& box) {
  const Problem& problem = run.problem();
  const NodalSpace* const space = run.space().nodal();
  const Formula& h = problem.hamiltonian;
  // The bounds of a sampled optimum are too wide to lead a search.
  if (space == nullptr || !problem.is_plain() || !h.depends_on_position() || h.depends_on_time() ||
      problem.discount > 0 || (problem.control && !problem.control->sampled_sets().empty()))
    return std::nullopt;
  return LayerSearch(run, *space, slowness_of(h, run.time() == 0)).find(box);
}

}  // namespace hjsolve
