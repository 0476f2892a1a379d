#include "hjsolve/schemes/marching/first_order_march.h"

#include "hjsolve/schemes/marching/arrival_queue.h"
#include "hjsolve/schemes/marching/march_grid.h"

namespace hjsolve::marching {
namespace {

template <int dim, bool wraps>
class FirstOrderMarch {
 public:
  FirstOrderMarch(const Terrain& terrain, const travel::Starts& starts)
      : grid_(terrain), waves_(starts.waves.size() > 1 ? grid_.tiling.size() : 0, -1) {
    for (int k = 0; k < dim; ++k) weights_[k] = grid_.inverse_h[k] * grid_.inverse_h[k];
    earliest_ = queue_starts(starts, grid_, queue_);
  }

  // Returns how many nodes it has reached.
  [[gnu::flatten]] std::size_t run(const travel::Watcher& watch) {
    return visit_arrivals(grid_, queue_, watch, [this](const Arrival& arrival, const Site& site) {
      grid_.time(site.index) = std::abs(arrival.time);
      if (!waves_.empty()) waves_[site.index] = arrival.wave;
      pass_on(site, arrival);
      return true;
    });
  }

  void write(travel::Arrivals& arrivals) const { grid_.write(earliest_, waves_, arrivals); }

 private:
  using Site = typename MarchGrid<dim, wraps>::Site;

  [[nodiscard]] ClosedLinks closed(const Site& site) const {
    return grid_.has_marks(site.index) ? grid_.marks(site) : 0;
  }

  // Along most axes just one neighbour is known. Which one is left to arithmetic, since a branch
  // could not be predicted.
  void pass_on(const Site& site, const Arrival& arrival) {
    const ClosedLinks marks = closed(site);
    queue_.make_room(2 * dim);
#pragma GCC unroll 4
    for (int k = 0; k < dim; ++k) {
      const bool has_below = is_known(grid_.time(grid_.beside(site, k, -1)));
      const bool has_above = is_known(grid_.time(grid_.beside(site, k, 1)));
      if (marks == 0 && has_below != has_above) {
        offer(grid_.step(site, k, 2 * static_cast<int>(has_below) - 1), arrival);
        continue;
      }
      for (const bool upper : {false, true}) {
        const Site other = grid_.neighbour(site, marks, k, upper);
        if (!is_known(grid_.time(other.index))) offer(other, arrival);
      }
    }
  }

  // A node that still waits is later than all that are known, so every axis with a known neighbour
  // counts.
  void offer(const Site& site, const Arrival& from) {
    const ClosedLinks marks = closed(site);
    double a = 0;
    double b = 0;
    double c = -grid_.value(site.index) * grid_.value(site.index);
#pragma GCC unroll 4
    for (int k = 0; k < dim; ++k) {
      const std::uint64_t earlier =
          std::min(rank_of(grid_.time(grid_.neighbour(site, marks, k, false).index)),
                   rank_of(grid_.time(grid_.neighbour(site, marks, k, true).index)));
      const double lead = time_of(std::min(earlier, rank_of(std::abs(from.time)))) - from.time;
      const double weight = time_of(rank_of(weights_[k]) & ((earlier >> 63) - 1));
      a += weight;
      b += weight * lead;
      c += weight * lead * lead;
    }
    const double rise = (b + std::sqrt(std::max(b * b - a * c, 0.0))) * (1 / a);
    const double time = from.time + std::max(rise, 0.0);
    double& waits = grid_.time(site.index);
    queue_.push_if(time < -waits, {time, site.key, from.wave});
    waits = std::max(waits, -time);
  }

  MarchGrid<dim, wraps> grid_;
  std::vector<Index> waves_;
  std::array<double, dim> weights_{};
  // Times count from this one.
  double earliest_ = 0;
  ArrivalQueue queue_;
};

template <int dim>
constexpr std::array first_orders_in{march_with<FirstOrderMarch<dim, false>>,
                                     march_with<FirstOrderMarch<dim, true>>};

}  // namespace

travel::Arrivals first_order_march(const Terrain& terrain, const travel::Starts& starts,
                                   const travel::Watcher& watch,
                                   const std::function<Field()>& make_times) {
  constexpr std::array marches{first_orders_in<1>, first_orders_in<2>, first_orders_in<3>,
                               first_orders_in<4>};
  return marches.at(terrain.grid.dimension() - 1)[terrain.wraps() ? 1 : 0](terrain, starts, watch,
                                                                           make_times);
}

}  // namespace hjsolve::marching
