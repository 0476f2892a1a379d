#include "support/samples.h"

#include <gtest/gtest.h>

#include "hjsolve/base/text.h"
#include "support/files.h"

namespace hjsolve::testing {
namespace {

std::filesystem::path written_by(const std::string& writer, const std::string& argument) {
  std::filesystem::path folder = scratch();
  const Outcome outcome = execute({"/usr/bin/python3", project(writer), argument}, folder);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return folder;
}

}  // namespace

const std::filesystem::path& mixed_block() {
  static const std::filesystem::path script = save("block.geo", R"(
Point(1) = {0, 0, 0}; Point(2) = {0, 0.5, 0}; Point(3) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Transfinite Curve{1, 2} = 3;
a() = Extrude{0, 0, 1}{Curve{1}; Layers{3}; Recombine;};
b() = Extrude{0, 0, 1}{Curve{2}; Layers{3};};
Extrude{1, 0, 0}{Surface{a(1), b(1)}; Layers{2}; Recombine;}
soft() = Volume{:};
cut() = Surface In BoundingBox{0.9, -1, -1, 1.1, 2, 2};
Extrude{1, 0, 0}{Surface{cut()};}
hard() = Volume{:}; hard() -= soft();
Physical Volume("soft", 1) = soft(); Physical Volume("hard", 2) = hard();
Physical Surface("inlet", 3) = {a(1), b(1)};
Mesh.MeshSizeMax = 0.4;
)");
  return script;
}

const std::filesystem::path& vtk_samples() {
  static const std::filesystem::path folder =
      written_by("tests/io/write_vtk_samples.py", gmsh(mixed_block(), {"-3", "-format", "msh22"}));
  return folder;
}

const std::filesystem::path& image_samples() {
  static const std::filesystem::path folder = written_by("tests/io/write_image_samples.py", "");
  return folder;
}

std::vector<std::filesystem::path> files_named(const std::filesystem::path& folder,
                                               const std::vector<std::string>& openings) {
  std::vector<std::filesystem::path> files;
  for (const std::string& opening : openings) {
    const std::size_t before = files.size();
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (starts_with(entry.path().filename().string(), opening)) files.push_back(entry.path());
    }
    EXPECT_GT(files.size(), before) << opening;
  }
  return files;
}

double volume_of(const SimplexMesh& mesh) {
  double sum = 0;
  for (const Cell& cell : mesh.cells) sum += signed_volume(simplex(mesh, cell), mesh.dimension);
  return sum;
}

double boundary_measure(const SimplexMesh& mesh) {
  double sum = 0;
  for (const auto& [a, b, c] : mesh.boundary) {
    const Point edge = mesh.vertices[b] - mesh.vertices[a];
    sum += mesh.dimension == 2 ? norm(edge)
                               : norm(cross(edge, mesh.vertices[c] - mesh.vertices[a])) / 2;
  }
  return sum;
}

}  // namespace hjsolve::testing
