#include "hjsolve/schemes/central_upwind/wall_nodes.h"

#include <algorithm>

#include "hjsolve/base/parallel.h"
#include "hjsolve/schemes/central_upwind/global_speeds.h"
#include "hjsolve/schemes/central_upwind/keys.h"
#include "hjsolve/spaces/grid/partition.h"
#include "hjsolve/spaces/grid/patch.h"
#include "hjsolve/spaces/grid/stencil_program.h"
#include "hjsolve/spaces/grid/sub_nodes.h"

namespace hjsolve::central_upwind {
namespace {

struct WallSlots {
  formula::SlotAllocator slots = upwind_slots.slots;
  // For each axis, 0 if it is far from the walls, and else a sum of the next three.
  int surroundings = slots.take(max_dimension);
};
constexpr WallSlots wall_slots;
constexpr double wall_is_near = 1;
constexpr double wall_is_below = 2;
constexpr double wall_is_above = 4;

// The values beyond a Dirichlet side are made from those on this many links.
constexpr int links_under_extrapolation = least_block - 1;

std::optional<Godunov> constraint_of(const Problem& problem, const Grid& grid) {
  return is_convex_or_concave(problem, grid) ? Godunov::of(problem, grid.bounds(), true)
                                             : std::nullopt;
}

}  // namespace

bool WallNodes::confines(const Problem& problem, const Grid& grid) {
  return constraint_of(problem, grid).has_value();
}

WallNodes::WallNodes(const GridSpace& space, const Stencil& stencil, const Problem& problem,
                     int radius)
    : stencil_(stencil),
      radius_(radius),
      constraint_(constraint_of(problem, space.box())),
      links_(space.links()),
      impassable_(space.impassable()),
      positions_(space.dimension()),
      surroundings_(space.dimension()) {
  const Grid& grid = stencil.grid();
  const std::vector<std::uint8_t> near = axes_near_walls();
  close_at_sides();
  // On the edge of a wall, a speed that is given on cells is their mean, of which the wall has no
  // share.
  const bool reads_free_side = problem.scheme_hamiltonian().depends_on_position();
  SubNodes sub_nodes(grid, *space.barrier());
  for (std::size_t node = 0; node < grid.nodes(); ++node) {
    if (near[node] == 0 && !reads_free_side) continue;
    if (std::binary_search(impassable_.begin(), impassable_.end(), node)) continue;
    SubNodes::Places places{};
    for (int k = 0; k < grid.dimension(); ++k) places[k] = grid[k].first + grid.place(node, k);
    const std::optional<Position> side =
        reads_free_side ? sub_nodes.free_side(places) : std::nullopt;
    if (near[node] == 0 && !side) continue;
    nodes_.push_back(node);
    const Position x = side.value_or(grid.position(node));
    for (int k = 0; k < grid.dimension(); ++k) {
      const auto is_closed = [&](bool upper) { return (links_[node] & link_bit(k, upper)) != 0; };
      positions_[k].push_back(x[k]);
      surroundings_[k].push_back(((near[node] >> k & 1U) != 0 ? wall_is_near : 0) +
                                 (is_closed(false) ? wall_is_below : 0) +
                                 (is_closed(true) ? wall_is_above : 0));
    }
  }
}

// The value beyond a side is made from the one behind the inner link.
void WallNodes::close_at_sides() {
  const Grid& grid = stencil_.grid();
  for (int k = 0; k < grid.dimension(); ++k) {
    for (const bool upper : {false, true}) {
      if (grid[k].periodic || !grid.has_side({k, upper})) continue;
      const std::size_t count = grid.nodes() / grid[k].nodes();
      for (std::size_t i = 0; i < count; ++i) {
        ClosedLinks& closed = links_[grid.from_face({k, upper}, i)];
        if ((closed & link_bit(k, !upper)) != 0) closed |= link_bit(k, upper);
      }
    }
  }
}

// For each node, one bit for each axis along which its stencil spans a closed link.
std::vector<std::uint8_t> WallNodes::axes_near_walls() const {
  const Grid& grid = stencil_.grid();
  Field closed(grid.nodes(), 0);
  std::copy(links_.begin(), links_.end(), closed.data());
  std::vector<std::uint8_t> near(grid.nodes());
  for (int k = 0; k < grid.dimension(); ++k) {
    Patch::Margins margins{};
    margins[k] = links_under_extrapolation;
    const Patch patch(grid, closed, margins);
    for_each_index(grid.nodes(), [&](std::size_t node) {
      const std::size_t place = grid[k].first + grid.place(node, k);
      const std::size_t start = patch.from_block(node);
      for (const bool upper : {false, true}) {
        const auto from_side = static_cast<int>(upper ? place : grid[k].cells - place);
        const bool reads_ghosts =
            from_side < radius_ && stencil_.closure({k, !upper}) == Closure::Dirichlet;
        const int reach = reads_ghosts ? links_under_extrapolation - from_side : radius_;
        for (int j = 0; j < reach; ++j) {
          const std::optional<std::size_t> other = patch.beside(start, k, upper ? j : -j);
          if (other && (static_cast<ClosedLinks>(patch.values()[*other]) & link_bit(k, upper)) != 0)
            near[node] |= 1U << k;
        }
      }
    });
  }
  return near;
}

SlopeBox WallNodes::closed(SlopeBox box) const {
  formula::Graph& graph = *box.front().left.graph;
  const SlopeBox plain = reconstruct(graph, stencil_.grid(), {Reconstruction::FirstOrder});
  const Expr zero = graph.constant(0);
  for (int k = 0; k < stencil_.grid().dimension(); ++k) {
    const auto on_wall = [&](bool upper) {
      if (!constraint_) return zero;
      const Expr slope = constraint_->outermost_turn(k, upper).value_or(zero);
      return select(less(abs(slope), zero.number(infinity)), slope, zero);
    };
    const Expr around = graph.variable(wall_slots.surroundings + k);
    const Expr is_above = at_most(zero.number(wall_is_above), around);
    const Expr is_below = at_most(zero.number(wall_is_below), around - wall_is_above * is_above);
    box[k] = {select(is_below, on_wall(false), select(around, plain[k].left, box[k].left)),
              select(is_above, on_wall(true), select(around, plain[k].right, box[k].right))};
  }
  return box;
}

void WallNodes::compile(const std::vector<Expr>& outputs) {
  outputs_ = outputs.size();
  program_ = std::make_unique<formula::Program>(outputs, positions_, wall_slots.slots.uniform());
}

void WallNodes::prepare(const formula::Program::Scalars& scalars) {
  program_->expect(nodes_.size());
  program_->prepare(scalars, uniforms_);
}

void WallNodes::correct(const double* u, std::size_t first, std::size_t count,
                        double* const* outputs, const double* markers) const {
  for (auto node = std::lower_bound(impassable_.begin(), impassable_.end(), first);
       node != impassable_.end() && *node < first + count; ++node) {
    for (std::size_t k = 0; k < outputs_; ++k) outputs[k][*node - first] = 0;
  }
  const auto begin = std::lower_bound(nodes_.begin(), nodes_.end(), first);
  const auto offset = static_cast<std::size_t>(begin - nodes_.begin());
  const auto size =
      static_cast<std::size_t>(std::lower_bound(begin, nodes_.end(), first + count) - begin);
  if (size == 0) return;

  formula::Program::Inputs inputs{};
  std::array<Block, 2 + 2 * max_radius * max_dimension> picked;
  Block* next = picked.data();
  const auto pick = [&](int variable, const double* row) {
    for (std::size_t j = 0; j < size; ++j) (*next)[j] = row[nodes_[offset + j] - first];
    inputs[variable] = next++->data();
  };
  pick(grid_slots.value, u + first);
  pick(grid_slots.marker, markers);
  std::array<Block, 2 * max_radius + 1> scratch;
  std::array<const double*, 2 * max_radius + 1> rows{};
  for (int k = 0; k < stencil_.grid().dimension(); ++k) {
    inputs[wall_slots.surroundings + k] = &surroundings_[k][offset];
    stencil_.gather(u, first, count, k, radius_, scratch, rows.data());
    for (int j = -radius_; j <= radius_; ++j) {
      if (j != 0) pick(neighbour(k, j), rows[max_radius + j]);
    }
  }
  const std::array results{scratch[0].data(), scratch[1].data(), scratch[2].data(),
                           scratch[3].data()};
  program_->evaluate(uniforms_, offset, size, inputs, results.data());
  for (std::size_t k = 0; k < outputs_; ++k) {
    for (std::size_t j = 0; j < size; ++j) outputs[k][nodes_[offset + j] - first] = results[k][j];
  }
}

}  // namespace hjsolve::central_upwind
