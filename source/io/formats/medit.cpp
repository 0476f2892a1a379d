#include "hjsolve/io/formats/medit.h"

#include <fmt/core.h>

#include <map>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/formats/words.h"

namespace hjsolve {
namespace {

// With the number of nodes of each element.
const std::map<std::string, std::pair<Shape, int>> medit_sections{
    {"edges", {Shape::Line, 2}},
    {"edgesp2", {Shape::Line, 3}},
    {"triangles", {Shape::Triangle, 3}},
    {"trianglesp2", {Shape::Triangle, 6}},
    {"quadrilaterals", {Shape::Quadrilateral, 4}},
    {"quadrangles", {Shape::Quadrilateral, 4}},
    {"quadrilateralsq2", {Shape::Quadrilateral, 9}},
    {"tetrahedra", {Shape::Tetrahedron, 4}},
    {"tetrahedrap2", {Shape::Tetrahedron, 10}},
    {"pyramids", {Shape::Pyramid, 5}},
    {"prisms", {Shape::Prism, 6}},
    {"pentahedra", {Shape::Prism, 6}},
    {"hexahedra", {Shape::Hexahedron, 8}},
    {"hexaedra", {Shape::Hexahedron, 8}},
    {"hexahedraq2", {Shape::Hexahedron, 27}}};

// Any other section that begins like one of elements would leave a hole if it were passed over.
bool holds_unknown_elements(const std::string& section) {
  for (const auto& [name, kind] : medit_sections) {
    const bool has_order = starts_with(section, name + 'p') || starts_with(section, name + 'q');
    if (has_order && section.size() == name.size() + 2) return true;
  }
  return starts_with(section, "polygons") || starts_with(section, "polyhedra");
}

}  // namespace

ElementMesh parse_medit(const std::string& bytes) {
  const std::string text = plain_line_ends(decode_unicode(bytes));
  Words words(text, true);
  if (fold(words.next()) != "meshversionformatted") {
    throw InputError(
        "this is not a Medit mesh: it does not begin with MeshVersionFormatted. Save it as Medit "
        "text, or as Gmsh's .msh. MFEM and Netgen use the ending .mesh for other formats.");
  }
  ElementMesh mesh;
  std::vector<Element> elements;
  std::vector<int> references;
  int dimension = 0;
  bool skips_nodes = false;
  for (std::string section; (section = fold(words.next())) != "end";) {
    if (section.empty()) {
      mesh.warnings.add("truncated-mesh", "The mesh file has no 'End': it may be truncated.");
      break;
    }
    if (section == "dimension") {
      dimension = words.whole_number();
    } else if (section == "vertices") {
      if (dimension != 2 && dimension != 3)
        words.refuse("no Dimension of 2 or 3 comes before the vertices. Write the file again.");
      for (std::size_t left = words.count(); left > 0; --left) {
        Point& node = mesh.nodes.emplace_back();
        for (int axis = 0; axis < dimension; ++axis) node[axis] = words.number();
        words.whole_number();
      }
    } else if (medit_sections.count(section) > 0) {
      const auto [shape, nodes] = medit_sections.at(section);
      skips_nodes = skips_nodes || nodes > corners_of(shape);
      for (std::size_t tag = 1, count = words.count(); tag <= count; ++tag) {
        Element& element = elements.emplace_back(Element{shape, {}, tag});
        for (int k = 0; k < nodes; ++k) {
          const int node = words.whole_number();
          if (k < corners_of(shape)) element.corners[k] = node - 1;
        }
        references.push_back(words.whole_number());
      }
    } else if (holds_unknown_elements(section)) {
      words.refuse(fmt::format("it has '{}'. Save it with elements of order 1 or 2.", section));
    } else {
      continue;
    }
    if (printed_number(words.peek()))
      words.refuse("a section has more numbers than its count allows. Write the file again.");
  }
  for (const Element& element : elements) mesh.add(element);
  mesh.add_numbered_sets(references);
  if (skips_nodes) mesh.notes.emplace_back(corners_only_note);
  return mesh;
}

}  // namespace hjsolve
