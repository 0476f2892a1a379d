#include "modules/gmsh/gmsh_solid.h"

#include <fmt/core.h>
#include <gmsh.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/io/gmsh/shells.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"
#include "modules/gmsh/gmsh_groups.h"

namespace hjsolve {
namespace {

// The size that is chosen for the user gives about this many cells.
constexpr double default_cells = 5e4;
// Gmsh makes about this many cells for each cube of the volume whose edge is the size. A solid that
// is thinner than that gets the second number for each square of its surface.
constexpr double cells_per_cube = 4.6;
constexpr double cells_per_square = 3.4;
// Gmsh's own peak, which is above that of a run.
constexpr double meshing_bytes_per_cell = 700;
// A hole or a fillet gets this many edges to a full turn, down to a tenth of the size.
constexpr double edges_per_turn = 12;
// An edge of an STL surface is kept as a crease from this angle on, which is Gmsh's own default.
constexpr double crease_angle = 40 * pi / 180;

struct Extent {
  int dimension = 0;
  double area = 0;
  double volume = 0;
};

// The box of the geometry itself can be much larger, where it has curved faces.
Point span_of_nodes() {
  std::vector<std::size_t> tags;
  std::vector<double> xyz;
  std::vector<double> unused;
  gmsh::model::mesh::getNodes(tags, xyz, unused, -1, -1, false, false);
  std::vector<Point> nodes;
  for (std::size_t i = 0; i < xyz.size(); i += 3) nodes.push_back({xyz[i], xyz[i + 1], xyz[i + 2]});
  const auto [lower, upper] = bounding_box(nodes);
  return upper - lower;
}

// Whatever counts a damaged file claims, the library that reads it cannot allocate them.
MemoryCap cap_for(const GmshFile& file) {
  return MemoryCap(2e9 + 200 * static_cast<double>(file_size(file.path)));
}

Extent import_cad(const GmshFile& file, bool as_surface) {
  gmsh::vectorpair shapes;
  call_gmsh(file, [&] {
    const MemoryCap cap = cap_for(file);
    gmsh::model::occ::importShapes(file.path.string(), shapes);
    // Solids that touch then share their faces.
    if (shapes.size() > 1) gmsh::model::occ::removeAllDuplicates();
    gmsh::model::occ::synchronize();
  });
  Extent extent{std::min(gmsh::model::getDimension(), as_surface ? 2 : 3)};
  if (extent.dimension < 2) throw InputError("it holds no solid and no face. Export it again.");
  gmsh::model::getEntities(shapes);
  for (const auto& [dimension, tag] : shapes) {
    if (dimension > extent.dimension) continue;
    if (dimension >= extent.dimension - 1) gmsh::model::addPhysicalGroup(dimension, {tag}, tag);
    if (dimension < 2) continue;
    double mass = 0;
    gmsh::model::occ::getMass(dimension, tag, mass);
    (dimension == 2 ? extent.area : extent.volume) += std::abs(mass);
  }
  return extent;
}

Extent import_stl(const GmshFile& file, bool as_surface, bool keeps_triangles) {
  call_gmsh(file, [&] {
    const MemoryCap cap = cap_for(file);
    gmsh::merge(file.path.string());
  });
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, 2);
  if (types.empty()) throw InputError("it holds no triangles. Export it again.");
  const auto surface = [] { return extract_elements(2, {}, entities_as_groups()).mesh; };
  const Point span = span_of_nodes();
  const bool is_flat = span[2] <= 1e-9 * norm(span);
  if (!is_flat && !as_surface) require_closed(surface());
  call_gmsh(file, [&] {
    gmsh::model::mesh::classifySurfaces(crease_angle, true, !keeps_triangles, crease_angle);
    if (!keeps_triangles) gmsh::model::mesh::createGeometry();
  });
  if (is_flat) return {2, span[0] * span[1]};
  const ElementMesh patches = surface();
  if (as_surface) return {2, area_of(patches)};
  const Solids solids = solids_of(patches);
  call_gmsh(file, [&] {
    std::vector<int> volumes;
    for (const auto& shells : solids.shells) {
      std::vector<int> loops(shells.size());
      for (std::size_t k = 0; k < shells.size(); ++k)
        loops[k] = gmsh::model::geo::addSurfaceLoop(shells[k]);
      volumes.push_back(gmsh::model::geo::addVolume(loops));
    }
    gmsh::model::geo::synchronize();
    for (const int volume : volumes) gmsh::model::addPhysicalGroup(3, {volume}, volume);
    // Gmsh cuts a face into patches that it can flatten, and the user knows only the face.
    int number = 0;
    for (const std::vector<int>& face : faces_of(patches, crease_angle))
      gmsh::model::addPhysicalGroup(2, face, ++number);
  });
  return {3, solids.area, solids.volume};
}

}  // namespace

std::string mesh_solid(const GmshFile& file, double size, bool as_surface, bool keeps_triangles) {
  const bool is_stl = file.kind == GmshFile::Kind::Stl;
  const Extent extent =
      is_stl ? import_stl(file, as_surface, keeps_triangles) : import_cad(file, as_surface);
  const double in_volume = cells_per_cube * extent.volume;
  const double on_surface = cells_per_square * extent.area;
  const double suitable =
      std::max(std::cbrt(in_volume / default_cells), std::sqrt(on_surface / default_cells));
  if (!(suitable > 0)) throw InputError("it encloses nothing. Export it again.");
  if (size == 0) size = suitable;
  const double cells = std::max(in_volume / size, on_surface) / (size * size);
  require_memory(
      cells * meshing_bytes_per_cell,
      fmt::format("a size of {:g} makes about {:.2g} cells, which", size, cells),
      fmt::format("Give a larger size, in the solid's units: auto is {:.3g}.", suitable));
  gmsh::option::setNumber("Mesh.MeshSizeMax", size);
  gmsh::option::setNumber("Mesh.MeshSizeMin", size / 10);
  gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
  // Otherwise one small hole makes the cells small across the whole solid.
  gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
  if (!is_stl) gmsh::option::setNumber("Mesh.MeshSizeFromCurvature", edges_per_turn);
  call_gmsh(file, [&] { gmsh::model::mesh::generate(extent.dimension); });
  const Point span = span_of_nodes();
  const bool is_step = file.path.extension() == ".step";
  return fmt::format(
      "The solid spans {:.4g} by {:.4g} by {:.4g}{}, and was meshed at the size {:.4g}.{}{}",
      span[0], span[1], span[2], is_step ? " millimetres" : "", size,
      is_stl && keeps_triangles
          ? " Its surface could not be meshed anew, and keeps the file's triangles."
          : "",
      is_stl && extent.dimension == 3
          ? " To solve on its surface instead, set Domain/Surface = yes."
          : "");
}

}  // namespace hjsolve
