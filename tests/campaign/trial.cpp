#include "campaign/trial.h"

#include <fmt/format.h>

#include <map>
#include <regex>

#include "hjsolve/io/read_mesh.h"
#include "support/files.h"
#include "support/meshes.h"

namespace hjsolve::campaign {
namespace {

using testing::operator+;  // NOLINT(misc-unused-using-decls): the check misses operators.
using testing::Settings;

// The fewest and the most cells across, by dimension. The first are far too few for most puzzles.
constexpr std::array<Interval, 4> cells_on_grids{{{16, 3000}, {10, 180}, {8, 52}, {8, 20}}};
constexpr std::array<Interval, 3> cells_on_meshes{{{16, 3000}, {10, 220}, {6, 28}}};

Puzzle draw_puzzle(Draw& draw, int dimension, bool is_mesh) {
  const bool has_simplices = dimension == 2 || dimension == 3;
  for (;;) {
    switch (draw.below(12)) {
      case 0:
      case 1: return draw_front(draw, dimension);
      case 2: return draw_wells(draw, dimension);
      case 3:
      case 4: return draw_flow(draw, dimension);
      case 5: return draw_waves(draw, dimension);
      case 6: return draw_convex_data(draw, dimension);
      case 7: return draw_control(draw, dimension);
      case 8:
        if (dimension <= 2 && (has_simplices || !is_mesh)) return draw_discounted(draw, dimension);
        break;
      default:
        if (dimension == 1 && draw.chance(0.6)) return draw_conservation_law(draw);
        if (has_simplices && draw.chance(0.5)) return draw_travel_time(draw, dimension, is_mesh);
    }
  }
}

Puzzle draw_whole_equation(Draw& draw, int dimension) {
  switch (draw.below(5)) {
    case 0: return draw_plane_wave(draw, dimension);
    case 1: return draw_reaction(draw, dimension);
    case 2: return draw_noisy_control(draw, dimension);
    case 3:
      if (dimension > 1) return draw_shrinking_spheres(draw, dimension);
      [[fallthrough]];
    default: return draw_cole_hopf(draw, dimension);
  }
}

std::string with_units(std::string formula, const Units& units) {
  for (const auto& [name, text] :
       {std::pair("X([1-6])", fmt::format("((x$1 - ({}))/{})", units.origin, units.length)),
        {"P([1-6])", fmt::format("(p$1*{})", units.length / units.height)},
        {"TT", fmt::format("(t/{})", units.duration)},
        {"UU", fmt::format("((u - ({}))/{})", units.level, units.height)}})
    formula = std::regex_replace(formula, std::regex(name), text);
  return formula;
}

Settings problem_settings(const Puzzle& puzzle, const Units& units) {
  const auto times = [&](double factor, const std::string& formula) {
    return fmt::format("{}*({})", factor, with_units(formula, units));
  };
  const auto value = [&](const std::string& formula) {
    return fmt::format("{} + {}", units.level, times(units.height, formula));
  };
  const double rate = units.height / units.duration;
  const double speed = units.length / units.duration;
  Settings settings{
      "Problem/Initial value=" +
          value(puzzle.initial_value.empty() ? puzzle.exact : puzzle.initial_value),
      "Time/End time=" +
          (puzzle.end_time > 0 ? fmt::to_string(puzzle.end_time * units.duration) : "steady")};
  if (puzzle.end_time == 0 && puzzle.discount == 0) settings.erase(settings.begin());
  if (!puzzle.exact.empty()) settings.push_back("Problem/Exact solution=" + value(puzzle.exact));
  if (puzzle.discount > 0)
    settings.push_back(fmt::format("Problem/Discount={}", puzzle.discount / units.duration));
  Settings rows;
  for (Settings row : puzzle.diffusion) {
    for (std::string& entry : row) entry = times(speed * units.length, entry);
    rows.push_back(fmt::format("{}", fmt::join(row, ", ")));
  }
  if (!rows.empty()) settings.push_back(fmt::format("Problem/Diffusion={}", fmt::join(rows, "; ")));
  if (!puzzle.curvature.empty())
    settings.push_back("Problem/Curvature=" + times(speed * units.length, puzzle.curvature));
  if (puzzle.is_tube) settings.emplace_back("Problem/Reach=at any time");
  if (puzzle.sides == Sides::Dirichlet)
    settings.push_back("Boundary/Dirichlet=boundary: " + value(puzzle.exact));
  if (puzzle.sides == Sides::CornerSource)
    settings.push_back("Boundary/Dirichlet=corner: " + value("0"));
  if (puzzle.sides == Sides::Open) settings.emplace_back("Boundary/Open=boundary");
  if (puzzle.sides == Sides::Wall) settings.emplace_back("Boundary/Wall=boundary");
  if (!puzzle.hamiltonian.empty())
    return settings + Settings{"Problem/Hamiltonian=" + times(rate, puzzle.hamiltonian)};
  if (!puzzle.flux.empty())
    return settings + Settings{"Problem/Equation=conservation-law",
                               "Problem/Flux=" + times(units.height * speed, puzzle.flux)};
  Settings dynamics;
  for (const std::string& component : puzzle.dynamics) dynamics.push_back(times(speed, component));
  if (puzzle.running_cost != "0")
    settings.push_back("Problem/Running cost=" + times(rate, puzzle.running_cost));
  return settings + Settings{"Problem/Equation=control", "Problem/Controls=" + puzzle.controls,
                             fmt::format("Problem/Dynamics={}", fmt::join(dynamics, "; "))};
}

// Gmsh takes long, so there are few sizes, and each is made once.
const SimplexMesh& from_gmsh(int dimension, int cells) {
  static std::map<std::pair<int, int>, SimplexMesh> made;
  const int rounded =
      static_cast<int>(std::lround(std::exp2(std::floor(2 * std::log2(cells)) / 2)));
  SimplexMesh& mesh = made[{dimension, rounded}];
  if (mesh.cells.empty()) {
    const std::string script = fmt::format(
        "SetFactory(\"OpenCASCADE\");\n{0};\nMesh.MeshSizeMin = {1};\nMesh.MeshSizeMax = {1};\n",
        dimension == 2 ? "Rectangle(1) = {0, 0, 0, 1, 1}" : "Box(1) = {0, 0, 0, 1, 1, 1}",
        1.0 / rounded);
    mesh = read_mesh(testing::save("unit.geo", script));
  }
  return mesh;
}

SimplexMesh chain(int cells) {
  SimplexMesh mesh;
  mesh.dimension = 1;
  for (Index v = 0; v <= cells; ++v)
    mesh.vertices.push_back({static_cast<double>(v) / cells, 0, 0});
  for (Index v = 0; v < cells; ++v) mesh.cells.push_back({v, v + 1});
  return mesh;
}

SimplexMesh draw_mesh(Draw& draw, Trial& trial, int cells) {
  const int dimension = trial.dimension;
  const bool is_plain = dimension == 1 || trial.puzzle.sides == Sides::Periodic;
  trial.space =
      draw.one_of<std::string>({"even", "graded", dimension == 1 ? "even" : "jittered",
                                dimension == 1 ? "graded" : "stretched", is_plain ? "even" : "gmsh",
                                is_plain ? "graded" : "gmsh"});
  const int across = trial.space == "stretched" ? std::max(4, cells / (2 + draw.below(4))) : cells;
  const double jitter =
      trial.space == "jittered" ? draw.between(0.1, dimension == 2 ? 0.24 : 0.16) : 0;
  SimplexMesh mesh = trial.space == "gmsh" ? from_gmsh(dimension, cells)
                     : dimension == 1      ? chain(cells)
                                      : testing::lattice(cells, across, dimension == 3 ? cells : 0,
                                                         jitter, draw.below(1000));
  const double grading = trial.space == "graded" ? draw.between(0.3, 0.7) : 0;
  Group& corner = mesh.groups.emplace_back(Group{"corner", 100, 0, {}});
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    if (norm(mesh.vertices[v]) < 1e-9) corner.vertices.push_back(static_cast<Index>(v));
    for (int k = 0; k < dimension; ++k) {
      double& x = mesh.vertices[v][k];
      x = trial.units.origin + trial.units.length * (x + grading * std::sin(2 * pi * x) / (2 * pi));
    }
  }
  return mesh;
}

Settings draw_box(Draw& draw, const Trial& trial, int cells) {
  Settings settings = testing::cube(trial.dimension, fmt::to_string(trial.units.origin),
                                    fmt::to_string(trial.units.origin + trial.units.length), cells);
  std::vector<int> counts(trial.dimension, cells);
  if (draw.chance(0.3)) counts.back() = std::max(5, static_cast<int>(cells * draw.between(0.3, 1)));
  return settings + Settings{fmt::format("Domain/Cells={}", fmt::join(counts, ", "))};
}

Settings draw_tuning(Draw& draw, const Trial& trial) {
  const Puzzle& puzzle = trial.puzzle;
  const Units& units = trial.units;
  if (puzzle.discount > 0)
    return {fmt::format("Time/Tolerance={}",
                        draw.magnitude(1e-4, 3e-2) * units.height / units.duration),
            "Time/CFL=0.4"};
  if (puzzle.end_time == 0) return {};
  const std::string long_steps = fmt::format(
      "Time/Step={}", puzzle.end_time * units.duration / std::floor(draw.magnitude(1, 40)));
  if (!puzzle.flux.empty() || (trial.space != "grid" && (trial.dimension == 1 || draw.chance(0.3))))
    return {long_steps, "Output/Frames=1"};
  if (trial.space != "grid") return {"Scheme/Name=p1-filtered"};
  if (!puzzle.dynamics.empty() && trial.dimension <= 2)
    return {draw.one_of<std::string>({"Scheme/Name=semi-lagrangian", "Scheme/Name=n-bee"})};
  return {
      draw.one_of<std::string>({"Scheme/Name=lax-friedrichs", "Scheme/Reconstruction=first-order",
                                "Scheme/Reconstruction=minmod"})};
}

}  // namespace

Trial::Trial(unsigned seed, double effort) {
  Draw draw(seed);
  dimension = draw.one_of<int>({1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 4});
  bool is_mesh = dimension <= 3 && draw.chance(dimension == 1 ? 0.3 : 0.55);
  const bool is_whole = seed >= first_seed_of_whole_equation;
  puzzle = is_whole ? draw_whole_equation(draw, dimension) : draw_puzzle(draw, dimension, is_mesh);
  // A mesh of a line takes none of those terms.
  is_mesh = is_mesh && !puzzle.is_tube && !(is_whole && dimension == 1);
  if (draw.chance(0.7)) {
    units.length = draw.magnitude(1e-6, 1e6);
    units.origin = units.length * draw.between(-10, 10);
    units.duration = draw.magnitude(1e-6, 1e6);
    units.height = draw.magnitude(1e-6, 1e6);
    if (puzzle.flux.empty() && puzzle.discount == 0 && !puzzle.arrival && draw.chance(0.2))
      units.level = units.height * draw.between(-100, 100);
  }
  const Interval across = is_mesh || puzzle.end_time == 0 ? cells_on_meshes.at(dimension - 1)
                                                          : cells_on_grids.at(dimension - 1);
  // A search over the controls makes each node dear, and so do the many stages of a diffusion.
  const bool is_dear =
      is_whole || puzzle.running_cost != "0" || puzzle.controls.find("pi") != std::string::npos;
  const double share = effort * (is_dear ? 0.35 : 1);
  const int cells =
      static_cast<int>(draw.magnitude(across.lower, std::max(across.lower, share * across.upper)));
  settings = problem_settings(puzzle, units);
  space = "grid";
  if (is_mesh) {
    data.mesh = draw_mesh(draw, *this, cells);
  } else {
    settings = settings + draw_box(draw, *this, cells);
  }
  if (puzzle.sides == Sides::Periodic)
    settings.push_back(testing::cube(dimension, "0", "1", 1, true).back());
  for (int count = 0; count < 3; ++count) probes.push_back(draw.several(dimension, 0.02, 0.98));
  if (!is_whole && draw.chance(0.3)) tuning = draw_tuning(draw, *this);
}

}  // namespace hjsolve::campaign
