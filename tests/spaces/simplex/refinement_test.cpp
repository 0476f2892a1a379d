#include <gmock/gmock.h>

#include <numeric>
#include <random>
#include <set>

#include "hjsolve/io/read_mesh.h"
#include "hjsolve/spaces/simplex/boundary.h"
#include "hjsolve/spaces/simplex/groups.h"
#include "hjsolve/spaces/simplex/periodic.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"
#include "hjsolve/spaces/simplex/quality.h"
#include "hjsolve/spaces/simplex/refinement/demand.h"
#include "hjsolve/spaces/simplex/refinement/leaves.h"
#include "support/files.h"
#include "support/meshes.h"

namespace hjsolve::testing {
namespace {

std::shared_ptr<const RootMesh> root_of(SimplexMesh mesh, std::vector<int> periodic_axes = {}) {
  Domain domain;
  domain.dimension = mesh.axes();
  domain.mesh = std::move(mesh);
  domain.periodic_axes = std::move(periodic_axes);
  return std::make_shared<const RootMesh>(std::move(domain));
}

// Each node that may be marked is so with that probability.
Hierarchy marked_at_random(const std::shared_ptr<const RootMesh>& root, int levels, double share,
                           unsigned seed) {
  std::mt19937 random(seed);
  return {root, levels, [&](const Hierarchy&, int, std::vector<std::uint8_t>& is_wanted) {
            for (std::uint8_t& flag : is_wanted)
              flag = std::bernoulli_distribution(share)(random) ? 1 : 0;
          }};
}

// Throws if two cells overlap. A hanging node would leave facets inside that have only one cell.
void expect_unit_cube(const SimplexMesh& mesh) {
  double volume = 0;
  for (const Cell& cell : mesh.cells) {
    ASSERT_GT(signed_volume(simplex(mesh, cell), mesh.dimension), 0);
    volume += signed_volume(simplex(mesh, cell), mesh.dimension);
  }
  EXPECT_NEAR(volume, 1, 1e-11);
  EXPECT_EQ(find_boundary(mesh), mesh.boundary);
}

TEST(Refinement, ClosesEveryPatternOfHalvedEdgesInEveryOrder) {
  const Simplex corners{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  SimplexMesh mesh;
  mesh.dimension = 3;
  mesh.vertices.assign(corners.begin(), corners.end());
  for (const auto& [a, b] : simplex_edges) mesh.vertices.push_back(0.5 * (corners[a] + corners[b]));
  mesh.cell_tags.resize(8);
  for (int halved = 1; halved < 6; ++halved) {
    std::array<int, 6> ranks{};
    std::iota(ranks.end() - halved, ranks.end(), 1);
    do {
      mesh.cells.clear();
      double volume = 0;
      for (const auto [a, b, c, d] : closing_division(3, ranks)) {
        mesh.cells.push_back({a, b, c, d});
        ASSERT_GT(signed_volume(simplex(mesh, mesh.cells.back()), 3), 0);
        volume += signed_volume(simplex(mesh, mesh.cells.back()), 3);
      }
      ASSERT_NEAR(volume, 1.0 / 6, 1e-15);
      // The face 0, 1, 2 is divided as a triangle with those ranks is, and each halved edge adds a
      // triangle to two faces.
      const std::vector<Facet> faces = find_boundary(mesh);
      ASSERT_EQ(faces.size(), 4 + 2 * halved);
      for (const auto [a, b, c, unused] : closing_division(2, {ranks[0], ranks[1], ranks[2]})) {
        const Cell sorted = ascending({a, b, c}, 3);
        ASSERT_THAT(faces, ::testing::Contains(Facet{sorted[0], sorted[1], sorted[2]}));
      }
    } while (std::next_permutation(ranks.begin(), ranks.end()));
  }
}

TEST(Refinement, IsConformingAndKeepsTheSidesForAnyMarks) {
  for (const int nz : {0, 3}) {
    const auto root = root_of(prepare_mesh(lattice(4, 5, nz, 0.2)));
    for (unsigned seed = 0; seed < 6; ++seed) {
      const Hierarchy hierarchy = marked_at_random(root, nz == 0 ? 5 : 3, 0.3 + 0.1 * seed, seed);
      const SimplexMesh mesh = leaves_of(hierarchy).mesh;
      expect_unit_cube(mesh);
      std::vector<Index> on_side;
      for (Index v = 0; v < static_cast<Index>(mesh.vertices.size()); ++v) {
        if (mesh.vertices[v][1] == 1) on_side.push_back(v);
      }
      EXPECT_EQ(find_groups(mesh, "ymax").front()->vertices, on_side);
      EXPECT_EQ(leaves_of(Hierarchy(root, 5, hierarchy.marks())).mesh.cells, mesh.cells);
    }
  }
}

TEST(Refinement, KeepsPeriodicSidesAlike) {
  for (const int nz : {0, 2}) {
    std::vector<int> axes{0, 1, 2};
    axes.resize(nz == 0 ? 2 : 3);
    const auto root = root_of(prepare_mesh(lattice(3, 2, nz, 0.15)), axes);
    for (unsigned seed = 0; seed < 5; ++seed) {
      const Hierarchy hierarchy = marked_at_random(root, 3, 0.6, seed);
      Leaves leaves = leaves_of(hierarchy);
      expect_unit_cube(leaves.mesh);
      // On a torus, each facet of the sides has a twin with the same nodes.
      std::multiset<Cell> sides;
      for (const auto [a, b, c] : leaves.mesh.boundary) {
        const std::vector<Index>& node = leaves.nodes;
        sides.insert(ascending({node[a], node[b], nz == 0 ? 0 : node[c]}, 3));
      }
      for (const Cell& side : sides) EXPECT_EQ(sides.count(side) % 2, 0);
      make_periodic(leaves.mesh, axes);
      EXPECT_TRUE(leaves.mesh.boundary.empty());
      EXPECT_EQ(leaves.mesh.nodes(), hierarchy.nodes());
    }
  }
}

// The parts of a regular division are similar to their triangle, and a closure halves an angle of
// one of them at most twice.
TEST(Refinement, KeepsTheShapesBoundedOnAnyLevel) {
  for (const auto& [name, h] : {std::pair("square", 0.3), {"cube", 0.5}}) {
    const auto root = root_of(read_mesh(script(name, "h", h)));
    const auto worst_ratio = [&](int levels) {
      const Hierarchy hierarchy(
          root, levels,
          [](const Hierarchy& built, int level, std::vector<std::uint8_t>& is_wanted) {
            for (Index node = 0; node < built.nodes(); ++node)
              is_wanted[node] =
                  norm(built.position({node, 0}) - Point{0.31, 0.43, 0}) < std::ldexp(1, -level)
                      ? 1
                      : 0;
          });
      EXPECT_EQ(hierarchy.finest_level(), levels);
      const std::vector<double> ratios =
          measure_quality(SimplexSpace(leaves_of(hierarchy).mesh)).shape_ratio;
      return *std::max_element(ratios.begin(), ratios.end());
    };
    EXPECT_LT(worst_ratio(12), 4 * worst_ratio(0)) << name;
  }
}

TEST(Refinement, AddsNoChordToAGroupThatTurnsACorner) {
  const auto root = root_of(read_mesh(save("corner.msh", R"($MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
4
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
$EndNodes
$Elements
5
1 1 2 7 1 4 1
2 1 2 7 1 1 2
3 1 2 7 1 2 3
4 2 2 1 1 1 2 3
5 2 2 1 1 1 3 4
$EndElements
)")));
  const SimplexMesh mesh = leaves_of(marked_at_random(root, 3, 1, 1)).mesh;
  // Three sides of eight edges each.
  EXPECT_EQ(find_groups(mesh, "7").front()->vertices.size(), 25);
}

TEST(Refinement, MeetsADemandAndGivesTheCellsBackWithoutIt) {
  const auto root = root_of(prepare_mesh(lattice(6, 5)));
  Hierarchy hierarchy(root, 0, std::vector<double>());
  const auto asking = [&](std::uint8_t level) {
    Demand demand{std::vector<std::uint8_t>(hierarchy.nodes()), std::vector<Margin>(4)};
    demand.levels[17] = level;
    return demand;
  };
  hierarchy = meet(asking(4), hierarchy).hierarchy;
  EXPECT_TRUE(hierarchy.is_marked(17, 3));
  Demand keeping = asking(0);
  keeping.floors = {&hierarchy};
  EXPECT_EQ(meet(keeping, hierarchy).hierarchy.marks(), hierarchy.marks());
  EXPECT_EQ(leaves_of(meet(asking(0), hierarchy).hierarchy).mesh.cells.size(),
            root->mesh.cells.size());
}

}  // namespace
}  // namespace hjsolve::testing
