#include "hjsolve/schemes/marching/fast_march.h"

#include "hjsolve/schemes/marching/arrival_queue.h"
#include "hjsolve/schemes/marching/first_order_march.h"
#include "hjsolve/schemes/marching/upwind_update.h"

namespace hjsolve::marching {
namespace {

// Where a wave has taken this many times as long as the straight path would at the local speed, u
// is nothing like a cone, and differences of tau would drown the local slowness.
constexpr double most_detour = 3;

// Nearer to the centre than this share of a cell, tau is mostly rounding.
constexpr double least_radius = 1e-4;

// A node that becomes known too soon by the share e of a link's time misses a slope of e, which is
// an error of e^2 in the share e of the nodes. So e^3 may be that of the scheme, 1 / N^2 for N
// cells across, and e is this factor times the root.
constexpr double haste_factor = 0.25;

// An entry of the queue is a time that holds, or else a guess, whose wave is complemented.
constexpr Index guessed(Index wave) { return ~wave; }

template <int dim, bool wraps, bool has_rivals>
class March {
 public:
  March(const Terrain& terrain, const travel::Starts& starts)
      : grid_(terrain),
        haste_(haste_factor * *std::min_element(grid_.h.begin(), grid_.h.end()) /
               std::pow(terrain.grid.resolution(), 2.0 / 3)) {
    earliest_ = queue_starts(starts, grid_, queue_);
    for (const travel::Wave& wave : starts.waves) cones_.push_back(cone_of(wave, terrain.grid));
  }

  // Returns how many nodes it has reached. The compiler would by itself inline too little.
  [[gnu::flatten]] std::size_t run(const travel::Watcher& watch) {
    return visit_arrivals(grid_, queue_, watch, [this](const Arrival& arrival, const Site& site) {
      return grid_.has_marks(site.index) ? visit_marked(arrival) : visit(arrival, site, 0);
    });
  }

  void write(travel::Arrivals& arrivals) const { grid_.write(earliest_, grid_.waves, arrivals); }

 private:
  using Update = UpwindUpdate<dim, wraps, has_rivals>;
  using Site = typename Update::Site;
  using Vector = typename Update::Vector;

  // A time at a node. For the wave of a point it has tau, and the curvature of the cone.
  struct Timing {
    double time = 0;
    double tau = 0;
    Vector bulge{};
  };

  [[nodiscard]] Cone<dim> cone_of(const travel::Wave& wave, const Grid& grid) const {
    Cone<dim> cone{!wave.centre.empty(), wave.time - earliest_};
    if (!cone.has_centre) return cone;
    std::size_t node = 0;
    for (int k = 0; k < dim; ++k) {
      cone.centre[k] = (wave.centre[k] - grid[k].lower) / grid[k].spacing();
      node += std::clamp<long>(std::lround(cone.centre[k]), 0, grid_.count[k] - 1) * grid.stride(k);
    }
    const Site site = grid_.site_of_node(node);
    const ClosedLinks marks = grid_.marks(site);
    for (int k = 0; k < dim && (marks & Terrain::uneven) == 0; ++k) {
      std::vector<double> slopes;
      for (const bool upper : {false, true}) {
        const std::size_t other = grid_.neighbour(site, marks, k, upper).index;
        const double slope = std::log(grid_.value(other) / grid_.value(site.index)) / grid_.h[k];
        if (other != site.index) slopes.push_back(upper ? slope : -slope);
      }
      // On noise the two sides disagree, and the gentler one counts.
      if (slopes.empty() ||
          !(slopes.front() * slopes.back() > 0 && std::isfinite(slopes.front() + slopes.back())))
        continue;
      cone.bend[k] = std::copysign(std::min(std::abs(slopes.front()), std::abs(slopes.back())),
                                   slopes.front()) /
                     2;
    }
    return cone;
  }

  // `about` is near the result. If it `holds`, it is the result.
  Timing timing(const Site& site, ClosedLinks marks, Index wave, double about, bool holds) const {
    const Cone<dim>& cone = cones_[wave];
    const double slowness = grid_.value(site.index);
    const bool takes_cells = (marks & Terrain::rough) != 0 && !grid_.cell_slowness.empty();
    double inverse = 0;
    if (cone.has_centre) {
      const Vector way = grid_.from_centre(cone, site);
      double square = way[0] * way[0];
      for (int k = 1; k < dim; ++k) square += way[k] * way[k];
      const double radius = std::sqrt(square);
      if (radius > least_radius * grid_.h[0]) inverse = 1 / radius;
      if (inverse > 0 && !holds && !takes_cells && !grid_.is_at_ridge(way) &&
          about - cone.time <= most_detour * slowness * radius) {
        const double tau = grid_.factored(site, marks, wave, cone, way, square);
        Timing result{cone.time + radius * tau, tau};
        const double curvature = slowness * inverse * (inverse * inverse);
        for (int k = 0; k < dim; ++k)
          result.bulge[k] = curvature * ((square - way[k] * way[k]) * (grid_.h[k] * grid_.h[k]));
        return result;
      }
    }
    const double time = holds         ? about
                        : takes_cells ? grid_.through_cells(site, marks, about)
                                      : grid_.unfactored(site, marks, about);
    return {time, inverse > 0 ? (time - cone.time) * inverse : slowness};
  }

  // Most nodes have no marks, and their code is the faster without this.
  [[gnu::noinline, gnu::flatten]] bool visit_marked(Arrival arrival) {
    const Site site = grid_.site_of_key(arrival.node);
    return visit(arrival, site, grid_.marks(site));
  }

  // Returns whether the node has become known.
  bool visit(const Arrival& arrival, const Site& site, ClosedLinks marks) {
    const bool holds = arrival.wave >= 0;
    const Index wave = !has_rivals ? 0 : holds ? arrival.wave : guessed(arrival.wave);
    const Timing found = timing(site, marks, wave, arrival.time, holds);
    const double haste = haste_ * grid_.value(site.index);
    queue_.make_room(2 * dim);
    if (!holds && !(found.time <= arrival.time + haste)) {
      if (!has_rivals || grid_.waves[site.index] == wave) grid_.time(site.index) = -infinity;
      offer(site, found.time, 0, wave, guessed(wave));
      return false;
    }
    const double time = std::abs(found.time);
    grid_.time(site.index) = time;
    grid_.set_value(site.index, found.tau, marks);
    if constexpr (has_rivals) grid_.waves[site.index] = wave;
    if ((marks & Terrain::uneven) != 0) {
      update_neighbours(site, marks, wave);
      return true;
    }

    // The neighbours are guessed to go on from the node opposite them.
#pragma GCC unroll 4
    for (int k = 0; k < dim; ++k) {
      const Site below = grid_.neighbour(site, marks, k, false);
      const Site above = grid_.neighbour(site, marks, k, true);
      const std::uint64_t at_below = rank_of(grid_.time(below.index));
      const std::uint64_t at_above = rank_of(grid_.time(above.index));
      const std::uint64_t before = std::min(at_below, at_above);
      const double guess = 2 * time - (time_of(std::min(before, rank_of(time))) - found.bulge[k]);
      if (marks == 0 && is_known(time_of(before))) {
        offer(grid_.step(site, k, 2 * static_cast<int>(at_below < at_above) - 1), guess, haste,
              wave, guessed(wave));
        continue;
      }
      offer(below, guess, haste, wave, guessed(wave));
      offer(above, guess, haste, wave, guessed(wave));
    }
    return true;
  }

  void update_neighbours(const Site& site, ClosedLinks marks, Index wave) {
    const double now = grid_.time(site.index);
    for (int link = 0; link < 2 * dim; ++link) {
      const Site other = grid_.neighbour(site, marks, link / 2, link % 2 != 0);
      if (!is_news(other, now, wave)) continue;
      const Timing found = timing(other, grid_.marks(other), wave, now, false);
      offer(other, std::max(found.time, now), 0, wave, wave);
    }
  }

  // Whether the node waits for a later time than this, or for another wave.
  [[nodiscard]] bool is_news(const Site& site, double time, Index wave) const {
    const double waits = -grid_.time(site.index);
    return time < waits ||
           (has_rivals && waits > 0 && time < infinity && grid_.waves[site.index] != wave);
  }

  // The queue must have room. Whether a node takes an offer is hard to predict, so that is left to
  // arithmetic.
  void offer(const Site& site, double time, double gain, Index wave, Index entry) {
    const bool is_wanted = is_news(site, time + gain, wave);
    queue_.push_if(is_wanted, {time, site.key, entry});
    double& waits = grid_.time(site.index);
    if constexpr (has_rivals) {
      if (!is_wanted || time >= -waits) return;
      grid_.waves[site.index] = wave;
    }
    const std::uint64_t before = rank_of(waits);
    waits = time_of(before ^ ((before ^ rank_of(-time)) & -std::uint64_t{is_wanted}));
  }

  Update grid_;
  // By how much a node may become known too soon, for a slowness of 1.
  double haste_;
  // Times count from this one.
  double earliest_ = infinity;
  std::vector<Cone<dim>> cones_;
  ArrivalQueue queue_;
};

// For a single wave, for several, and for any on a grid with a periodic axis.
template <int dim>
constexpr std::array marches_in{march_with<March<dim, false, false>>,
                                march_with<March<dim, false, true>>,
                                march_with<March<dim, true, true>>};

}  // namespace

bool can_number(const Grid& grid) {
  int bits = 0;
  for (const Axis& axis : grid.axes()) bits += bits_of_places(axis);
  return bits <= std::numeric_limits<decltype(Arrival::node)>::digits;
}

travel::Arrivals fast_march(const Terrain& terrain, const travel::Starts& starts,
                            const travel::Watcher& watch,
                            const std::function<Field()>& make_times) {
  constexpr std::array marches{marches_in<1>, marches_in<2>, marches_in<3>, marches_in<4>};
  const std::size_t kind = terrain.wraps() ? 2 : starts.waves.size() > 1 ? 1 : 0;
  const auto march =
      terrain.is_plain ? first_order_march : marches.at(terrain.grid.dimension() - 1)[kind];
  travel::Arrivals arrivals = march(terrain, starts, watch, make_times);
  // Counting from the earliest time has rounded them.
  for (const travel::Start& start : starts.nodes) {
    if (start.is_fixed) arrivals.times[start.node] = start.time;
  }
  return arrivals;
}

}  // namespace hjsolve::marching
