// Fields from cells, components, regions, arrays and images, and from meshes that end too soon.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "hjsolve/base/text_file.h"
#include "hjsolve/io/read_mesh.h"
#include "support/runs.h"
#include "support/samples.h"

namespace hjsolve::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

// The initial value is the field d.
Settings showing(const std::string& source) {
  return equation("0", "d", "0") + Settings{"Problem/Fields=d: " + source};
}

Settings box_of_cells(const std::string& upper, const std::string& cells) {
  return {cells.size() > 6 ? "Domain/Lower corner=0, 0, 0" : "Domain/Lower corner=0, 0",
          "Domain/Upper corner=" + upper, "Domain/Cells=" + cells};
}

double field_error(const std::string& source, const Settings& domain, const std::string& exact) {
  return errors_in(*prepare(showing(source) + domain + Settings{"Problem/Exact solution=" + exact}))
      .linf;
}

std::string picture(const std::string& name) { return (image_samples() / name).string(); }

const std::string stepped = "x < 0.999 ? 2 : x > 1.001 ? 5 : 3.5";

TEST(FieldSources, EveryFormOfVtkGivesPointDataCellDataAndComponents) {
  const Settings box = box_of_cells("2, 1, 1", "6, 3, 3");
  for (const auto& path : files_named(vtk_samples(), {"vtk-", "meshio"})) {
    // VTK's legacy text has 11 digits, and meshio's 12.
    for (const auto& [field, exact] : std::vector<std::pair<std::string, std::string>>{
             {"s", "1 + 2*x + 3*y + 4*z"},
             {"v, z", "-2*(1 + 2*x + 3*y + 4*z)"},
             {"v, magnitude", "3*(1 + 2*x + 3*y + 4*z)"},
             {"c", stepped},
             {"t, yz", "6*(" + stepped + ")"},
             {"t, 1", "2*(" + stepped + ")"}})
      EXPECT_LT(field_error(path.string() + ", " + field, box, exact), 1e-8) << path << field;
  }
  EXPECT_THAT(refusal_of(showing((vtk_samples() / "meshio.vtu, v").string()) + box),
              HasSubstr("3 components"));
}

TEST(FieldSources, CellsOfHigherOrderGiveTheValuesAtAllTheirNodes) {
  for (const auto& file : files_named(vtk_samples(), {"type-"})) {
    const int dimension = read_mesh(file).dimension;
    // The grid's nodes at 0, 1/2 and 1 are nodes of the data.
    const auto session = prepare(showing(file.string() + ", q") + cube(dimension, "0", "1", 4));
    for (const double x : {0.0, 0.5, 1.0}) {
      Position position(dimension, 0.5);
      position[0] = x;
      EXPECT_NEAR(session->values_at({position})[0].value_or(NAN), x * x + 0.25 * (dimension - 1),
                  1e-12)
          << file;
    }
  }
}

// The unit square in two triangles.
const std::string square_with_views = R"($MeshFormat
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
2
5 2 2 1 1 1 2 3
6 2 2 1 1 1 3 4
$EndElements
)";

std::string view_section(const std::string& kind, const std::string& name, int step, int components,
                         const std::vector<std::string>& lines) {
  std::string text = fmt::format("${}\n1\n\"{}\"\n1\n{}.5\n3\n{}\n{}\n{}\n", kind, name, step, step,
                                 components, lines.size());
  for (const std::string& line : lines) text += line + '\n';
  return text + "$End" + kind + '\n';
}

TEST(FieldSources, GmshsDataSectionsAreRead) {
  const std::string file =
      save("views.msh",
           square_with_views + view_section("ElementData", "cells", 0, 3, {"5 0 1 0", "6 0 3 0"}) +
               view_section("ElementNodeData", "corners", 0, 1, {"5 3 0 1 3", "6 3 0 3 2"}) +
               view_section("NodeData", "moving", 0, 1, {"1 9", "2 9", "3 9", "4 9"}) +
               view_section("NodeData", "moving", 1, 1, {"1 0", "2 1", "3 1", "4 0"}));
  const Settings box = cube(2, "0", "1", 4);
  EXPECT_EQ(field_error(file + ", cells, y", box, "2 + sign(y - x)"), 0);
  EXPECT_LT(field_error(file + ", corners", box, "x + 2*y"), 1e-15);
  EXPECT_LT(field_error(file + ", moving", box, "x"), 1e-15);
  EXPECT_THAT(prepare(showing(file + ", moving") + box)->notes(),
              Contains(HasSubstr("2 time steps. The last, at time 1.5")));
}

TEST(FieldSources, WhatLiesOutsideTheDataTakesTheirNearestValueAndIsReported) {
  const Settings data = showing(picture("plane.npy, over(0, 0; 2, 1)"));
  const Settings mesh_data = showing((vtk_samples() / "meshio.vtu, s").string());
  EXPECT_THAT(prepare(data + box_of_cells("2, 1", "7, 5"))->method().warnings, ElementsAre());
  EXPECT_THAT(
      prepare(data + box_of_cells("2.1, 1", "7, 5"))->notes(),
      Contains(HasSubstr("6 of the 48 unknowns lie outside the data of 'd', by up to 0.1")));
  EXPECT_LT(field_error(picture("plane.npy, over(0, 0; 2, 1)"), box_of_cells("3, 1", "3, 3"),
                        "4*min(x, 2) + 30*y"),
            1e-13);
  const auto wider = prepare(mesh_data + box_of_cells("4, 1, 1", "4, 3, 3"));
  EXPECT_THAT(wider->method().warnings,
              ElementsAre(HasSubstr("32 of the 80 unknowns lie outside")));
  EXPECT_NEAR(wider->values_at({{4, 0, 0}})[0].value_or(NAN), 5, 1e-12);
  EXPECT_THAT(refusal_of(data + box_of_cells("2000, 1000", "7, 5")), HasSubstr("units"));
}

// Inside the pixels, which are of size 1. On their edges the field is the mean of both sides.
const std::string pixel_level =
    "(min(floor(x), 3) + max(ceil(x) - 1, 0) + 4*min(floor(y), 2) + 4*max(ceil(y) - 1, 0))/30";

TEST(FieldSources, AnImageIsConstantInEachPixelWithItsTopRowAtTheTop) {
  const Settings box = box_of_cells("4, 3", "4, 3") + Settings{"Domain/Refinements=2"};
  // One of them is in Float32.
  for (const auto& file : files_named(image_samples(), {"same"}))
    EXPECT_LT(field_error(file, box, pixel_level), 1e-7) << file;
  EXPECT_LT(field_error(picture("levels.npy, cells"), box, pixel_level), 1e-15);
  EXPECT_LT(field_error(picture("heights.tif"), box, "15*" + pixel_level + " - 700"), 1e-12);
  for (const char* name : {"mask.png", "mask.tif"}) {
    EXPECT_THAT(prepare(showing(picture(name)) + box)->values_at({{1.5, 1.5}, {2.5, 1.5}}),
                ElementsAre(0.0, 1.0));
  }
  EXPECT_LT(field_error(picture("colour.png, blue"), box, "0.2"), 1e-15);
  EXPECT_LT(field_error(picture("colour.png"), box, "0.4*(0.299 + 0.114*0.2) + 0.6"), 1e-15);
  EXPECT_THAT(prepare(showing(picture("same.pgm")) + box_of_cells("8, 3", "3, 3"))->notes(),
              Contains(HasSubstr("Domain/Cells = 4, 3")));
  EXPECT_THAT(prepare(showing(picture("gap.tif")) + box)->notes(),
              Contains(HasSubstr("1 of its pixels hold -700")));
}

TEST(FieldSources, DataThatAreFinerThanTheDomainAreNotedOnlyThen) {
  const std::string plan = project("meshes/floor-plan.pgm").string();
  const Settings mesh{"Domain/Mesh file=" +
                      save("hall.geo",
                           "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 12, "
                           "6};\nMesh.MeshSizeMin = 2.5; Mesh.MeshSizeMax = 2.5;\n")
                          .string()};
  for (const std::string& source : {plan, plan + ", over(0, 0; 12, 6)"}) {
    for (const Settings& domain : {mesh, box_of_cells("12, 6", "6, 3")}) {
      EXPECT_THAT(prepare(showing(source) + domain)->notes(), Contains(HasSubstr("may be missed")));
      EXPECT_THAT(prepare(showing(source) + domain + Settings{"Domain/Refinements=3"})->notes(),
                  ::testing::Not(Contains(HasSubstr("miss"))));
    }
  }
}

TEST(FieldSources, ImagesThatCannotBeTakenAreRefused) {
  const std::string png = read_bytes(picture("same-L.png"));
  const std::string tiff = read_bytes(picture("same-L.tif"));
  for (const auto& [source, expected] : std::vector<std::pair<std::string, std::string>>{
           {picture("stack.tif"), "stack of images"},
           {picture("photo.png"), "no PNG"},
           {picture("same.pgm, red"), "no channel 'red'"},
           {picture("same.pgm, over(1, 1; 0, 0)"), "is no box"},
           {save("cut.png", png.substr(0, png.size() - 20)), "damaged"},
           {save("cut.tif", tiff.substr(0, tiff.size() - 5)), "cannot be read"},
           {save("cut.pgm", "P5 4 3 255\nabc"), "truncated"},
           {save("huge.pgm", "P5 99999 99999 255\n"), "claims"},
           {save("bright.pgm", "P2 1 1 15 16"), "white is 15"}})
    EXPECT_THAT(refusal_of(showing(source) + cube(2, "0", "1", 4)), HasSubstr(expected));
}

// Speed 1 up to x = 1, and 4 beyond it.
const std::string layers = R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0,0,0,1,1}; Rectangle(2) = {1,0,0,1,1}; Coherence; Mesh.MeshSizeMax = 0.2;
Physical Surface("top soil") = {1}; Physical Surface(7) = {2}; Physical Surface("all") = {1, 2};
Physical Curve("inlet") = {4};
)";

Settings across_layers(const std::string& speed) {
  return {"Domain/Mesh file=" + save("layers.geo", layers).string(),
          "Problem/Fields=c: " + speed,
          "Problem/Hamiltonian=c*sqrt(px^2 + py^2) - 1",
          "Problem/Constants=k=2",
          "Problem/Exact solution=min(x, 0.75 + x/4)",
          "Boundary/Dirichlet=inlet: 0",
          "Time/End time=steady"};
}

TEST(FieldSources, DataPerRegionOrCellGiveTheExactTravelTimeThroughLayers) {
  for (const std::string& speed :
       std::vector<std::string>{"regions(\"top soil\" = 1, 7 = 2*k)",
                                "regions(all: 4, top soil: 1)", "regions(default = 1, 7 = 4)"}) {
    for (const char* how : {"Domain/Refinements=0", "Domain/Refinements=1"})
      EXPECT_LT(errors_in(*solved(across_layers(speed) + Settings{how})).linf, 1e-8) << speed;
  }
  const Settings from_image = across_layers(save("speed.pgm", "P2 2 1 4 1 4").string()) +
                              Settings{"Problem/Hamiltonian=4*c*sqrt(px^2 + py^2) - 1"};
  EXPECT_LT(errors_in(*solved(from_image)).linf, 1e-8);
  for (const auto& [speed, expected] : {std::pair("regions(7 = 1)", "in none of these regions"),
                                        {"regions(topsoil = 1)", "Did you mean 'top soil'"},
                                        {"regions(7 = 1, all = 2)", "hold nowhere"},
                                        {"regions(7)", "'region = value'"}})
    EXPECT_THAT(refusal_of(across_layers(speed)), HasSubstr(expected));
}

TEST(FieldSources, AnArrayIsLaidOverAMeshOrStretchedOnRequest) {
  const Settings mesh{"Domain/Mesh file=" + save("layers.geo", layers).string()};
  EXPECT_LT(field_error(picture("plane.npy"), mesh, "4*x + 30*y"), 1e-13);
  EXPECT_LT(field_error(picture("wind.npy, y"), mesh, "-16*x - 120*y"), 1e-12);
  EXPECT_LT(field_error(picture("wind.npy, magnitude, over(domain)"), box_of_cells("2, 1", "7, 5"),
                        "20*x + 150*y"),
            1e-12);
  EXPECT_THAT(refusal_of(showing(picture("wind.npy")) + mesh), HasSubstr("name a component"));
}

TEST(FieldSources, GiveTheSameOnRanksAndAfterAResume) {
  const auto folder = scratch();
  const std::string views =
      save("views.msh", square_with_views + view_section("ElementData", "c", 0, 1, {"5 1", "6 2"}));
  const Settings in_time = equation("(1 + a + b/40 + c + t)*sqrt(px^2 + py^2)", "x + y^2", "0.02");
  const std::string arrays = fmt::format("Problem/Fields=a: {}; b: {}; c: ", picture("same-16.png"),
                                         picture("plane.npy, over(domain)"));
  for (const Settings& settings :
       {in_time + cube(2, "0", "1", 24) + Settings{arrays + views},
        in_time + Settings{"Domain/Mesh file=" + save("layers.geo", layers).string(),
                           arrays + "regions(all = 1, 7 = 2)"}}) {
    run_here(settings, folder / "one");
    const Outcome outcome = execute(on_ranks(3, run_command(settings, folder / "three")));
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_LE(relative_difference(stored_field(folder / "one"), stored_field(folder / "three")),
              1e-12);
    const Outcome resumed = program({folder / "three/used.prm", "--output", folder / "three",
                                     "--resume", "--set", "Time/End time=0.03"});
    EXPECT_EQ(resumed.status, 0) << resumed.err;
  }
}

}  // namespace
}  // namespace hjsolve::testing
