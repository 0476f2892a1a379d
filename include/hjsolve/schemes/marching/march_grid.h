// The state of fast marching at each node of a grid, and the way from a node to its neighbours.
#pragma once

#include <cmath>

#include "hjsolve/base/bits.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/schemes/marching/arrival_queue.h"
#include "hjsolve/schemes/marching/terrain.h"
#include "hjsolve/schemes/marching/tiling.h"
#include "hjsolve/schemes/travel/starts.h"

namespace hjsolve::marching {

/// Read as integers, the times of known nodes are in their order, and come before all others.
inline std::uint64_t rank_of(double time) { return bits_of_double(time); }
inline double time_of(std::uint64_t rank) { return double_of_bits(rank); }

inline bool is_known(double time) { return !std::signbit(time); }

/// `wraps` is for a grid with a periodic axis.
template <int dim, bool wraps>
class MarchGrid {
 public:
  using Vector = std::array<double, dim>;

  struct Site {
    std::array<std::uint32_t, dim> place;
    /// In the tiling.
    std::size_t index;
    /// The places side by side, as the queue holds them.
    std::uint32_t key;
  };

  /// The terrain must outlive it.
  explicit MarchGrid(const Terrain& terrain)
      : tiling(terrain.grid, bits_per_page),
        terrain_(terrain),
        states_(large_array(2 * tiling.size())) {
    resize_large(marks_, tiling.size());
    for (int k = 0, bits = 0; k < dim; ++k) {
      const Axis& axis = terrain.grid[k];
      count[k] = axis.nodes();
      h[k] = terrain.spacing[k];
      inverse_h[k] = 1 / h[k];
      period[k] = axis.periodic ? axis.cells * h[k] : infinity;
      offsets_[k] = tiling.offsets(k);
      shift_[k] = bits;
      mask_[k] = (std::uint64_t{1} << bits_of_places(axis)) - 1;
      bits += bits_of_places(axis);
    }
    tiling.for_nodes([&](std::size_t node, std::size_t index) {
      time(index) = -infinity;
      marks_[index] = terrain.marks[node];
      set_value(index, terrain.slowness[node], terrain.marks[node]);
    });
  }

  /// A node that is not known holds minus the time at which it is next looked at.
  double& time(std::size_t index) { return states_[2 * index]; }
  [[nodiscard]] const double& time(std::size_t index) const { return states_[2 * index]; }

  /// The slowness, which gives way to tau once the wave of a point has made the node known. Its
  /// sign bit tells whether the node has marks, so that those of most nodes are never loaded.
  [[nodiscard]] double value(std::size_t index) const { return std::abs(states_[2 * index + 1]); }
  void set_value(std::size_t index, double value, ClosedLinks marks) {
    states_[2 * index + 1] = marks == 0 ? std::abs(value) : -std::abs(value);
  }
  [[nodiscard]] bool has_marks(std::size_t index) const {
    return std::signbit(states_[2 * index + 1]);
  }
  [[nodiscard]] ClosedLinks marks(const Site& site) const { return marks_[site.index]; }

  [[nodiscard]] Site site_of_key(std::uint32_t key) const {
    Site site{{}, 0, key};
    for (int k = 0; k < dim; ++k) {
      site.place[k] = (k == 0 ? key : key >> shift_[k]) & mask_[k];
      site.index += offsets_[k][site.place[k]];
    }
    return site;
  }

  /// From the node's number in the grid, and back.
  [[nodiscard]] Site site_of_node(std::size_t node) const {
    std::uint32_t key = 0;
    for (int k = 0; k < dim; ++k) key |= terrain_.grid.place(node, k) << shift_[k];
    return site_of_key(key);
  }

  [[nodiscard]] std::size_t node_of(const Site& site) const {
    std::size_t node = 0;
    for (int k = dim - 1; k >= 0; --k) node = node * count[k] + site.place[k];
    return node;
  }

  /// The index one or two steps along an axis. Beyond a side it is that of the node on the side.
  [[nodiscard]] std::size_t beside(const Site& site, int k, std::ptrdiff_t steps) const {
    const std::size_t* const own = offsets_[k] + site.place[k];
    return site.index - *own + own[steps];
  }

  /// One step of 1 or -1, which must not leave the box.
  [[nodiscard]] Site step(Site site, int k, int step) const {
    site.index = beside(site, k, step);
    if (wraps && site.place[k] + step >= count[k]) step *= 1 - static_cast<int>(count[k]);
    site.place[k] += step;
    site.key += static_cast<std::uint32_t>(step) << (k == 0 ? 0 : shift_[k]);
    return site;
  }

  /// A closed link leads back to the node itself.
  [[nodiscard]] Site neighbour(const Site& site, ClosedLinks closed, int k, bool upper) const {
    return (closed & link_bit(k, upper)) != 0 ? site : step(site, k, upper ? 1 : -1);
  }

  /// Unless it is inlined early, the compiler takes it for a function without any effect.
  [[gnu::always_inline]] void fetch_around(const Site& site) const {
    __builtin_prefetch(&time(site.index));
#pragma GCC unroll 4
    for (int k = 0; k < dim; ++k) {
      __builtin_prefetch(&time(beside(site, k, -2)));
      __builtin_prefetch(&time(beside(site, k, 2)));
      // A line of the cache spans two nodes along each of the first two axes.
      if (k < 2) continue;
      __builtin_prefetch(&time(beside(site, k, -1)));
      __builtin_prefetch(&time(beside(site, k, 1)));
    }
  }

  /// Adds `earliest` to each time. The times of `arrivals` must have a value for each node.
  /// `waves` are by index, and may be empty.
  void write(double earliest, const std::vector<Index>& waves, travel::Arrivals& arrivals) const {
    tiling.for_nodes([=, times = arrivals.times.data()](std::size_t node, std::size_t index) {
      times[node] = is_known(time(index)) ? time(index) + earliest : infinity;
    });
    if (waves.empty()) return;
    arrivals.waves.resize(arrivals.times.size());
    tiling.for_nodes(
        [&](std::size_t node, std::size_t index) { arrivals.waves[node] = waves[index]; });
  }

  const Tiling tiling;
  std::array<std::uint32_t, dim> count{};
  Vector h{};
  Vector inverse_h{};
  /// Infinite along an axis that is not periodic.
  Vector period{};

 private:
  /// Of nodes with two numbers each.
  static constexpr int bits_per_page = 8;

  const Terrain& terrain_;
  std::vector<double> states_;
  std::vector<ClosedLinks> marks_;
  std::array<const std::size_t*, dim> offsets_{};
  std::array<int, dim> shift_{};
  std::array<std::uint32_t, dim> mask_{};
};

/// Returns the earliest time, from which those in the queue count.
template <int dim, bool wraps>
double queue_starts(const travel::Starts& starts, MarchGrid<dim, wraps>& grid,
                    ArrivalQueue& queue) {
  double earliest = infinity;
  for (const travel::Start& start : starts.nodes) earliest = std::min(earliest, start.time);
  for (const travel::Start& start : starts.nodes) {
    const auto site = grid.site_of_node(start.node);
    // No path is sooner than that.
    if (start.is_fixed) grid.time(site.index) = -0.0;
    if (start.time < infinity) queue.push({start.time - earliest, site.key, start.wave});
  }
  return earliest;
}

/// Empties the queue. `visit(arrival, site)` gets each node that is not known yet, and returns
/// whether it has become known. Returns how many have.
template <int dim, bool wraps, typename Visit>
std::size_t visit_arrivals(const MarchGrid<dim, wraps>& grid, ArrivalQueue& queue,
                           const travel::Watcher& watch, const Visit& visit) {
  constexpr std::size_t nodes_per_watch = 1 << 18;
  std::size_t reached = 0;
  for (Arrival arrival{}; queue.pop(arrival);) {
    grid.fetch_around(grid.site_of_key(queue.coming_node()));
    const auto site = grid.site_of_key(arrival.node);
    if (is_known(grid.time(site.index)) || !visit(arrival, site)) continue;
    if (++reached % nodes_per_watch == 0) watch(reached);
  }
  return reached;
}

/// Runs one kind of march, and collects its result.
template <typename March>
travel::Arrivals march_with(const Terrain& terrain, const travel::Starts& starts,
                            const travel::Watcher& watch,
                            const std::function<Field()>& make_times) {
  March march(terrain, starts);
  travel::Arrivals arrivals;
  arrivals.visits = march.run(watch);
  arrivals.times = make_times();
  march.write(arrivals);
  return arrivals;
}

}  // namespace hjsolve::marching
