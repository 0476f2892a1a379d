#include "modules/gmsh/gmsh_views.h"

#include <fmt/core.h>
#include <gmsh.h>

#include <algorithm>
#include <unordered_map>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"

namespace hjsolve {
namespace {

std::string view_option(int view, const char* option) {
  return fmt::format("View[{}].{}", gmsh::view::getIndex(view), option);
}

// Returns the view's tag and its name.
std::pair<int, std::string> find_view(const std::string& wanted) {
  std::vector<int> views;
  gmsh::view::getTags(views);
  std::vector<std::string> names(views.size());
  for (std::size_t k = 0; k < views.size(); ++k) {
    gmsh::option::getString(view_option(views[k], "Name"), names[k]);
    names[k] = as_utf8(names[k]);
  }
  const auto found = wanted.empty() && names.size() == 1
                         ? names.begin()
                         : std::find(names.begin(), names.end(), wanted);
  if (found == names.end()) {
    throw InputError(
        names.empty()
            ? "it has no $NodeData, $ElementData or $ElementNodeData. Save the view with its mesh."
            : "after the file and a comma, name one of its views: " + join(names) + '.');
  }
  return {views[found - names.begin()], *found};
}

using ValuesByTag = std::unordered_map<std::size_t, std::vector<double>>;

double value_at(const ValuesByTag& values, std::size_t tag, std::size_t place = 0) {
  const auto found = values.find(tag);
  return found != values.end() && place < found->second.size() ? found->second[place] : NAN;
}

void add_element_node_values(const ValuesByTag& values, ElementMesh& mesh) {
  const int dimension = mesh.dimension();
  mesh.node_values.resize(mesh.nodes.size(), NAN);
  for (Element& element : mesh.elements) {
    if (dimension_of(element.shape) < dimension) continue;
    // Other values are coefficients in a basis of the view's own.
    int type = 0;
    std::vector<std::size_t> nodes;
    gmsh::model::mesh::getElement(element.tag, type, nodes);
    if (values.count(element.tag) > 0 && values.at(element.tag).size() != nodes.size()) {
      throw InputError(fmt::format(
          "element {} has {} nodes and {} values. Save the view with one value for each node.",
          element.tag, nodes.size(), values.at(element.tag).size()));
    }
    for (int k = 0; k < corners_of(element.shape); ++k) {
      mesh.nodes.push_back(mesh.nodes[element.corners[k]]);
      element.corners[k] = static_cast<Index>(mesh.node_values.size());
      mesh.node_values.push_back(value_at(values, element.tag, k));
    }
  }
}

}  // namespace

void add_view(const FieldChoice& choice, ElementMesh& mesh) {
  const auto [view, name] = find_view(choice.name);
  double steps = 1;
  gmsh::option::getNumber(view_option(view, "NbTimeStep"), steps);
  std::string type;
  std::vector<std::size_t> tags;
  std::vector<std::vector<double>> data;
  double time = 0;
  int components = 0;
  gmsh::view::getModelData(view, static_cast<int>(steps) - 1, type, tags, data, time, components);
  if (components < 1) throw InputError(fmt::format("the view '{}' is empty. Save it again.", name));
  if (steps > 1) {
    mesh.notes.push_back(fmt::format(
        "The view '{}' has {:g} time steps. The last, at time {:g}, is used.", name, steps, time));
  }
  ValuesByTag values;
  const FieldChoice named{name, choice.component};
  for (std::size_t k = 0; k < tags.size(); ++k)
    values[tags[k]] = named.component_of(std::move(data[k]), components);
  if (type == "NodeData") {
    std::vector<double> xyz;
    std::vector<double> unused;
    gmsh::model::mesh::getNodes(tags, xyz, unused, -1, -1, false, false);
    for (const std::size_t tag : tags) mesh.node_values.push_back(value_at(values, tag));
  } else if (type == "ElementData") {
    for (const Element& element : mesh.elements)
      mesh.element_values.push_back(value_at(values, element.tag));
  } else {
    add_element_node_values(values, mesh);
  }
}

}  // namespace hjsolve
