#include "hjsolve/spaces/grid/links.h"

#include <algorithm>
#include <atomic>
#include <unordered_map>

#include "hjsolve/base/parallel.h"
#include "hjsolve/spaces/grid/grid_data.h"
#include "hjsolve/spaces/grid/interpolation.h"
#include "hjsolve/spaces/grid/sub_nodes.h"

namespace hjsolve {
namespace {

using Places = SubNodes::Places;

// The nodes along each side of a thread's tile, by the dimension: about a thousand in all.
constexpr std::array<std::size_t, max_dimension> link_tile_sides{1024, 32, 10, 6, 4, 3};

// Finds the closed links of the nodes in one tile. Its places count along the whole axes.
class LinkTile {
 public:
  LinkTile(const Grid& grid, const Barrier& barrier, const Places& first, ClosedLinks* links)
      : grid_(grid), sub_nodes_(grid, barrier), first_(first), links_(links) {}

  // Halves the range of nodes until the barrier misses it or fills it. Lower halves come first.
  void search(const Places& lower, const Places& upper, bool is_filled = false) {
    if (!is_filled && sub_nodes_.is_clear(lower, upper, 1)) return;
    int longest = 0;
    for (int k = 1; k < grid_.dimension(); ++k) {
      if (upper[k] - lower[k] > upper[longest] - lower[longest]) longest = k;
    }
    is_filled = is_filled || sub_nodes_.is_filled(lower, upper);
    if (lower[longest] == upper[longest]) {
      links_[number(lower)] = is_filled ? all_links() | walled_in : links_of(lower);
      return;
    }
    Places middle = upper;
    Places after = lower;
    middle[longest] = (lower[longest] + upper[longest]) / 2;
    after[longest] = middle[longest] + 1;
    search(lower, middle, is_filled);
    search(after, upper, is_filled);
  }

 private:
  [[nodiscard]] ClosedLinks all_links() const { return (1U << 2 * grid_.dimension()) - 1; }

  [[nodiscard]] std::size_t number(const Places& node) const {
    std::size_t result = 0;
    for (int k = 0; k < grid_.dimension(); ++k)
      result += (node[k] - grid_[k].first) * grid_.stride(k);
    return result;
  }

  SubNodes::Members members(Places node) {
    std::size_t key = 0;
    for (int k = 0; k < grid_.dimension(); ++k) {
      if (node[k] == grid_[k].all_nodes()) node[k] = 0;
      key = key * grid_[k].all_nodes() + node[k];
    }
    const auto [entry, is_new] = members_.try_emplace(key);
    if (is_new) entry->second = sub_nodes_.members(node);
    return entry->second;
  }

  bool is_open_above(const Places& node, int axis) {
    Places next = node;
    ++next[axis];
    return sub_nodes_.are_linked(node, axis, members(node), members(next));
  }

  ClosedLinks links_of(const Places& node) {
    const SubNodes::Members own = members(node);
    if (own.orthants == 0) return all_links() | (own.is_tied ? pinched : walled_in);
    ClosedLinks closed = 0;
    for (int k = 0; k < grid_.dimension(); ++k) {
      const Axis& axis = grid_[k];
      if (node[k] < axis.cells && !is_open_above(node, k)) closed |= link_bit(k, true);
      if (node[k] == 0 && !axis.periodic) continue;
      Places below = node;
      below[k] = (node[k] > 0 ? node[k] : axis.cells) - 1;
      const bool is_closed = node[k] > first_[k] ? (links_[number(below)] & link_bit(k, true)) != 0
                                                 : !is_open_above(below, k);
      if (is_closed) closed |= link_bit(k, false);
    }
    return closed;
  }

  const Grid& grid_;
  SubNodes sub_nodes_;
  Places first_;
  ClosedLinks* links_;
  std::unordered_map<std::size_t, SubNodes::Members> members_;
};

// Data on the grid's own nodes are linear along each link, so its two ends decide, and nothing need
// be searched. Empty if a value is so near the level that the sub-nodes may differ from their node.
std::vector<ClosedLinks> links_of_threshold(const Grid& grid, const Barrier::Threshold& threshold) {
  const formula::Table& table = *threshold.table;
  // A sub-node is some 1e-6 cells from its node.
  const double least_clearance = 1e-4 * table.range.width();
  const ClosedLinks all_links = (1U << 2 * grid.dimension()) - 1;
  std::vector<ClosedLinks> links(grid.nodes());
  std::atomic<bool> is_decided = true;
  const std::size_t row = grid[0].nodes();
  std::vector<double> along_row(row);
  for (std::size_t i = 0; i < row; ++i) along_row[i] = grid[0].coordinate(i);
  for_chunks(grid.nodes(), row, [&](std::size_t begin, std::size_t /*end*/) {
    Point x = to_point(grid.position(begin));
    for (std::size_t i = 0; i < row; ++i) {
      x[0] = along_row[i];
      const double value = table.on_lattice != nullptr ? table.on_lattice[begin + i] : table.at(x);
      const double depth = threshold.sign * (value - threshold.level);
      if (depth > 0) links[begin + i] = all_links | walled_in;
      if (!(std::abs(depth) > least_clearance)) is_decided = false;
    }
  });
  if (!is_decided) return {};
  for (int k = 0; k < grid.dimension(); ++k) {
    const std::size_t stride = grid.stride(k);
    const std::size_t span = grid.stride(k + 1);
    for (std::size_t first = 0; first < grid.nodes(); first += span) {
      for (std::size_t i = 0; i < (grid[k].periodic ? span : span - stride); ++i) {
        ClosedLinks& lower = links[first + i];
        ClosedLinks& upper = links[first + (i + stride < span ? i + stride : i + stride - span)];
        if (((lower | upper) & walled_in) == 0) continue;
        lower |= link_bit(k, true);
        upper |= link_bit(k, false);
      }
    }
  }
  return links;
}

// The corners in sight of the cell whose lowest corner is `cell`. x lies in that cell.
std::vector<WeightedCorner> seen_in_cell(const Grid& grid, SubNodes& sub_nodes, const Places& cell,
                                         const Position& x) {
  std::vector<WeightedCorner> seen;
  const unsigned corners = 1U << grid.dimension();
  for (unsigned corner = 0; corner < corners; ++corner) {
    Places node = cell;
    WeightedCorner found{0, 1};
    for (int k = 0; k < grid.dimension(); ++k) {
      node[k] += corner >> k & 1U;
      found.weight *=
          std::max(0.0, 1 - std::abs(x[k] - grid[k].coordinate(node[k])) / grid[k].spacing());
      node[k] %= grid[k].all_nodes();
      found.node += node[k] * grid.stride(k);
    }
    const SubNodes::Orthant inward = corners - 1 - corner;
    if (sub_nodes.members(node).has(inward) && sub_nodes.sees(x, node, inward))
      seen.push_back(found);
  }
  return seen;
}

}  // namespace

std::vector<ClosedLinks> closed_links(const Grid& grid, const Barrier& barrier) {
  std::vector<ClosedLinks> links;
  if (const auto threshold = barrier.as_threshold();
      threshold && has_lattice(grid, *threshold->table))
    links = links_of_threshold(grid, *threshold);
  if (!links.empty()) return links;
  links.resize(grid.nodes());
  const std::size_t side = link_tile_sides[grid.dimension() - 1];
  const auto tiles_along = [&](int k) { return (grid[k].nodes() + side - 1) / side; };
  std::size_t tiles = 1;
  for (int k = 0; k < grid.dimension(); ++k) tiles *= tiles_along(k);
  // Work is shared out by its size, so a tile is handed over as a thousand items.
  constexpr std::size_t items = 1024;
  for_chunks(tiles * items, items, [&](std::size_t begin, std::size_t /*end*/) {
    Places lower{};
    Places upper{};
    std::size_t tile = begin / items;
    for (int k = 0; k < grid.dimension(); tile /= tiles_along(k++)) {
      lower[k] = grid[k].first + tile % tiles_along(k) * side;
      upper[k] = std::min(lower[k] + side, grid[k].first + grid[k].nodes()) - 1;
    }
    LinkTile(grid, barrier, lower, links.data()).search(lower, upper);
  });
  return links;
}

Position within_box(const Grid& grid, Position x) {
  for (int k = 0; k < grid.dimension(); ++k) {
    const Axis& axis = grid[k];
    if (axis.periodic) x[k] -= axis.length() * std::floor((x[k] - axis.lower) / axis.length());
    x[k] = std::clamp(x[k], axis.lower, axis.upper);
  }
  return x;
}

// A position on a face lies in several cells, and takes the one in which it sees most.
std::vector<WeightedCorner> weighted_corners_in_sight(const Grid& grid, const Barrier& barrier,
                                                      const Position& x) {
  const Position inside = within_box(grid, x);
  if (barrier.holds(inside)) return {};
  SubNodes sub_nodes(grid, barrier);
  std::vector<WeightedCorner> best;
  double best_weight = -1;
  for (unsigned below = 0; below < 1U << grid.dimension(); ++below) {
    Places cell{};
    Position y = inside;
    bool exists = true;
    for (int k = 0; k < grid.dimension() && exists; ++k) {
      const Axis& axis = grid[k];
      const Bracket bracket(axis, y[k]);
      cell[k] = bracket.nodes[0];
      if ((below >> k & 1U) != 0) {
        exists = bracket.share == 0 && (cell[k] > 0 || axis.periodic);
        cell[k] = (cell[k] > 0 ? cell[k] : axis.cells) - 1;
        y[k] = axis.coordinate(cell[k] + 1);
      } else {
        exists = cell[k] < axis.cells;
        if (bracket.share == 0) y[k] = axis.coordinate(cell[k]);
      }
    }
    if (!exists) continue;
    std::vector<WeightedCorner> seen = seen_in_cell(grid, sub_nodes, cell, y);
    double weight = 0;
    for (const WeightedCorner& corner : seen) weight += corner.weight;
    if (seen.empty() || weight <= best_weight) continue;
    best_weight = weight;
    best = std::move(seen);
  }
  return best;
}

std::vector<std::size_t> corners_in_sight(const Grid& grid, const Barrier& barrier,
                                          const Position& x) {
  std::vector<std::size_t> nodes;
  for (const WeightedCorner& corner : weighted_corners_in_sight(grid, barrier, x))
    nodes.push_back(corner.node);
  return nodes;
}

}  // namespace hjsolve
