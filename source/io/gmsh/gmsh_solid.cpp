#include "hjsolve/io/gmsh/gmsh_solid.h"

#include <fmt/core.h>
#include <gmsh.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/io/gmsh/gmsh_groups.h"
#include "hjsolve/io/gmsh/shells.h"

namespace hjsolve {
namespace {

// The size that is chosen for the user gives about this many cells, in two and three dimensions.
constexpr std::array<double, 2> default_cells{1e4, 5e4};
// Gmsh puts about this many cells in a square or a cube whose edge is the size.
constexpr std::array<double, 2> cells_per_unit{2.3, 4.6};
// Gmsh's own peak, which is above that of a run.
constexpr double meshing_bytes_per_cell = 700;
// A hole or a fillet gets this many edges to a full turn, down to a tenth of the size.
constexpr double edges_per_turn = 12;
// An edge of an STL surface is kept as a crease from this angle on, which is Gmsh's own default.
constexpr double crease_angle = 40 * pi / 180;

struct Extent {
  int dimension = 0;
  double measure = 0;
};

std::array<Point, 2> model_box() {
  std::array<Point, 2> box{};
  auto& [lower, upper] = box;
  gmsh::model::getBoundingBox(-1, -1, lower[0], lower[1], lower[2], upper[0], upper[1], upper[2]);
  return box;
}

// Whatever counts a damaged file claims, the library that reads it cannot allocate them.
MemoryCap cap_for(const GmshFile& file) {
  return MemoryCap(2e9 + 200 * static_cast<double>(file_size(file.path)));
}

Extent import_cad(const GmshFile& file) {
  gmsh::vectorpair shapes;
  call_gmsh(file, [&] {
    const MemoryCap cap = cap_for(file);
    gmsh::model::occ::importShapes(file.path.string(), shapes);
    // Solids that touch then share their faces.
    if (shapes.size() > 1) gmsh::model::occ::removeAllDuplicates();
    gmsh::model::occ::synchronize();
  });
  Extent extent{gmsh::model::getDimension()};
  if (extent.dimension < 2) throw InputError("it holds no solid and no face. Export it again.");
  gmsh::model::getEntities(shapes, extent.dimension);
  for (const auto& [dimension, tag] : shapes) {
    double mass = 0;
    gmsh::model::occ::getMass(dimension, tag, mass);
    extent.measure += std::abs(mass);
  }
  return extent;
}

Extent import_stl(const GmshFile& file, bool keeps_triangles) {
  call_gmsh(file, [&] {
    const MemoryCap cap = cap_for(file);
    gmsh::merge(file.path.string());
  });
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, 2);
  if (types.empty()) throw InputError("it holds no triangles. Export it again.");
  const auto surface = [] { return extract_elements(2, {}, entities_as_groups()).mesh; };
  const auto [lower, upper] = model_box();
  const Point span = upper - lower;
  const bool is_flat = span[2] <= 1e-9 * norm(span);
  if (!is_flat) require_closed(surface());
  call_gmsh(file, [&] {
    gmsh::model::mesh::classifySurfaces(crease_angle, true, !keeps_triangles, crease_angle);
    if (!keeps_triangles) gmsh::model::mesh::createGeometry();
  });
  if (is_flat) return {2, span[0] * span[1]};
  const Solids solids = solids_of(surface());
  call_gmsh(file, [&] {
    for (const auto& shells : solids.shells) {
      std::vector<int> loops(shells.size());
      for (std::size_t k = 0; k < shells.size(); ++k)
        loops[k] = gmsh::model::geo::addSurfaceLoop(shells[k]);
      gmsh::model::geo::addVolume(loops);
    }
    gmsh::model::geo::synchronize();
  });
  return {3, solids.volume};
}

}  // namespace

std::string mesh_solid(const GmshFile& file, double size, bool keeps_triangles) {
  const bool is_stl = file.kind == GmshFile::Kind::Stl;
  const Extent extent = is_stl ? import_stl(file, keeps_triangles) : import_cad(file);
  const int kind = extent.dimension - 2;
  const double cells_at_size_1 = cells_per_unit[kind] * extent.measure;
  if (size == 0) size = std::pow(cells_at_size_1 / default_cells[kind], 1.0 / extent.dimension);
  if (!(size > 0)) throw InputError("it encloses nothing. Export it again.");
  const auto [lower, upper] = model_box();
  const Point span = upper - lower;
  const double cells = cells_at_size_1 / std::pow(size, extent.dimension);
  require_memory(cells * meshing_bytes_per_cell,
                 fmt::format("a size of {:g} makes about {:.2g} cells, which", size, cells),
                 fmt::format("Give a larger size: the solid is {:.4g} across.", norm(span)));
  gmsh::option::setNumber("Mesh.MeshSizeMax", size);
  gmsh::option::setNumber("Mesh.MeshSizeMin", size / 10);
  gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
  // Otherwise one small hole makes the cells small across the whole solid.
  gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
  if (!is_stl) gmsh::option::setNumber("Mesh.MeshSizeFromCurvature", edges_per_turn);
  call_gmsh(file, [&] { gmsh::model::mesh::generate(extent.dimension); });
  const bool is_step = file.path.extension() == ".step";
  return fmt::format(
      "The solid spans {:.4g} by {:.4g} by {:.4g}{}, and was meshed at the size {:.4g}.{}", span[0],
      span[1], span[2], is_step ? " millimetres" : "", size,
      is_stl && keeps_triangles
          ? " Its surface could not be meshed anew, and keeps the file's triangles."
          : "");
}

}  // namespace hjsolve
