#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "hjsolve/app/commands.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/io/console.h"
#include "hjsolve/io/json.h"
#include "hjsolve/io/line_files.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/io/vtu.h"
#include "hjsolve/run/domain_section.h"
#include "hjsolve/run/mesh_report.h"
#include "hjsolve/spaces/simplex/groups.h"

namespace hjsolve {
namespace {

int check_line(const SimplexMesh& mesh, const Arguments& options) {
  const Line line(mesh, !parse_axes(options.periodic, 1).empty());
  if (!options.output.empty()) {
    require_writable(options.output);
    write_line_vtu(std::filesystem::path(options.output) / "quality.vtu", line.faces,
                   {{"size", line.widths}});
  }
  const Json json = line_report(mesh, line);
  if (options.json) {
    std::cout << to_text(json);
  } else {
    fmt::print(
        "{}\n{}: a line from x = {:g} to {:g}, with {} cells of length {:.4g} to {:.4g}\nnamed "
        "points: {}\n{}\n",
        json["verdict"].get<std::string>(), mesh.source, line.end(0), line.end(1), line.cells(),
        json["min_size"].get<double>(), json["max_size"].get<double>(), join(json["boundaries"]),
        json["advice"][0].get<std::string>());
  }
  Console(false).warn(mesh.warnings);
  return exit_done;
}

void print_surface(const Json& surface) {
  const auto place = [](const Json& point) { return describe(point.get<Position>()); };
  const auto print_list = [](const char* title, const Json& items, const auto& words_for) {
    fmt::print("{:<25} {}\n", title, items.size());
    for (std::size_t k = 0; k < std::min(MeshReport::items_listed, items.size()); ++k)
      fmt::print("  {}\n", words_for(items[k]));
    if (items.size() > MeshReport::items_listed) fmt::print("  and more, which --json lists\n");
  };
  fmt::print("separate parts            {}\nboundary edges            {}\n",
             surface["parts"].dump(), surface["boundary_edges"].dump());
  print_list("non-manifold edges", surface["non_manifold_edges"], [&](const Json& edge) {
    return fmt::format("from {} to {}, with {} triangles", place(edge["from"]), place(edge["to"]),
                       edge["triangles"].dump());
  });
  print_list("non-manifold nodes", surface["non_manifold_nodes"], place);
}

void print(const SimplexMesh& mesh, const Json& json, bool fails) {
  const auto number = [](const Json& of, const char* key) { return of[key].get<double>(); };
  const bool plane = mesh.dimension == 2;
  fmt::print("{}\n", json["verdict"].get<std::string>());
  if (fails) {
    fmt::print(
        "Its angles rule out the cotangent viscosities, so the exit status is 1; with --usable it "
        "is 0.\n");
  }
  fmt::print("\n{}: {} nodes, {} {}, {} {:.6g}\n", mesh.source, mesh.nodes(), mesh.cells.size(),
             plane ? "triangles" : "tetrahedra", plane ? "area" : "volume", number(json, "volume"));
  for (const std::string& note : mesh.notes) fmt::print("{}\n", note);
  fmt::print("\nlongest edges of cells    {:.4g} to {:.4g}\n", number(json, "min_size"),
             number(json, "max_size"));
  fmt::print("{:<25} {:.1f} to {:.1f} degrees\n", plane ? "angles" : "dihedral angles",
             number(json, "min_angle"), number(json, "max_angle"));
  fmt::print("shape ratio               up to {:.3g}; a regular cell has {}\n",
             number(json, "shape_ratio"), plane ? 1.73 : 2.45);
  if (!json["max_opposite_angles"].is_null()) {
    fmt::print(
        "angle condition           opposite angles add up to {:.1f} degrees at most; it needs "
        "less than 180\n",
        number(json, "max_opposite_angles"));
  }
  fmt::print("non-positive weights      {} of {} edges\n", json["nonpositive_edges"].dump(),
             json["edges"].dump());
  if (mesh.is_surface) print_surface(json["surface"]);
  fmt::print("\ngroups\n");
  for (const Group& group : mesh.groups) {
    const std::array kinds{"point", "curve", "surface", "volume"};
    fmt::print("  {:<16} {} {}, {} nodes{}, {}\n", group.label(), kinds[group.dimension],
               group.number, group.vertices.size(),
               is_on_boundary(mesh, group) ? ", on the boundary" : "", place_of(mesh, group));
  }
  fmt::print("{}\nworst cells\n", mesh.groups.empty() ? "  none\n" : "");
  for (const Json& cell : json["worst_cells"]) {
    Point centroid{};
    std::copy(cell["centroid"].begin(), cell["centroid"].end(), centroid.begin());
    fmt::print("  element {} at {}: angles {:.1f} to {:.1f}, shape ratio {:.3g}, {} non-positive\n",
               cell["element"].dump(), describe(centroid, mesh.axes()), number(cell, "min_angle"),
               number(cell, "max_angle"), number(cell, "shape_ratio"),
               cell["nonpositive_edges"].dump());
  }
  fmt::print("\n");
  for (const Json& line : json["advice"]) fmt::print("{}\n", line.get<std::string>());
}

}  // namespace

int check_mesh(const Arguments& options) {
  if (!options.size.empty() && !is_solid_file(options.file)) refuse("--size", no_solid_reason);
  const double size = about("--size", [&] { return parse_mesh_size(options.size, {}); });
  SimplexMesh read = read_mesh(options.file, 0, size, options.surface);
  if (read.dimension == 1) return check_line(read, options);
  const std::vector<int> periodic_axes = parse_axes(options.periodic, read.axes());
  const MeshReport report(std::move(read), periodic_axes);
  const SimplexMesh& mesh = report.space->mesh;
  const MeshQuality& quality = report.quality;
  const Json& json = report.json;
  Console console(false);
  if (!options.output.empty()) {
    require_writable(options.output);
    const auto path = std::filesystem::path(options.output) / "quality.vtu";
    write_vtu(path, mesh, {},
              {{"shape_ratio", quality.shape_ratio},
               {"min_angle", quality.min_angle},
               {"max_angle", quality.max_angle},
               {"size", quality.size},
               {"nonpositive_edges", quality.cell_nonpositive_edges}});
    console.say("wrote " + path.string());
  }
  const bool fails = quality.nonpositive_edges > 0 && !options.usable;
  if (options.json) {
    std::cout << to_text(json);
  } else {
    print(mesh, json, fails);
  }
  console.warn(mesh.warnings);
  return fails ? exit_violation : exit_done;
}

}  // namespace hjsolve
