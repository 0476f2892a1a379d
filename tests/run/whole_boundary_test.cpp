// The name 'boundary', and check-mesh's verdict.
#include <gmock/gmock.h>

#include "support/runs.h"
#include "support/samples.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

Settings distance_to(const std::string& dirichlet, const std::string& exact) {
  return {"Problem/Hamiltonian=sqrt(px^2 + py^2) - 1", "Time/End time=steady",
          "Boundary/Dirichlet=" + dirichlet, "Problem/Exact solution=" + exact};
}

TEST(WholeBoundary, IsEverySideWithoutAConditionOfItsOwn) {
  const Settings sides = equation("px - 2*py", "x*y", "0.05");
  const Settings mesh{"Domain/Mesh file=" + project("meshes/square.geo").string()};
  for (const auto& [domain, whole, named] : std::vector<std::tuple<Settings, Settings, Settings>>{
           {cube(2, "0", "1", 8),
            {"Boundary/Dirichlet=boundary: t"},
            {"Boundary/Dirichlet=xmin, xmax, ymin, ymax: t"}},
           {cube(2, "0", "1", 8) + Settings{"Scheme/Name=p1", "Domain/Periodic=y"},
            {"Boundary/Wall=boundary", "Boundary/Open=xmin"},
            {"Boundary/Wall=xmax", "Boundary/Open=xmin"}},
           {mesh,
            {"Boundary/Dirichlet=boundary: t", "Boundary/Wall=top"},
            {"Boundary/Dirichlet=left, right, bottom: t", "Boundary/Wall=top"}},
           {mesh + Settings{"Domain/Periodic=x"},
            {"Boundary/Open=boundary"},
            {"Boundary/Open=top, bottom"}},
           {{"Domain/Mesh file=" + project("meshes/graded-line.geo").string(),
             "Problem/Hamiltonian=px", "Problem/Initial value=x", "Boundary/Open=xmax"},
            {"Boundary/Dirichlet=boundary: -t"},
            {"Boundary/Dirichlet=left: -t"}}}) {
    EXPECT_EQ(
        difference(solved(sides + domain + whole)->u(), solved(sides + domain + named)->u()).linf,
        0)
        << whole.front();
  }
}

TEST(WholeBoundary, YieldsToAGroupOfThatNameAndRefusesToBeEmpty) {
  const auto script = save("named.geo", R"(SetFactory("OpenCASCADE"); Rectangle(1) = {0,0,0,1,1};
Physical Curve("boundary") = {4};
)");
  EXPECT_LT(errors_of(*solve(script, distance_to("boundary: 0", "x"))).linf, 1e-8);
  EXPECT_THAT(refusal_of(distance_to("boundary: 0", "x") + cube(2, "0", "1", 8, true)),
              HasSubstr("stands for no side"));
}

TEST(WholeBoundary, IsTheSameOnRanks) {
  const Settings settings = equation("px + py", "x - y", "0.05") +
                            Settings{"Boundary/Dirichlet=boundary: x - y + t",
                                     "Domain/Mesh file=" + (vtk_samples() / "meshio.vtu").string()};
  const auto folder = scratch();
  run_here(settings, folder / "one");
  ASSERT_EQ(execute(on_ranks(2, run_command(settings, folder / "two"))).status, 0);
  EXPECT_LE(relative_difference(stored_field(folder / "one"), stored_field(folder / "two")), 1e-12);
}

TEST(CheckMesh, LeadsWithAVerdictAndCanFailOnlyOnAnUnusableMesh) {
  const Outcome strict = program({"check-mesh", mixed_block()});
  EXPECT_EQ(strict.status, 1);
  EXPECT_THAT(strict.out, StartsWith("The default scheme can use this mesh.\n"));
  EXPECT_THAT(strict.out, HasSubstr("between (0, 0, 0) and (0, 1, 1)"));
  EXPECT_EQ(program({"check-mesh", mixed_block(), "--usable"}).status, 0);
  EXPECT_EQ(program({"check-mesh", save("a.msh", ""), "--usable"}).status, 2);
}

}  // namespace
}  // namespace hjsolve::testing
