// Meshes as Gmsh, VTK, meshio, Abaqus/CAE and FreeFEM write them.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <boost/algorithm/string/replace.hpp>
#include <complex>
#include <random>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/elements/split.h"
#include "hjsolve/io/elements/to_simplex_mesh.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/spaces/simplex/groups.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"
#include "support/files.h"
#include "support/samples.h"

namespace hjsolve::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string refusal_of_file(const std::string& name, const std::string& text) {
  return message_of<InputError>([&] { read_mesh(save(name, text)); });
}

std::array<Point, 2> box_of(const SimplexMesh& mesh, const std::string& name) {
  return bounding_box(mesh, *find_groups(mesh, name).front());
}

double region_volume(const SimplexMesh& mesh, const std::string& label) {
  SimplexMesh region = mesh;
  region.cells.clear();
  for (const Group& group : mesh.groups) {
    if (group.label() != label) continue;
    for (const Index cell : group.cells) region.cells.push_back(mesh.cells[cell]);
  }
  return volume_of(region);
}

// The inlet has 5 by 4 nodes.
void expect_block(const std::filesystem::path& file, const std::string& inlet,
                  const std::string& region) {
  SCOPED_TRACE(file);
  for (const int refinements : {0, 1}) {
    const SimplexMesh mesh = read_mesh(file, refinements);
    EXPECT_NEAR(volume_of(mesh), 2, 1e-9);
    EXPECT_NEAR(boundary_measure(mesh), 10, 1e-9);
    EXPECT_NEAR(region_volume(mesh, region), 1, 1e-9);
    EXPECT_EQ(find_groups(mesh, inlet).front()->vertices.size(), refinements == 0 ? 20 : 63);
    EXPECT_THAT(box_of(mesh, inlet), ElementsAre(Point{0, 0, 0}, Point{0, 1, 1}));
    EXPECT_THAT(mesh.warnings, ElementsAre());
  }
}

std::filesystem::path exported(const std::string& ending, std::vector<std::string> options) {
  options.insert(options.end(), {"-3", "-format", ending});
  return save("block." + ending, read_bytes(gmsh(mixed_block(), options)));
}

TEST(MeshFormats, MixedCellsBecomeConformingTetrahedraWithTheirGroups) {
  EXPECT_THAT(read_mesh(mixed_block()).notes,
              Contains(HasSubstr("pyramids and prisms and hexahedra")));
  expect_block(mixed_block(), "inlet", "soft");
  expect_block(exported("msh22", {}), "inlet", "hard");
  expect_block(exported("msh41", {"-bin", "-order", "2"}), "inlet", "soft");
  expect_block(exported("vtk", {}), "3", "1");
  expect_block(exported("vtk", {"-bin"}), "3", "2");
}

TEST(MeshFormats, EveryFormOfVtkAndMeshioGivesTheSameMesh) {
  for (const auto& file : files_named(vtk_samples(), {"vtk-", "meshio"}))
    expect_block(file, "3", "2");
  for (const auto& file : files_named(vtk_samples(), {"type-"}))
    EXPECT_NEAR(volume_of(read_mesh(file)), 1, 1e-12) << file;
  for (const char* name : {"image.vtu", "image.vtk"}) {
    EXPECT_THAT(message_of<InputError>([&] { read_mesh(vtk_samples() / name); }),
                HasSubstr("Append Datasets"));
  }
}

// Two unit squares side by side, as deal.II and parallel runs write them: each with its own nodes.
std::string square_piece(int left) {
  return fmt::format(R"(<VTKFile><UnstructuredGrid><Piece><Points><DataArray format="ascii">
{0} 0 0 {1} 0 0 {1} 1 0 {0} 1 0</DataArray></Points><Cells>
<DataArray Name="connectivity" format="ascii">0 1 2 3</DataArray>
<DataArray Name="offsets" format="ascii">4</DataArray>
<DataArray Name="types" format="ascii">9</DataArray></Cells></Piece></UnstructuredGrid></VTKFile>)",
                     left, left + 1);
}

TEST(MeshFormats, AnArrayThatNumbersTheCellsMakesNoGroups) {
  std::string points = "0 0 0\n";
  std::string cells;
  std::string types;
  std::string numbers;
  for (int c = 0; c < 1001; ++c) {
    points += fmt::format("{} 0 0\n", c + 1);
    cells += fmt::format("2 {} {}\n", c, c + 1);
    types += "3\n";
    numbers += fmt::format("{}\n", c);
  }
  const auto groups_with = [&](const char* name) {
    return read_mesh(
               save("a.vtk",
                    fmt::format(
                        "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS "
                        "1002 float\n{}CELLS 1001 3003\n{}CELL_TYPES 1001\n{}CELL_DATA "
                        "1001\nSCALARS {} int\nLOOKUP_TABLE default\n{}",
                        points, cells, types, name, numbers)))
        .groups.size();
  };
  EXPECT_EQ(groups_with("region"), groups_with("CellIds") + 1001);
}

TEST(MeshFormats, PiecesAreJoinedAndEmptyOnesPassedOver) {
  const auto folder = scratch();
  save("a.vtu", square_piece(0), folder);
  save("b.vtu", square_piece(1), folder);
  copy_file(vtk_samples() / "empty.vtu", folder / "c.vtu");
  const SimplexMesh mesh = read_mesh(save("all.pvtu", R"(<VTKFile><PUnstructuredGrid>
<Piece Source="c.vtu"/><Piece Source="a.vtu"/><Piece Source=".\b.vtu"/></PUnstructuredGrid></VTKFile>)",
                                          folder));
  EXPECT_EQ(mesh.nodes(), 6);
  EXPECT_EQ(boundary_measure(mesh), 6);
}

TEST(MeshFormats, GmshsExportsToMeditAndAbaqusKeepTheirGroups) {
  const auto script = save("box.geo", R"(SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 2, 1, 1};
Physical Surface("inlet", 7) = {1}; Physical Volume("all", 8) = {1}; Mesh.MeshSizeMax = 0.5;
Mesh.SaveElementTagType = 2; Mesh.SaveGroupsOfNodes = 1;
)");
  for (const auto& [ending, order, inlet] :
       {std::tuple("mesh", "1", "7"), {"inp", "1", "inlet"}, {"inp", "2", "inlet"}}) {
    const SimplexMesh mesh =
        read_mesh(save(std::string("box.") + ending,
                       read_bytes(gmsh(script, {"-3", "-format", ending, "-order", order}))),
                  1);
    EXPECT_NEAR(volume_of(mesh), 2, 1e-9) << ending;
    EXPECT_THAT(box_of(mesh, inlet), ElementsAre(Point{0, 0, 0}, Point{0, 1, 1})) << ending;
  }
}

const std::string plane_medit = R"(MeshVersionFormatted 1
# The references of the vertices are no coordinates.
Dimension
 2
Identifier
"a plate"
Vertices 5
0 0 1  2 0 2  2 1 3  0 1 4  3.0D0 .5 9
Corners 1 1
Quadrilaterals 1
1 2 3 4 10
Triangles
1
2 5 3 20
Edges 1
4 1 6
End
)";

TEST(MeshFormats, MeditIsReadInAnyLayout) {
  for (const char* line_end : {"\n", "\r\n", "\r"}) {
    const SimplexMesh mesh =
        read_mesh(save("a.MESH", boost::replace_all_copy(plane_medit, "\n", line_end)));
    EXPECT_EQ(region_volume(mesh, "10"), 2);
    EXPECT_EQ(region_volume(mesh, "20"), 0.5);
    EXPECT_THAT(box_of(mesh, "6"), ElementsAre(Point{0, 0, 0}, Point{0, 1, 0}));
  }
  const auto changed = [](const char* from, const char* to) {
    return refusal_of_file("a.mesh", boost::replace_all_copy(plane_medit, from, to));
  };
  EXPECT_THAT(changed("Vertices 5", "Vertices 5e9"), HasSubstr("claims 5e+09"));
  EXPECT_THAT(changed("Vertices 5", "Vertices 4"), HasSubstr("more numbers"));
  EXPECT_THAT(changed(".5", "0,5"), HasSubstr("line 8"));
  EXPECT_THAT(changed("2 5 3", "2 6 3"), HasSubstr("does not list"));
  EXPECT_THAT(changed("Triangles", "TrianglesP3"), HasSubstr("order"));
  EXPECT_THAT(refusal_of_file("a.mesh", "MFEM mesh v1.0\n"), HasSubstr("MFEM"));
}

// A unit cube, and a copy that is moved to x = 3 and then turned about the z axis to y = 3.
const std::string assembly = R"(*Heading
** Job name: two cubes
*Part, name=Cube
*Node, input=nodes.inc
*Element, type=C3D8R
 7, 11, 12, 13, 14,
    15, 16, 17, 18
*Element, type=MASS
 8, 11
*Nset, nset=Lid, generate
 15, 18, 1
*Elset, elset=Body
 7,
*End Part
*Assembly, name=Assembly
*Instance, name=First, part=Cube
*End Instance
*INSTANCE, NAME=Second,
 PART=CUBE
 3., 0., 0.
 0., 0., 0., 0., 0., 1., 90.
*End Instance
*Node
 1, 9., 9., 9.
*Elset, elset=_Side_S4, internal, instance=Second
 body
*Surface, type=ELEMENT, name="Far side"
 _Side_S4, S4
*Nset, nset=Tip
 Second.17
*Nset, nset=Rim, instance=First
 11, 12
*End Assembly
*Step
*Node Output
 U,
*End Step
)";

TEST(MeshFormats, AnAbaqusAssemblyHasItsInstancesSetsAndSurfaces) {
  const auto folder = scratch();
  save("nodes.inc",
       "11,0,0\r\n12,1,0,0\r\n13,1,1,0\r\n14,,1,\r\n15,0,0,1\r\n16,1,0,1\r\n17,1,1,1\r\n18,0,1,1",
       folder);
  const SimplexMesh mesh = read_mesh(save("job.inp", assembly, folder), 1);
  EXPECT_NEAR(volume_of(mesh), 2, 1e-12);
  EXPECT_NEAR(region_volume(mesh, "Second.Body"), 1, 1e-12);
  for (const auto& [name, dimension, nodes, lower, upper] :
       {std::tuple("First.Lid", 2, 9, Point{0, 0, 1}, Point{1, 1, 1}),
        {"Far side", 2, 9, {-1, 4, 0}, {0, 4, 1}},
        {"Rim", 1, 3, {0, 0, 0}, {1, 0, 0}},
        {"Tip", 0, 1, {-1, 4, 1}, {-1, 4, 1}}}) {
    const Group& group = *find_groups(mesh, name).front();
    EXPECT_EQ(group.dimension, dimension) << name;
    EXPECT_EQ(group.vertices.size(), nodes) << name;
    EXPECT_LT(norm(box_of(mesh, name)[0] - lower) + norm(box_of(mesh, name)[1] - upper), 1e-12);
  }
  EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("MASS")));
}

const std::string one_quadrilateral =
    "*NODE\n1,0,0\n2,2,0\n3,2,1\n4,0,1\n*ELEMENT,TYPE=CPS4\n1,1,2,3,4\n";

TEST(MeshFormats, AbaqusNodesMayBeInALocalSystem) {
  for (const auto& [system, lower, upper] :
       {std::tuple("5, 7, 0\n", Point{5, 7, 0}, Point{7, 8, 0}),
        {"5, 7, 0, 5, 10, 4\n", {4, 7, 0}, {5, 9, 0}},
        {"5, 7, 0, 5, 10, 0\n8, 8, 0\n", {5, 7, 0}, {6, 9, 0}},
        {"5, 7, 0\n*System\n", {0, 0, 0}, {2, 1, 0}}}) {
    const auto box =
        bounding_box(read_mesh(save("a.inp", "*System\n" + (system + one_quadrilateral))));
    EXPECT_LT(norm(box[0] - lower) + norm(box[1] - upper), 1e-12) << system;
  }
}

TEST(MeshFormats, AbaqusSetsThatCannotBeReadWholeAreNamed) {
  const SimplexMesh mesh = read_mesh(
      save("a.inp",
           one_quadrilateral + "*NSET,NSET=Cut\n1,2,9\n*SURFACE,NAME=Both,COMBINE=UNION\nA,B\n"));
  EXPECT_EQ(find_groups(mesh, "Cut").front()->vertices.size(), 2);
  EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("Cut")));
  EXPECT_THAT(mesh.missing_groups, HasSubstr("Both"));
}

TEST(MeshFormats, AbaqusInputThatWouldBeMisreadIsRefused) {
  const std::string nodes = "*NODE\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n";
  const std::string square = nodes + "*ELEMENT,TYPE=CPS4\n1,1,2,3,4\n";
  for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
           {square + "*ELGEN\n1, 5\n", "line 8: *elgen"},
           {"*SYSTEM\n1,2,3,1,2,4\n" + square, "fix no axes"},
           {"*NODE, SYSTEM=C\n", "Cartesian"},
           {nodes + square, "node 1 is defined twice"},
           {nodes + "*ELEMENT,TYPE=CPS4\n1,1,2,3\n", "does not fit its type"},
           {square + "*NSET,NSET=a\nb\n", "'b'"},
           {"*NSET,NSET=a\n2\n" + square, "node 2 comes after a set"},
           {square + "*SURFACE,NAME=a\n1,S5\n", "no face 'S5'"},
           {"*INCLUDE,INPUT=a.inp\n", "16 deep"},
           {"*PART,NAME=a\n" + square, "truncated"},
           {"4 1 0 0 0\n", "other programs"}}) {
    EXPECT_THAT(refusal_of_file("a.inp", text), AllOf(HasSubstr("a.inp"), HasSubstr(expected)));
  }
  // A repeated corner makes a triangle, and a range may be far larger than the mesh.
  const std::string collapsed =
      "*ELEMENT,TYPE=S4R\n1,1,2,3,3\n*NSET,NSET=a,GENERATE\n1,999999999\n";
  EXPECT_EQ(region_volume(read_mesh(save("a.inp", nodes + collapsed)), "a"), 0.5);
}

// A block of `cells` hexahedra along each axis, whose node (i, j, k) is at place({i, j, k}).
template <typename Place>
ElementMesh block_of_hexahedra(int cells, Place place) {
  const int side = cells + 1;
  ElementMesh mesh;
  mesh.nodes.resize(std::size_t{1} * side * side * side);
  for (int n = 0; n < side * side * side; ++n) {
    const std::array index{n % side, n / side % side, n / side / side};
    mesh.nodes[n] = place(Point{1.0 * index[0], 1.0 * index[1], 1.0 * index[2]});
    if (std::count(index.begin(), index.end(), cells) > 0) continue;
    const int top = n + side * side;
    mesh.add({Shape::Hexahedron,
              {n, n + 1, n + side + 1, n + side, top, top + 1, top + side + 1, top + side}});
  }
  return mesh;
}

TEST(Splitting, FillsWarpedHexahedraWithoutFoldsOrGaps) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> shift(-0.42, 0.42);
  ElementMesh mesh = block_of_hexahedra(4, [&](Point node) {
    for (double& x : node) x += x == 0 || x == 4 ? 0 : shift(random);
    return node;
  });
  split_into_simplices(mesh);
  EXPECT_THAT(mesh.notes, ElementsAre(HasSubstr("node inside")));
  const SimplexMesh split = prepare_mesh(to_simplex_mesh(mesh));
  EXPECT_NEAR(volume_of(split), 64, 1e-11);
  EXPECT_NEAR(boundary_measure(split), 96, 1e-11);
}

// The layers follow the normals of the saddle z = xy/2, and are far thinner than they are warped.
TEST(Splitting, FillsABoundaryLayerOnASaddleAtAnyAngle) {
  constexpr int cells = 8;
  for (int degrees = 0; degrees < 180; ++degrees) {
    ElementMesh mesh = block_of_hexahedra(cells, [&](const Point& index) {
      const double x = 2 * index[0] / cells - 1;
      const double y = 2 * index[1] / cells - 1;
      const double depth = 2e-3 * index[2];
      const std::complex<double> turned =
          std::complex(x - depth * y / 2, y - depth * x / 2) * std::polar(1.0, degrees * pi / 180);
      return Point{turned.real(), turned.imag(), x * y / 2 + depth};
    });
    split_into_simplices(mesh);
    // Preparing refuses cells that overlap, and a gap would add to the boundary.
    const SimplexMesh split = prepare_mesh(to_simplex_mesh(mesh));
    EXPECT_EQ(split.boundary.size(), 12 * cells * cells) << degrees;
  }
}

TEST(MeshFormats, NoDataFileRunsAsAScript) {
  const auto folder = scratch();
  const std::string script = "Printf(\"ran\") > \"" + (folder / "ran").string() + "\";\n";
  for (const auto& [name, opening] : std::vector<std::pair<std::string, std::string>>{
           {"a.vtk", "// # vtk DataFile\n"},
           {"a.vtu", ""},
           {"a.mesh", ""},
           {"a.inp", ""},
           {"a.stl", "solid = 1;\n"},
           {"a.step", "// ISO-10303-21 END-ISO-10303-21\n"},
           {"a.brep", "// CASCADE Topology\n"},
           {"a.pos", ""}}) {
    save(name + ".opt", script, folder);
    EXPECT_THROW(read_mesh(save(name, opening + script + "endsolid = 1;", folder)), InputError);
    EXPECT_THROW(read_data_mesh(folder / name, {}), InputError);
  }
  EXPECT_FALSE(exists(folder / "ran"));
}

}  // namespace
}  // namespace hjsolve::testing
