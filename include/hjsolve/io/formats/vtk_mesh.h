// VTK's unstructured grids, whichever of its file formats they come from, as an ElementMesh.
#pragma once

#include <functional>
#include <map>

#include "hjsolve/io/elements/element_mesh.h"
#include "hjsolve/io/formats/field_choice.h"

namespace hjsolve {

struct VtkArray {
  std::string name;
  bool on_cells = false;
  bool is_whole = false;
  std::size_t components = 1;
  /// Decodes the values, so that only the arrays that are used need to be sound.
  std::function<std::vector<double>()> read;
};

struct VtkPiece {
  std::vector<double> xyz;
  std::vector<double> connectivity;
  /// Where the points of each cell end in `connectivity`.
  std::vector<double> ends;
  std::vector<double> types;
  std::vector<VtkArray> arrays;
};

/// Collects the pieces of a grid. Each method throws InputError.
class VtkMesh {
 public:
  /// With a `field`, the mesh is read for its data, and without one for its groups.
  explicit VtkMesh(std::optional<FieldChoice> field) : field_(std::move(field)) {}

  void add(const VtkPiece& piece);
  ElementMesh finish();

 private:
  void add_cell(double type, const std::vector<Index>& points, std::size_t tag);
  void make_groups();
  [[nodiscard]] const VtkArray* wanted_array(const VtkPiece& piece) const;

  std::optional<FieldChoice> field_;
  ElementMesh mesh_;
  std::size_t cells_ = 0;
  /// The array that is read, which is the same in all pieces.
  std::optional<std::pair<std::string, bool>> chosen_;
  bool skips_nodes_ = false;
  /// How the cells of each type and number of points are cut, and how often that was tried.
  struct Lattice {
    std::vector<std::array<int, 4>> simplices;
    int trials = 0;
  };
  std::map<std::pair<double, std::size_t>, Lattice> lattices_;
};

[[noreturn]] void refuse_damaged_vtk(const std::string& reason);

}  // namespace hjsolve
