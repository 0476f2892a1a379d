// The program that calls the Gmsh library for hjsolve. Its arguments are a task, or none for the
// version.
#include <fmt/core.h>
#include <gmsh.h>

#include <algorithm>

#include "hjsolve/base/child_process.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/elements/mend_slivers.h"
#include "hjsolve/io/elements/refine.h"
#include "hjsolve/io/elements/split.h"
#include "hjsolve/io/elements/to_simplex_mesh.h"
#include "hjsolve/io/gmsh/geo_script.h"
#include "hjsolve/io/gmsh/gmsh_model.h"
#include "hjsolve/spaces/simplex/mesh_transfer.h"
#include "hjsolve/spaces/simplex/prepare_line.h"
#include "modules/gmsh/gmsh_calls.h"
#include "modules/gmsh/gmsh_groups.h"
#include "modules/gmsh/gmsh_solid.h"
#include "modules/gmsh/gmsh_views.h"

namespace hjsolve {
namespace {

using FileKind = GmshFile::Kind;

bool has_elements(int dimension, int entity = -1) {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, dimension, entity);
  return !types.empty();
}

// The projection is taken only if it is nearer than the element is long: a search for the closest
// point can fail.
std::optional<Point> closest_point(int dimension, int entity, const Point& point, double reach) {
  std::string type;
  gmsh::model::getType(dimension, entity, type);
  if (type == "Line" || type == "Plane" || starts_with(type, "Discrete") ||
      starts_with(type, "Partition"))
    return std::nullopt;
  std::vector<double> closest;
  std::vector<double> parameters;
  gmsh::model::getClosestPoint(dimension, entity, {point.begin(), point.end()}, closest,
                               parameters);
  if (closest.size() != 3 || !(norm(to_point(closest) - point) <= reach)) return std::nullopt;
  return to_point(closest);
}

class ModelReader {
 public:
  explicit ModelReader(const GmshTask& task)
      : task_(task), file_(task.file), dimension_(task.as_surface ? 2 : 3) {
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.AbortOnError", 1);
    gmsh::logger::start();
  }

  SimplexMesh read() {
    open();
    while (dimension_ > 0 && !has_elements(dimension_)) --dimension_;
    if (dimension_ == 0) {
      throw InputError(is_script() ? "the script draws no curve, surface or volume. Add a Plane "
                                     "Surface, a Volume or a Line."
                                   : fmt::format("the mesh has no cells. {}", no_cells_advice));
    }
    select_domain();
    ElementMesh elements = refined_simplices();
    // As when Gmsh saves a mesh, a script's scale applies.
    double scale = 1;
    gmsh::option::getNumber("Mesh.ScalingFactor", scale);
    for (Point& node : elements.nodes) node = scale * node;
    SimplexMesh mesh = to_simplex_mesh(std::move(elements));
    mesh.notes.insert(mesh.notes.end(), notes_.begin(), notes_.end());
    current_gmsh_log().report(file_, mesh.notes, mesh.warnings);
    if (file_.kind == FileKind::Script)
      mesh.warnings.append(
          find_vanished_members(GeoScript(read_bytes(file_.path)).member_numbers()));
    return mesh;
  }

 private:
  [[nodiscard]] bool is_script() const {
    return file_.kind == FileKind::Script || file_.kind == FileKind::MeshOfScript;
  }
  [[nodiscard]] bool is_solid() const {
    return file_.kind == FileKind::Cad || file_.kind == FileKind::Stl;
  }

  void open() {
    if (is_solid()) {
      notes_.push_back(mesh_solid(file_, task_.size, task_.as_surface, task_.is_cautious));
    } else if (file_.kind == FileKind::Script) {
      call_gmsh(file_, [&] { gmsh::open(file_.path.string()); });
      mesh_script();
    } else {
      open_mesh();
    }
    if (groups_.empty()) groups_ = physical_groups();
    if (groups_.empty()) groups_ = entities_as_groups();
  }

  void open_mesh() {
    // Memory is capped, because Gmsh allocates whatever the counts inside a mesh file claim.
    const MemoryCap cap(1e9 + 100 * static_cast<double>(file_size(file_.path)));
    const auto open = [&] { call_gmsh(file_, [&] { gmsh::open(file_.path.string()); }); };
    if (file_.kind == FileKind::Mesh2 && !task_.view) {
      // Version 2 tags each element, but Gmsh keeps groups per entity, and converters often put all
      // elements in one. With the tags switched, each physical number is an entity of its own.
      gmsh::option::setNumber("Mesh.PartitionConvertMsh2", 0);
      gmsh::option::setNumber("Mesh.SwitchElementTags", 1);
      open();
      groups_ = entities_as_groups();
      name_groups(groups_);
      if (!groups_.empty()) return;
      gmsh::clear();
      gmsh::option::setNumber("Mesh.SwitchElementTags", 0);
    }
    open();
  }

  // A script is meshed as by 'gmsh -2' or 'gmsh -3', unless it has itself left cells on all that it
  // draws. It may have refined or optimised those.
  void mesh_script() {
    const int drawn = std::min(gmsh::model::getDimension(), dimension_);
    if (drawn <= 0) return;
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, drawn);
    bool is_meshed = std::all_of(entities.begin(), entities.end(), [](const auto& entity) {
      return has_elements(entity.first, entity.second);
    });
    // After CreateGeometry the cells only describe a shape, which is still to be meshed.
    bool awaits_mesh = false;
    for (const std::string& line : current_gmsh_log().lines) {
      if (starts_with(line, "Info: Creating geometry")) awaits_mesh = true;
      if (starts_with(line, fmt::format("Info: Meshing {}D", drawn))) awaits_mesh = false;
    }
    if (!is_meshed || awaits_mesh) call_gmsh(file_, [&] { gmsh::model::mesh::generate(drawn); });
  }

  // As when Gmsh saves a mesh, a script's physical groups select the cells.
  void select_domain() {
    for (const GmshGroup& group : groups_) {
      if (is_script() && group.dimension == dimension_)
        domain_.insert(domain_.end(), group.entities.begin(), group.entities.end());
    }
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dimension_);
    std::vector<std::string> left_out;
    for (const auto& [dimension, tag] : entities) {
      if (!domain_.empty() && std::count(domain_.begin(), domain_.end(), tag) == 0 &&
          has_elements(dimension, tag))
        left_out.push_back(std::to_string(tag));
    }
    if (left_out.empty()) return;
    notes_.push_back(fmt::format(
        "The {} {:.200} are in no physical group, and so not in the domain.",
        std::array{"curve(s)", "surface(s)", "volume(s)"}[dimension_ - 1], join(left_out)));
  }

  // Where Gmsh can refine a mesh it does, since checkpoints hold the nodes that it makes.
  ElementMesh refined_simplices() {
    GmshElements found = extract_elements(dimension_, domain_, groups_);
    ElementMesh& mesh = found.mesh;
    if (task_.view) add_view(*task_.view, mesh);
    const bool by_gmsh =
        !task_.is_cautious && !is_solid() &&
        std::all_of(mesh.elements.begin(), mesh.elements.end(),
                    [](const Element& e) { return e.shape <= Shape::Tetrahedron; });
    split_into_simplices(mesh);
    const bool is_mended = !task_.view && is_curved_surface(mesh) && mend_slivers(mesh);
    if (task_.refinements == 0) return std::move(mesh);
    if (by_gmsh && !is_mended) {
      require_room_to_refine(mesh, task_.refinements);
      for (int level = 0; level < task_.refinements; ++level)
        call_gmsh(file_, gmsh::model::mesh::refine);
      mesh = extract_elements(dimension_, domain_, groups_).mesh;
      split_into_simplices(mesh);
    } else {
      refine_simplices(mesh, task_.refinements, [&](const Element& element, const Point& point) {
        return closest_point(dimension_of(element.shape), found.entity_of.at(element.tag), point,
                             norm(mesh.nodes[element.corners[0]] - point));
      });
    }
    return std::move(mesh);
  }

  const GmshTask& task_;
  const GmshFile& file_;
  int dimension_;
  std::vector<GmshGroup> groups_;
  // The entities that hold the cells; none for all.
  std::vector<int> domain_;
  std::vector<std::string> notes_;
};

std::string answer(const std::vector<std::string>& words) {
  if (words.empty()) {
    gmsh::initialize(0, nullptr, false);
    return current_gmsh_log().version;
  }
  try {
    return pack(ModelReader(GmshTask::from_words(words)).read()) + gmsh_made_mesh;
  } catch (const InputError& error) {
    return std::string(error.what()) + gmsh_refused;
  }
}

}  // namespace
}  // namespace hjsolve

int main(int argc, char** argv) {
  hjsolve::serve_parent([&] { return hjsolve::answer({argv + 1, argv + argc}); });
}
