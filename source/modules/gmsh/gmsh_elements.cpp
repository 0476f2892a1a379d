#include "modules/gmsh/gmsh_elements.h"

#include <fmt/core.h>
#include <gmsh.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "hjsolve/base/error.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/spaces/simplex/triangle.h"

namespace hjsolve {
namespace {

// Whether the entity is the cut between two partitions. Such a cut inherits the groups of the
// region that it cuts, without being part of them.
bool is_partition_cut(int dimension, int entity) {
  int parent_dimension = -1;
  int parent = -1;
  gmsh::model::getParent(dimension, entity, parent_dimension, parent);
  return parent_dimension > dimension;
}

struct ElementType {
  explicit ElementType(int type) {
    std::string name;
    int dimension = 0;
    int corners = 0;
    std::vector<double> reference;
    gmsh::model::mesh::getElementProperties(type, name, dimension, order, nodes, reference,
                                            corners);
    while (dimension_of(shape) != dimension || corners_of(shape) != corners) {
      if (shape == Shape::Hexahedron) {
        throw InputError(
            fmt::format("the mesh has elements of the type '{}'. Mesh it with triangles, "
                        "quadrilaterals, tetrahedra, pyramids, prisms or hexahedra.",
                        name));
      }
      shape = static_cast<Shape>(static_cast<int>(shape) + 1);
    }
  }

  Shape shape = Shape::Vertex;
  int order = 1;
  int nodes = 0;
};

// The place of each node's tag in a list of them, or -1. Tags nearly always count up from 1, and
// those need no hashing.
class NodeNumbers {
 public:
  NodeNumbers() = default;
  explicit NodeNumbers(const std::vector<std::size_t>& tags) : of_small_(2 * tags.size(), -1) {
    for (std::size_t v = 0; v < tags.size(); ++v)
      (tags[v] < of_small_.size() ? of_small_[tags[v]] : of_large_[tags[v]]) =
          static_cast<Index>(v);
  }

  Index operator[](std::size_t tag) const {
    if (tag < of_small_.size()) return of_small_[tag];
    const auto found = of_large_.find(tag);
    return found == of_large_.end() ? -1 : found->second;
  }

 private:
  std::vector<Index> of_small_;
  std::unordered_map<std::size_t, Index> of_large_;
};

class Extractor {
 public:
  explicit Extractor(int dimension) : dimension_(dimension) {
    std::vector<std::size_t> tags;
    std::vector<double> xyz;
    std::vector<double> unused;
    gmsh::model::mesh::getNodes(tags, xyz, unused, -1, -1, false, false);
    node_of_ = NodeNumbers(tags);
    reserve_large(result_.mesh.nodes, tags.size());
    for (std::size_t v = 0; v < tags.size(); ++v) {
      result_.mesh.nodes.push_back({xyz[3 * v], xyz[3 * v + 1], xyz[3 * v + 2]});
    }
    may_be_curved_ = dimension == 2 && !is_level(bounding_box(result_.mesh.nodes));
  }

  void add_entity(int dimension, int entity) {
    std::vector<int> types;
    gmsh::model::mesh::getElementTypes(types, dimension, entity);
    ElementMesh& mesh = result_.mesh;
    const auto first = static_cast<Index>(mesh.elements.size());
    for (const int number : types) {
      const ElementType type(number);
      std::vector<std::size_t> tags;
      std::vector<std::size_t> nodes;
      gmsh::model::mesh::getElementsByType(number, tags, nodes, entity);
      if (dimension == dimension_) order_ = std::max(order_, type.order);
      const int corners = corners_of(type.shape);
      if (tags.size() > mesh.elements.size())
        reserve_large(mesh.elements, mesh.elements.size() + tags.size());
      for (std::size_t e = 0; e < tags.size(); ++e) {
        Element element{type.shape, {}, tags[e]};
        for (int k = 0; k < corners; ++k) element.corners[k] = node_of_[nodes[e * type.nodes + k]];
        mesh.add(element);
        if (dimension < dimension_ || may_be_curved_) result_.entity_of[element.tag] = entity;
      }
    }
    spans_[{dimension, entity}] = {first, static_cast<Index>(mesh.elements.size())};
  }

  void add_group(const GmshGroup& group) {
    ElementSet& set = result_.mesh.sets.emplace_back(ElementSet{group.name, group.number});
    for (const int entity : group.entities) {
      const auto [first, end] = spans_[{group.dimension, entity}];
      for (Index e = first; e < end; ++e) set.elements.push_back(e);
    }
  }

  GmshElements finish() {
    if (result_.mesh.dimension() < dimension_)
      throw InputError("the mesh has no cells. Check the physical group that names the domain.");
    if (order_ > 1) {
      result_.mesh.notes.push_back(
          fmt::format("The elements are of order {}; only their corner nodes are used.", order_));
    }
    return std::move(result_);
  }

 private:
  int dimension_;
  bool may_be_curved_ = false;
  GmshElements result_;
  NodeNumbers node_of_;
  // Where the elements of each entity begin and end.
  std::map<std::pair<int, int>, std::pair<Index, Index>> spans_;
  int order_ = 1;
};

}  // namespace

GmshElements extract_elements(int dimension, std::vector<int> domain,
                              const std::vector<GmshGroup>& groups) {
  std::sort(domain.begin(), domain.end());
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities);
  Extractor extractor(dimension);
  for (const auto& [of, entity] : entities) {
    const bool is_wanted =
        of < dimension ? !is_partition_cut(of, entity)
                       : domain.empty() || std::binary_search(domain.begin(), domain.end(), entity);
    if (of <= dimension && is_wanted) extractor.add_entity(of, entity);
  }
  for (const GmshGroup& group : groups) extractor.add_group(group);
  return extractor.finish();
}

}  // namespace hjsolve
