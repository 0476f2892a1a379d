#include "hjsolve/spaces/simplex/mesh_data.h"

#include <gtest/gtest.h>
#include <malloc.h>

#include "hjsolve/problem/formula.h"
#include "support/meshes.h"

namespace hjsolve::testing {
namespace {

double bytes_in_use() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

TEST(MeshData, FreesWhatIsFarAwayAndFetchesItWhenAsked) {
  formula::Graph graph;
  const double before = bytes_in_use();
  SimplexMesh mesh = lattice(200, 200);
  for (const Point& vertex : mesh.vertices) mesh.vertex_values.push_back(vertex[0] + 2 * vertex[1]);
  const std::shared_ptr<const DataField> field = mesh_data(std::move(mesh));
  static_cast<void>(field->expression(graph));
  const formula::Table& table = *graph.tables().front();
  const double whole = bytes_in_use() - before;

  field->keep_near({{{0, 0.25}, {0, 0.25}}});
  EXPECT_NEAR(table.at({0.255, 0.1, 0}), 0.455, 1e-14);
  // The part is a fourteenth of the square. The sanitizers' heap reports no bytes at all.
  EXPECT_LE(bytes_in_use() - before, whole / 5);
  EXPECT_NEAR(table.at({0.9, 0.8, 0}), 2.5, 1e-14);
}

}  // namespace
}  // namespace hjsolve::testing
