// Data from .npy, .vtu and .msh files, as NumPy, meshio and earlier runs write them.
#include <gmock/gmock.h>

#include <random>

#include "hjsolve/base/text_file.h"
#include "hjsolve/io/formats/vtk_xml.h"
#include "hjsolve/io/json.h"
#include "hjsolve/io/read_npy.h"
#include "support/boxes.h"
#include "support/files.h"

namespace hjsolve::testing {
namespace {

using ::testing::HasSubstr;

// The arrays hold 4 x + 30 y on the unit square with 4 x 3 cells, and the meshes 1 + 2 x + 3 y.
const std::filesystem::path& samples() {
  static const std::filesystem::path folder = [] {
    std::filesystem::path made = scratch();
    const Outcome outcome =
        execute({"/usr/bin/python3", "-c", R"(
import meshio, numpy as n, sys
a = n.add.outer(n.arange(5.), 10 * n.arange(4.))
for name, array in dict(plain=a, fortran=n.asfortranarray(a), single=a.astype('f4'),
        big=a.astype('>f8'), whole=a.astype('i2'), turned=a.T.copy(), cells=a[1:, 1:] - 5.5,
        complex=a + 0j, text=a.astype(str), hole=n.where(a == 11, n.nan, a)).items():
    n.save(name, array)
n.save('wide', n.fromfunction(lambda a, b, c, d, e: a + 2*b + 3*c*d - e, [4] * 5))
m = meshio.read(sys.argv[1])
x, y = m.points.T[:2]
m = meshio.Mesh(m.points, {'triangle': m.cells_dict['triangle']}, {'f': 1 + 2*x + 3*y, 'g': x})
m.write('zlib.vtu'); m.write('ascii.vtu', binary=False); m.write('raw.vtu', compression=None)
m.write('two.msh', 'gmsh22', binary=False); m.write('four.msh', 'gmsh')
)",
                 gmsh(project("meshes/square.geo"), {"-2", "-setnumber", "h", "0.2"})},
                made);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return made;
  }();
  return folder;
}

Settings from_file(const std::string& file) {
  return equation("0", "d", "0") + cube(2, "0", "1", 4) +
         Settings{"Domain/Cells=4, 3", "Problem/Fields=d: " + (samples() / file).string()};
}

TEST(Fields, ComeFromArraysOfAnyRealType) {
  for (const char* file : {"plain.npy", "fortran.npy", "single.npy", "big.npy", "whole.npy"}) {
    for (const char* how : {"Domain/Refinements=0", "Domain/Refinements=2", "Scheme/Name=p1"}) {
      EXPECT_LT(
          errors_in(*prepare(from_file(file) + Settings{how, "Problem/Exact solution=4*x + 30*y"}))
              .linf,
          1e-13)
          << file;
    }
  }
  EXPECT_NEAR(prepare(from_file("cells.npy, cells"))->values_at({{0.5, 1.0 / 3}})[0].value_or(NAN),
              12, 1e-13);
  const Settings wide =
      cube(5, "0", "3", 3) +
      Settings{"Domain/Refinements=1", "Problem/Exact solution=x1 + 2*x2 + 3*x3*x4 - x5"};
  EXPECT_LT(errors_in(*prepare(from_file("wide.npy") + wide)).linf, 1e-13);
}

TEST(Fields, ComeFromMeshesOntoAnyDomain) {
  const Settings on_mesh{"Domain/Lower corner=", "Domain/Upper corner=", "Domain/Cells=",
                         "Domain/Mesh file=" + project("meshes/square.geo").string()};
  for (const char* file :
       {"zlib.vtu, f", "ascii.vtu, f", "raw.vtu, f", "two.msh, f", "four.msh, f"}) {
    for (const Settings& domain : {Settings{}, on_mesh}) {
      // ASCII files have twelve digits.
      EXPECT_LT(errors_in(*prepare(from_file(file) + domain +
                                   Settings{"Problem/Exact solution=1 + 2*x + 3*y"}))
                    .linf,
                1e-10)
          << file;
    }
  }
}

TEST(Fields, ServeAsCoefficientsInEveryScheme) {
  const Settings control{"Problem/Hamiltonian=",
                         "Problem/Equation=control",
                         "Problem/Controls=(a, b) in ball(1)",
                         "Problem/Initial value=(x - 0.4)^2 + y^2",
                         "Time/End time=0.005",
                         "Domain/Refinements=2"};
  for (const std::string name : {"auto", "p1", "n-bee", "semi-lagrangian"}) {
    const auto with_speed = [&](const std::string& speed) {
      return solved(from_file("plain.npy") + control +
                    Settings{"Scheme/Name=" + name,
                             fmt::format("Problem/Dynamics={0}*a; {0}*b", speed), "Time/Step=2e-4",
                             "Problem/Obstacle=" + speed + "/50 - 0.5"})
          ->u();
    };
    const Field read = with_speed("(1 + d)");
    const Field typed = with_speed("(1 + 4*max(0, min(x, 1)) + 30*max(0, min(y, 1)))");
    EXPECT_LT(difference(read, typed).linf, 1e-12) << name;
  }
}

TEST(Fields, AnEarlierFrameIsNotRemovedWhenItIsTheMesh) {
  const std::filesystem::path folder = scratch();
  program(command_for("run", equation("1", "x", "1") + cube(2, "0", "1", 4, false)), folder);
  const Settings next =
      equation("1", "x", "1") + Settings{"Domain/Mesh file=output/solution-0010.vtu"};
  EXPECT_THAT(program(command_for("run", next), folder).err, HasSubstr("would remove it"));
  EXPECT_EQ(program(command_for("run", next + Settings{"Output/Directory=next"}), folder).status,
            0);
}

TEST(Fields, ContinueAnEarlierRunFromItsOwnFiles) {
  for (const Settings& domain :
       {cube(3, "0", "1", 5, true) + Settings{"Output/Arrays=last"},
        Settings{"Domain/Mesh file=" + project("meshes/square.geo").string()}}) {
    const std::filesystem::path folder = scratch();
    const std::string wave = "sin(2*pi*x)*cos(2*pi*y)";
    program(command_for("run", equation("1", wave, "1") + domain), folder);
    for (const std::string file : {"solution-0010.vtu", "solution.npy"}) {
      if (!exists(folder / "output" / file)) continue;
      const Settings next =
          equation("1", "old", "1") + Settings{"Problem/Fields=old: output/" + file,
                                               "Problem/Exact solution=" + wave + " - 2",
                                               "Output/Directory=next"};
      const Settings in_place = next + domain + Settings{"Output/Directory=output"};
      EXPECT_THAT(program(command_for("run", in_place), folder).err, HasSubstr("would remove it"));
      EXPECT_EQ(program(command_for("run", next + domain), folder).status, 0);
      const std::filesystem::path elsewhere = scratch();
      EXPECT_EQ(program({folder / "next/used.prm"}, elsewhere).status, 0);
      EXPECT_LT(Json::parse(read_bytes(elsewhere / "next/summary.json"))["errors"]["linf"], 1e-12);
    }
  }
}

TEST(Fields, RefuseWhatDoesNotFit) {
  for (const auto& [settings, expected] : std::vector<std::pair<Settings, std::string>>{
           {from_file("turned.npy"), "its shape is (4, 5), and the box has (5, 4) nodes"},
           {from_file("cells.npy"), "write ', cells' after the file"},
           {from_file("complex.npy"), "Convert it to float64"},
           {from_file("text.npy"), "Convert it to float64"},
           {from_file("hole.npy"), "it holds nan for x = (0.25, 0.333333)"},
           {from_file("absent.npy"), "absent.npy"},
           {from_file("zlib.vtu"), "name one of: f, g"},
           {from_file("two.msh, h"), "name one of its views: f, g"},
           {from_file("zlib.vtu, f") + Settings{"Domain/Upper corner=1000, 1000"},
            "does not reach the point"},
           {from_file("plain.npy") + Settings{"Problem/Constants=d=1"},
            "'d' is no name, or is already"},
           {from_file("plain.npy") + Settings{"Problem/Fields=plain.npy"},
            "not of the form 'name: file'"}}) {
    EXPECT_THAT(refusal_of(settings), HasSubstr(expected));
  }
}

TEST(Fields, AreReadOrRefusedWhenDamaged) {
  std::mt19937 random(11);
  for (const std::string file : {"plain.npy", "zlib.vtu", "raw.vtu", "ascii.vtu"}) {
    const std::string whole = read_bytes(samples() / file);
    int refused = 0;
    for (int trial = 0; trial < 300; ++trial) {
      std::string bytes =
          whole.substr(0, trial % 5 == 0 ? 1 + random() % whole.size() : whole.size());
      bytes[random() % bytes.size()] = static_cast<char>(random());
      try {
        VtkMesh mesh(FieldChoice{"f"});
        file == "plain.npy" ? void(parse_npy(bytes)) : parse_vtu(bytes, mesh);
      } catch (const InputError&) {
        ++refused;
      }
    }
    EXPECT_GE(refused, 59) << file;
  }
}

}  // namespace
}  // namespace hjsolve::testing
