#include "hjsolve/io/formats/vtk_mesh.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/io/elements/join_parts.h"
#include "hjsolve/io/elements/lattice_cells.h"

namespace hjsolve {
namespace {

// VTK's numbers for the types that need more than their first points.
constexpr double poly_vertex = 2;
constexpr double poly_line = 4;
constexpr double triangle_strip = 6;
constexpr double polygon = 7;
constexpr double pixel = 8;
constexpr double voxel = 11;
constexpr double first_bezier = 75;

// One straight cell shows how all of its type are cut. This many are looked at to find one.
constexpr int most_lattice_trials = 100;

Shape shape_of_type(double type, std::size_t points) {
  static const std::map<Shape, std::vector<double>> types{
      {Shape::Vertex, {1, poly_vertex}},
      {Shape::Line, {3, poly_line, 21, 35, 68, 75}},
      {Shape::Triangle, {5, triangle_strip, 22, 34, 69, 76}},
      {Shape::Quadrilateral, {pixel, 9, 23, 28, 30, 70, 77}},
      {Shape::Tetrahedron, {10, 24, 71, 78}},
      {Shape::Pyramid, {14, 27, 37, 74, 81}},
      {Shape::Prism, {13, 26, 31, 32, 73, 80}},
      {Shape::Hexahedron, {voxel, 12, 25, 29, 33, 72, 79}}};
  if (type == polygon && points <= 4) return points == 4 ? Shape::Quadrilateral : Shape::Triangle;
  for (const auto& [shape, numbers] : types) {
    if (std::count(numbers.begin(), numbers.end(), type) > 0) return shape;
  }
  throw InputError(fmt::format(
      "it has cells of VTK's type {}, such as polygons or polyhedra. In ParaView, apply the filter "
      "Tetrahedralize, and save it again.",
      type));
}

// The names under which meshio, Gmsh, deal.II, FEniCS and TetGen write the numbers of groups.
const std::vector<std::string> group_array_names{"gmsh:physical", "cellentityids", "medit:ref",
                                                 "materialid",    "material_id",   "material",
                                                 "region",        "cell_tags",     "tetgen:ref"};
// An array of another name with more values than this is taken to number the cells themselves.
constexpr std::size_t most_guessed_groups = 1000;

const VtkArray* group_array(const VtkPiece& piece) {
  std::vector<const VtkArray*> whole;
  for (const std::string& name : group_array_names) {
    for (const VtkArray& array : piece.arrays) {
      if (array.on_cells && array.components == 1 && fold(array.name) == name) return &array;
    }
  }
  for (const VtkArray& array : piece.arrays) {
    if (array.on_cells && array.is_whole && array.components == 1 &&
        !starts_with(array.name, "vtk"))
      whole.push_back(&array);
  }
  return whole.size() == 1 ? whole.front() : nullptr;
}

const VtkArray& field_array(const VtkPiece& piece, const std::string& name) {
  std::vector<const VtkArray*> on_points;
  std::vector<const VtkArray*> all;
  for (const VtkArray& array : piece.arrays) (array.on_cells ? all : on_points).push_back(&array);
  all.insert(all.begin(), on_points.begin(), on_points.end());
  if (name.empty() && (on_points.size() == 1 || all.size() == 1)) return *all.front();
  const std::string wanted = name.empty() ? "u" : name;
  std::vector<std::string> names;
  for (const VtkArray* array : all) {
    if (array->name == wanted) return *array;
    names.push_back(array->name);
  }
  std::sort(names.begin(), names.end());
  throw InputError(
      fmt::format("it has no field '{}'. {}", wanted,
                  names.empty() ? "Save it with its point data or cell data."
                                : "After the file and a comma, name one of: " + join(names) + '.'));
}

}  // namespace

void refuse_damaged_vtk(const std::string& reason) {
  throw InputError(fmt::format("it is damaged, or no VTK file: {}. Write it again.", reason));
}

const VtkArray* VtkMesh::wanted_array(const VtkPiece& piece) const {
  if (cells_ == 0) return field_ ? &field_array(piece, field_->name) : group_array(piece);
  if (!chosen_) return nullptr;
  for (const VtkArray& array : piece.arrays) {
    if (std::pair(array.name, array.on_cells) == *chosen_) return &array;
  }
  refuse_damaged_vtk(fmt::format("one of its pieces lacks the array '{}'", chosen_->first));
}

void VtkMesh::add(const VtkPiece& piece) {
  if (piece.types.empty()) return;
  if (piece.ends.size() != piece.types.size()) refuse_damaged_vtk("its cells are incomplete");
  const std::size_t first_node = mesh_.nodes.size();
  const std::size_t points = piece.xyz.size() / 3;
  if (first_node + points > std::numeric_limits<Index>::max())
    throw InputError("it has over 2^31 points. Give a coarser mesh.");
  for (std::size_t i = 0; i < 3 * points; i += 3) {
    mesh_.nodes.push_back({piece.xyz[i], piece.xyz[i + 1], piece.xyz[i + 2]});
    if (!std::isfinite(norm(mesh_.nodes.back()))) refuse_damaged_vtk("a point is not finite");
  }

  const VtkArray* array = wanted_array(piece);
  std::vector<double> values;
  if (array != nullptr) {
    chosen_ = {array->name, array->on_cells};
    values = array->read();
    const std::size_t tuples = array->on_cells ? piece.types.size() : points;
    if (array->components == 0 || values.size() != tuples * array->components) {
      refuse_damaged_vtk(fmt::format("the array '{}' has {} values for {} {}", array->name,
                                     values.size(), tuples, array->on_cells ? "cells" : "points"));
    }
    if (field_)
      values = FieldChoice{array->name, field_->component}.component_of(values, array->components);
    if (!array->on_cells)
      mesh_.node_values.insert(mesh_.node_values.end(), values.begin(), values.end());
  }

  std::vector<Index> nodes;
  for (std::size_t c = 0, at = 0; c < piece.types.size(); ++c, ++cells_) {
    if (!(piece.ends[c] >= static_cast<double>(at) &&
          piece.ends[c] <= static_cast<double>(piece.connectivity.size())))
      refuse_damaged_vtk("its cells are incomplete");
    for (nodes.clear(); static_cast<double>(at) < piece.ends[c]; ++at) {
      const double point = piece.connectivity[at];
      if (!(point >= 0 && point < static_cast<double>(points)))
        refuse_damaged_vtk("a cell has a point that is not listed");
      nodes.push_back(static_cast<Index>(first_node + static_cast<std::size_t>(point)));
    }
    // Type 0 is the empty cell.
    if (piece.types[c] != 0) add_cell(piece.types[c], nodes, cells_);
    if (array != nullptr && array->on_cells)
      mesh_.element_values.resize(mesh_.elements.size(), values[c]);
  }
}

void VtkMesh::add_cell(double type, const std::vector<Index>& points, std::size_t tag) {
  Element element{shape_of_type(type, points.size()), {}, tag};
  const std::size_t corners = corners_of(element.shape);
  if (points.size() < corners) refuse_damaged_vtk("a cell has too few points");
  if (type == poly_vertex || type == poly_line || type == triangle_strip) {
    for (auto first = points.begin(); points.end() - first >= static_cast<int>(corners); ++first) {
      std::copy_n(first, corners, element.corners.begin());
      mesh_.add(element);
    }
    return;
  }
  // The inner points of a Bezier cell are not on it, and do not have its values.
  if (field_ && points.size() > corners && type < first_bezier) {
    Lattice& lattice = lattices_[{type, points.size()}];
    if (lattice.simplices.empty() && lattice.trials++ < most_lattice_trials) {
      std::vector<Point> positions(points.size());
      for (std::size_t k = 0; k < points.size(); ++k) positions[k] = mesh_.nodes[points[k]];
      lattice.simplices = lattice_simplices(element.shape, positions);
    }
    for (const auto& [a, b, c, d] : lattice.simplices) {
      mesh_.add({simplex_of(dimension_of(element.shape)),
                 {points[a], points[b], points[c], points[d]},
                 tag});
    }
    if (!lattice.simplices.empty()) return;
  }
  skips_nodes_ = skips_nodes_ || points.size() > corners;
  std::copy_n(points.begin(), corners, element.corners.begin());
  if (type == pixel || type == voxel) {
    std::swap(element.corners[2], element.corners[3]);
    std::swap(element.corners[6], element.corners[7]);
  }
  mesh_.add(element);
}

ElementMesh VtkMesh::finish() {
  if (mesh_.dimension() < 1) {
    throw InputError(
        "it has no cells. Give a mesh; ParaView's Delaunay filters make one from points alone.");
  }
  if (skips_nodes_) mesh_.notes.emplace_back(corners_only_note);
  if (!field_) make_groups();
  // Point data may jump between parts, so they keep their own nodes.
  if (mesh_.node_values.empty()) join_parts(mesh_);
  return std::move(mesh_);
}

void VtkMesh::make_groups() {
  std::vector<int> numbers;
  for (const double value : std::exchange(mesh_.element_values, {})) {
    const bool fits = value == std::floor(value) && std::abs(value) < 2e9;
    numbers.push_back(fits ? static_cast<int>(value) : -1);
  }
  if (!chosen_ ||
      (std::count(group_array_names.begin(), group_array_names.end(), fold(chosen_->first)) == 0 &&
       std::set(numbers.begin(), numbers.end()).size() > most_guessed_groups)) {
    mesh_.missing_groups =
        "A VTK file has groups only as cell data in whole numbers: one such array, or one named "
        "'region'.";
    return;
  }
  mesh_.add_numbered_sets(numbers);
  mesh_.notes.push_back(
      fmt::format("The groups are the numbers in the cell data '{}'.", chosen_->first));
}

}  // namespace hjsolve
