#include "hjsolve/spaces/grid/links.h"

#include <gtest/gtest.h>

#include <random>

#include "hjsolve/base/parallel.h"
#include "hjsolve/spaces/grid/grid_data.h"
#include "hjsolve/spaces/grid/grid_space.h"
#include "support/maps.h"

namespace hjsolve::testing {
namespace {

// Is 1 at the nodes that open links join to the corners in sight of x, and inf at the others.
Field flood_links(const GridSpace& space, const Barrier& barrier, const Position& x) {
  const Grid& grid = space.box();
  Field u = space.make_field();
  std::fill_n(u.data(), u.size(), infinity);
  for (std::vector<std::size_t> open = corners_in_sight(grid, barrier, x); !open.empty();) {
    const std::size_t node = open.back();
    open.pop_back();
    if (std::exchange(u[node], 1) == 1) continue;
    for (int k = 0; k < grid.dimension(); ++k) {
      const std::size_t place = grid.place(node, k);
      const std::size_t count = grid[k].nodes();
      for (const bool upper : {false, true}) {
        if (place == (upper ? count - 1 : 0) && !grid[k].periodic) continue;
        if ((space.links()[node] & link_bit(k, upper)) != 0) continue;
        const std::size_t next = (place + (upper ? 1 : count - 1)) % count;
        open.push_back(node - place * grid.stride(k) + next * grid.stride(k));
        EXPECT_EQ(space.links()[open.back()] & link_bit(k, !upper), 0);
      }
    }
  }
  return u;
}

// The pixels whose centres have a value, on a grid with this many cells to a pixel.
std::vector<bool> reached_pixels(const PixelMap& map, const Problem& problem, std::size_t source,
                                 std::size_t cells_per_pixel = 1) {
  std::vector<Axis> axes = map.axes;
  for (Axis& axis : axes) axis.cells *= cells_per_pixel;
  GridSpace space(box_domain(axes), 8);
  const auto barrier = Barrier::of(problem, space.box().bounds());
  space.set_barrier(barrier);
  const Field u = flood_links(space, *barrier, map.centre(source));
  std::vector<bool> reached;
  for (std::size_t pixel = 0; pixel < map.is_free.size(); ++pixel) {
    const double value = space.evaluate(u, map.centre(pixel)).value_or(NAN);
    EXPECT_TRUE(value == infinity || std::abs(value - 1) < 1e-14) << value;
    reached.push_back(value < infinity);
  }
  return reached;
}

TEST(Links, JoinJustThePixelsThatShareSides) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    PixelMap map = PixelMap::random(
        {{-1.3, 2.1, 41, seed % 2 == 1}, {1000, 1000.7, 35, seed % 4 > 1}}, 0.36, seed);
    const std::size_t source = 700;
    map.is_free[source] = true;
    const Problem problem = seed % 3 == 0 ? map.problem("map*sqrt(px^2 + py^2) - 1")
                                          : map.problem("abs(px)", "map < 0.5");
    EXPECT_EQ(reached_pixels(map, problem, source, 1 + seed / 16), map.flood(source)) << seed;
  }
}

// A node can stand for only one of the sets that meet in it. On finer cells each has nodes inside.
TEST(Links, LetNothingThroughAnEdgeOrACornerInMoreDimensions) {
  for (const int dimension : {1, 3, 4}) {
    for (unsigned seed = 0; seed < 3; ++seed) {
      std::vector<Axis> axes(dimension, {0, 1, dimension == 4 ? 4U : 7U});
      axes.back().periodic = seed == 1;
      PixelMap map = PixelMap::random(axes, 0.62, seed);
      map.is_free[2] = true;
      map.is_free[0] = false;
      const Problem problem = map.problem("abs(p1)", "map < 0.5");
      const std::vector<bool> joined = map.flood(2);
      EXPECT_EQ(reached_pixels(map, problem, 2, 2), joined) << dimension << ' ' << seed;
      const std::vector<bool> reached = reached_pixels(map, problem, 2);
      for (std::size_t i = 0; i < joined.size(); ++i) EXPECT_TRUE(joined[i] || !reached[i]);
    }
  }
}

TEST(Links, AreClosedByAWallBetweenTheNodesOrOnThem) {
  const Grid grid({{0, 4, 8}, {0, 1, 3}});
  const auto links_for = [&](const char* wall) {
    return closed_links(grid,
                        *Barrier::of(walled_problem({2, {}, true}, "px", wall), grid.bounds()));
  };
  const std::vector<ClosedLinks> between = links_for("abs(x - 2.013) < 1e-5");
  const std::vector<ClosedLinks> on_nodes = links_for("x == 2");
  for (std::size_t node = 0; node < grid.nodes(); ++node) {
    const std::size_t i = grid.place(node, 0);
    const auto at = [&](std::size_t place, int bits) { return i == place ? bits : 0; };
    EXPECT_EQ(between[node], at(4, link_bit(0, true)) | at(5, link_bit(0, false)));
    EXPECT_EQ(on_nodes[node],
              at(3, link_bit(0, true)) | at(4, walled_in | 15) | at(5, link_bit(0, false)));
  }
}

TEST(Links, AreTheSameInABlockAndOnAnyNumberOfThreads) {
  const PixelMap map = PixelMap::random({{0, 1, 150, true}, {0, 2, 130}}, 0.3, 5);
  const Grid whole(map.axes);
  const auto barrier = Barrier::of(map.problem("px", "map < 0.5"), whole.bounds());
  set_thread_count(1);
  const std::vector<ClosedLinks> links = closed_links(whole, *barrier);
  set_thread_count(0);
  EXPECT_EQ(closed_links(whole, *barrier), links);
  const Grid block({{0, 1, 150, true, 101, 49}, {0, 2, 130, false, 17, 40}});
  const std::vector<ClosedLinks> part = closed_links(block, *barrier);
  for (std::size_t i = 0; i < part.size(); ++i) ASSERT_EQ(part[i], links[block.number(i)]);
}

// The field 'f' is 1 at about this share of the nodes, and 2 at the others.
Scope scope_with_noise(const Grid& grid, double share) {
  std::mt19937 random(grid.dimension());
  std::vector<double> values(grid.nodes());
  for (double& value : values) value = std::bernoulli_distribution(share)(random) ? 1 : 2;
  RegularData data{{}, {}, [values](std::size_t i) { return values[i]; }};
  data.range = {1, 2};
  for (int k = 0; k < grid.dimension(); ++k) {
    data.shape.push_back(grid[k].nodes());
    data.strides.push_back(grid.stride(k));
  }
  Scope scope{grid.dimension(), {}, true};
  scope.fields["f"] = grid_data(grid.axes(), std::move(data), false);
  return scope;
}

TEST(Links, OfAMaskAreThoseThatTheSearchFinds) {
  for (const int dimension : {1, 2, 3}) {
    for (const bool periodic : {false, true}) {
      std::vector<Axis> axes(dimension, {-1, 2, dimension == 3 ? 7U : 23U});
      axes.back() = {10, 10.5, 9, periodic};
      const Grid grid(axes);
      const Scope scope = scope_with_noise(grid, 0.3);
      const auto mask = Barrier::of(walled_problem(scope, "px", "f < 1.5"), grid.bounds());
      const auto same = Barrier::of(walled_problem(scope, "px", "f*f < 2.25"), grid.bounds());
      ASSERT_TRUE(mask->as_threshold() && !same->as_threshold());
      EXPECT_EQ(closed_links(grid, *mask), closed_links(grid, *same)) << dimension << periodic;
    }
  }
}

TEST(Links, NeedNoSearchWhereSpeedsInFourDimensionsArePositive) {
  const Grid grid(std::vector<Axis>(4, {0, 1, 5}));
  const Problem problem = walled_problem(scope_with_noise(grid, 0.5), "f*norm(p1, p2, p3, p4) - 1");
  EXPECT_EQ(Barrier::of(problem, grid.bounds()), nullptr);
}

struct GridWithWall : ::testing::Test {
  GridWithWall() {
    space.set_barrier(Barrier::of(walled_problem({2, {}, true}, "px", "abs(x - 2.2) < 0.01"),
                                  space.box().bounds()));
    u = space.project([](const Position& x) { return x[0] + 2 * x[1] + (x[0] > 2.2 ? 100 : 0); });
  }
  GridSpace space{box_domain({{0, 4, 8}, {0, 1, 4}}), 8};
  Field u;
};

TEST_F(GridWithWall, TakesValuesAndGradientsFromOneSide) {
  EXPECT_NEAR(space.value_near(u, {2.1, 0.3}), 2.6, 1e-12);
  EXPECT_NEAR(space.value_near(u, {2.3, 0.3}), 103.1, 1e-12);
  EXPECT_EQ(space.value_near(u, {2.2, 0.3}), infinity);
  u[0] = infinity;
  space.read_gradients(u, [](std::size_t first, std::size_t count, const auto& gradients) {
    for (std::size_t i = 0; i < count; ++i) {
      EXPECT_NEAR(gradients[0][i], first + i == 0 ? 0 : 1, 1e-12);
      EXPECT_NEAR(gradients[1][i], first + i == 0 ? 0 : 2, 1e-12);
    }
  });
}

TEST_F(GridWithWall, LetsATrajectorySlideAlongIt) {
  const NodalSpace::Confinement confine = space.confinement({});
  Position x{2.15, 0.5};
  confine(x);
  x = {2.25, 0.6};
  confine(x);
  EXPECT_EQ(x, (Position{2.15, 0.6}));
}

}  // namespace
}  // namespace hjsolve::testing
