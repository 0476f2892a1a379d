// The assembled coefficients, periodicity, quality and point location.
#include "hjsolve/spaces/simplex/simplex_space.h"

#include <gmock/gmock.h>

#include "hjsolve/base/error.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/spaces/simplex/locator.h"
#include "hjsolve/spaces/simplex/periodic.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"
#include "hjsolve/spaces/simplex/quality.h"
#include "support/files.h"
#include "support/meshes.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Each;
using ::testing::HasSubstr;

const Point slope{0.7, -1.9, 0.4};

double plane(const Point& x) { return 3 + dot(slope, x); }

SimplexSpace periodic(SimplexMesh mesh, const std::vector<int>& axes) {
  make_periodic(mesh, axes);
  return SimplexSpace(mesh);
}

TEST(SimplexSpace, IsTheFivePointStencilOnRightTriangles) {
  const SimplexSpace space = periodic(lattice(5, 4), {0, 1});
  EXPECT_THAT(space.lumped_mass, Each(DoubleNear(1.0 / 20, 1e-15)));
  for (std::size_t i = 0; i < space.nodes(); ++i) {
    std::vector<double> weights;
    for (const std::size_t entry : space.neighbours[i])
      weights.push_back(space.cotangent_weight[entry]);
    std::sort(weights.begin(), weights.end());
    EXPECT_THAT(weights, ::testing::Pointwise(DoubleNear(1e-14), {0.0, 0.0, 0.8, 0.8, 1.25, 1.25}));
  }
}

TEST(SimplexSpace, ReproducesAPlane) {
  // More cells than one of deal.II's patches.
  for (const SimplexMesh& mesh : {lattice(70, 63, 0, 0.22), lattice(11, 12, 13, 0.15)}) {
    const SimplexSpace space(mesh);
    const Field u = sample(space, plane);
    const Point expected{slope[0], slope[1], mesh.dimension == 3 ? slope[2] : 0};
    for (std::size_t c = 0; c < space.cells(); ++c) {
      ASSERT_LT(norm(space.gradient(u, c) - expected), 1e-11);
    }
    EXPECT_NEAR(measure_quality(space).volume, 1, 1e-12);
    for (const Point& x : {Point{}, Point{1, 1, 0}, Point{0.31, 0.77, 0}}) {
      EXPECT_NEAR(interpolate(mesh, u, locate(mesh, {x}, 1e-9)[0]), plane(x), 1e-12);
    }
    EXPECT_FALSE(locate(mesh, {{1.1, 0.5, 0}}, 0.1)[0].found());
  }
}

TEST(Quality, OfThePapersMesh) {
  const SimplexSpace space = periodic(read_mesh(project("meshes/torus.geo")), {0, 1});
  const MeshQuality quality = measure_quality(space);
  EXPECT_EQ(space.cells(), 6240);
  EXPECT_EQ(space.nodes(), 3120);
  EXPECT_TRUE(space.mesh.boundary.empty());
  EXPECT_EQ(quality.nonpositive_edges, 0);
  EXPECT_NEAR(quality.max_opposite_angles.value_or(0), 120, 0.1);
  EXPECT_THAT(quality.shape_ratio, Each(DoubleNear(std::sqrt(3.0), 2e-3)));
}

TEST(Quality, CountsTheDiagonalsOfRightTriangles) {
  const MeshQuality quality = measure_quality(SimplexSpace(lattice(6, 6)));
  EXPECT_EQ(quality.edges, 120);
  EXPECT_EQ(quality.nonpositive_edges, 36);
  EXPECT_NEAR(quality.max_opposite_angles.value_or(0), 180, 1e-10);
  EXPECT_THAT(quality.min_angle, Each(DoubleNear(45, 1e-10)));
  EXPECT_THAT(quality.shape_ratio, Each(DoubleNear(1 + std::sqrt(2.0), 1e-10)));
}

TEST(Quality, OfARegularTetrahedron) {
  SimplexMesh mesh;
  mesh.dimension = 3;
  mesh.vertices = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
  mesh.cells = {{0, 1, 2, 3}};
  const MeshQuality quality = measure_quality(SimplexSpace(prepare_mesh(mesh)));
  EXPECT_NEAR(quality.volume, 8.0 / 3, 1e-14);
  EXPECT_NEAR(quality.max_angle[0], std::acos(1.0 / 3) * 180 / pi, 1e-10);
  EXPECT_NEAR(quality.shape_ratio[0], std::sqrt(6.0), 1e-12);
}

TEST(Periodic, PairsTheNodesOfEachChosenAxis) {
  EXPECT_EQ(periodic(lattice(5, 4), {0}).nodes(), 5 * 5);
  EXPECT_EQ(periodic(lattice(5, 4), {1}).mesh.boundary.size(), 2 * 4);
  EXPECT_EQ(periodic(lattice(3, 4, 5), {0, 2}).nodes(), 3 * 5 * 5);
  const SimplexSpace space = periodic(lattice(3, 4, 5), {0, 1, 2});
  EXPECT_THAT(space.lumped_mass, Each(DoubleNear(1.0 / 60, 1e-15)));
  const Field u = sample(space, plane);
  EXPECT_NEAR(interpolate(space.mesh, u, locate(space.mesh, {{-1.9, 7.1, 0.1}}, 0)[0]),
              plane({0.1, 0.1, 0.1}), 1e-12);
}

TEST(Periodic, JoinsSlantedSides) {
  SimplexMesh mesh = lattice(8, 5);
  for (Point& x : mesh.vertices) x[0] += 0.3 * x[1];
  EXPECT_EQ(periodic(mesh, {0}).nodes(), 8 * 6);
}

TEST(Periodic, RefusesSidesThatDoNotMatch) {
  const auto refusal = [](const SimplexMesh& mesh) {
    return message_of<InputError>([&] { periodic(mesh, {0}); });
  };
  SimplexMesh skewed = lattice(5, 4);
  for (Point& x : skewed.vertices) x[1] += 0.1 * x[0] * x[1] * (1 - x[1]);
  EXPECT_THAT(refusal(skewed), HasSubstr("no partner"));
  EXPECT_THAT(refusal(lattice(1, 4)), HasSubstr("one cell wide"));
  EXPECT_THAT(
      refusal(read_mesh(save("disc.geo", "SetFactory(\"OpenCASCADE\"); Disk(1) = {0,0,0,1};\n"))),
      HasSubstr("not periodic in x"));
}

}  // namespace
}  // namespace hjsolve::testing
