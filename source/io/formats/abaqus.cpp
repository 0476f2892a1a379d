#include "hjsolve/io/formats/abaqus.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "hjsolve/base/error.h"
#include "hjsolve/base/lists.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/text.h"
#include "hjsolve/io/formats/abaqus_elements.h"
#include "hjsolve/io/formats/words.h"

namespace hjsolve {
namespace {

using Keyword = AbaqusDeck::Keyword;
using Items = std::vector<std::string>;

// These make or move nodes and elements, so the mesh would be wrong without them.
const std::set<std::string> generators{"ngen",  "nfill",  "ncopy", "nmap",
                                       "elgen", "elcopy", "import"};

enum class Kind { Node, Element, Surface };

// The labels and names that hold within a part, an instance or the assembly. They stand for places
// in a mesh.
struct Labels {
  std::array<std::unordered_map<int, Index>, 2> places;
  std::map<std::pair<Kind, std::string>, std::size_t> sets;
  // Those that a set has listed while they were not in use.
  std::set<std::pair<Kind, int>> absent;
};

// The place of an element that is left out.
constexpr Index left_out = -1;

// The coordinates in which nodes are listed.
struct LocalSystem {
  Point origin{};
  std::array<Point, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  [[nodiscard]] Point global(const Point& node) const {
    return origin + node[0] * axes[0] + node[1] * axes[1] + node[2] * axes[2];
  }
};

struct Part {
  ElementMesh mesh;
  Labels labels;
  LocalSystem system;
};

class AbaqusReader {
 public:
  explicit AbaqusReader(AbaqusDeck deck) : deck_(std::move(deck)) {}

  ElementMesh read() {
    while (const std::optional<Keyword> keyword = deck_.next_keyword()) read(*keyword);
    if (current_ != &model_)
      deck_.refuse("a part has no end. The file is truncated: write it again.");
    // A file that only defines a part means that part.
    if (model_.mesh.elements.empty() && parts_.size() == 1) model_ = parts_.begin()->second;
    return finish(std::move(model_.mesh));
  }

 private:
  void read(const Keyword& keyword) {
    const std::string& name = keyword.name;
    const bool has_own_system = !keyword["system"].empty() && fold(keyword["system"]) != "r";
    if (generators.count(name) > 0 || (name == "node" && has_own_system)) {
      deck_.refuse(fmt::format(
          "*{} computes nodes or elements, which is not supported. Export the mesh with all of "
          "them listed in Cartesian coordinates, as Abaqus/CAE does.",
          name));
    }
    if (name == "system") current_->system = read_system();
    if (name == "node") read_nodes(keyword);
    if (name == "element") read_elements(keyword);
    if (name == "nset") read_set(Kind::Node, keyword["nset"], keyword);
    if (name == "elset") read_set(Kind::Element, keyword["elset"], keyword);
    if (name == "surface") read_surface(keyword);
    if (name == "part") current_ = &parts_[fold(keyword["name"])];
    if (name == "endpart") current_ = &model_;
    if (name == "instance") begin_instance(keyword);
    if (name == "endinstance" && current_ == &instance_) end_instance();
  }

  [[nodiscard]] double number(const std::string& item) const {
    const std::optional<double> value = item.empty() ? 0 : printed_number(item);
    if (!value) deck_.refuse(fmt::format("'{:.40}' is no number. Write the file again.", item));
    return *value;
  }

  [[nodiscard]] int label(const std::string& item) const {
    const double value = number(item);
    if (!(value >= 0 && value < 2e9) || value != std::floor(value))
      deck_.refuse(fmt::format("'{:.40}' is no label. Write the file again.", item));
    return static_cast<int>(value);
  }

  [[nodiscard]] Point point(const Items& items, std::size_t first) const {
    Point result{};
    for (std::size_t k = first; k < std::min(items.size(), first + 3); ++k)
      result[k - first] = number(items[k]);
    return result;
  }

  static const char* noun(Kind kind) { return kind == Kind::Node ? "node" : "element"; }

  static ElementSet& set_named(Part& part, Kind kind, const std::string& name) {
    const auto entry = part.labels.sets.emplace(std::pair(kind, fold(name)), part.mesh.sets.size());
    if (entry.second) part.mesh.sets.push_back({name});
    return part.mesh.sets[entry.first->second];
  }

  // Abaqus adds to a set that is named again.
  void add_to_set(Kind kind, const std::string& name, const std::vector<Index>& members) {
    if (name.empty()) return;
    ElementSet& set = set_named(*current_, kind, name);
    std::vector<Index>& list = kind == Kind::Node ? set.nodes : set.elements;
    std::copy_if(members.begin(), members.end(), std::back_inserter(list),
                 [](Index member) { return member != left_out; });
    sort_unique(list);
  }

  void define(Kind kind, int given, Index place) {
    if (current_->labels.absent.count({kind, given}) > 0)
      deck_.refuse(fmt::format("{} {} comes after a set that lists it. Move the set down.",
                               noun(kind), given));
    if (!current_->labels.places[static_cast<int>(kind)].emplace(given, place).second)
      deck_.refuse(fmt::format("{} {} is defined twice. Renumber the mesh.", noun(kind), given));
  }

  [[nodiscard]] const Labels& labels_of(const std::string& instance) const {
    if (instance.empty()) return current_->labels;
    if (instances_.count(fold(instance)) == 0 || current_ != &model_)
      deck_.refuse(fmt::format("there is no instance '{}' here. Define it first.", instance));
    return instances_.at(fold(instance));
  }

  [[nodiscard]] Index place_of(Kind kind, const std::string& item, const Labels& labels) const {
    const auto& places = labels.places[static_cast<int>(kind)];
    const auto place = printed_number(item) ? places.find(label(item)) : places.end();
    if (place == places.end()) {
      deck_.refuse(
          fmt::format("no {0} or set of {0}s '{1:.80}' is defined before it. Define it, or "
                      "remove it.",
                      noun(kind), item));
    }
    return place->second;
  }

  // Appends what an item stands for: a label or a set, with or without an instance before it.
  void collect(Kind kind, const std::string& text, const std::string& instance,
               std::vector<Index>& members) const {
    const std::string item = unquote(text);
    const Labels& labels = labels_of(instance);
    const auto set = to_number(text) ? labels.sets.end() : labels.sets.find({kind, fold(item)});
    if (set != labels.sets.end()) {
      const ElementSet& found = current_->mesh.sets[set->second];
      const std::vector<Index>& list = kind == Kind::Node ? found.nodes : found.elements;
      members.insert(members.end(), list.begin(), list.end());
      return sort_unique(members);
    }
    if (const std::size_t dot = item.find('.'); dot > 0 && dot < item.size() && instance.empty())
      return collect(kind, item.substr(dot + 1), unquote(item.substr(0, dot)), members);
    members.push_back(place_of(kind, item, labels));
  }

  // The data are the origin, a point on the first axis, and one in the plane of the first two.
  // Without that last point the third axis stays z, and without any the system is the global one.
  LocalSystem read_system() {
    const Items first = deck_.next_items();
    LocalSystem system{point(first, 0)};
    if (first.size() <= 3) return system;
    const Items second = deck_.next_items();
    const Point along = point(first, 3) - system.origin;
    auto& [x, y, z] = system.axes;
    if (!second.empty()) z = cross(along, point(second, 0) - system.origin);
    y = cross(z, along);
    x = cross(y, z);
    for (Point& axis : system.axes) {
      if (!(norm(axis) > 0)) deck_.refuse("the points of *SYSTEM fix no axes. Give others.");
      axis = (1 / norm(axis)) * axis;
    }
    return system;
  }

  void read_nodes(const Keyword& keyword) {
    std::vector<Index> members;
    for (Items items; !(items = deck_.next_items()).empty();) {
      members.push_back(static_cast<Index>(current_->mesh.nodes.size()));
      define(Kind::Node, label(items[0]), members.back());
      current_->mesh.nodes.push_back(current_->system.global(point(items, 1)));
    }
    add_to_set(Kind::Node, keyword["nset"], members);
  }

  void read_elements(const Keyword& keyword) {
    const std::optional<AbaqusElement> type = abaqus_element(keyword["type"]);
    ElementMesh& mesh = current_->mesh;
    std::vector<Index> members;
    for (Items items; !(items = deck_.next_items()).empty();) {
      if (!type) {
        unknown_types_.insert(keyword["type"]);
        current_->labels.places[static_cast<int>(Kind::Element)].emplace(label(items[0]), left_out);
        continue;
      }
      // The nodes of a large element go on in the next line.
      for (Items more; items.size() <= type->nodes && !(more = deck_.next_items()).empty();)
        items.insert(items.end(), more.begin(), more.end());
      const std::size_t corners = corners_of(type->shape);
      if (type->nodes > 0 ? items.size() != type->nodes + 1 : items.size() < 3) {
        deck_.refuse(
            fmt::format("element {} has {} nodes, which does not fit its type {}. Write "
                        "the file again.",
                        items[0], items.size() - 1, keyword["type"]));
      }
      std::vector<Index> nodes;
      for (std::size_t k = 1; k <= std::min(items.size() - 1, std::max<std::size_t>(corners, 3));
           ++k)
        nodes.push_back(place_of(Kind::Node, items[k], current_->labels));
      // Programs differ in where they list the middle node of a line.
      const auto reach = [&](int k) { return norm(mesh.nodes[nodes[k]] - mesh.nodes[nodes[0]]); };
      const bool is_quadratic_line =
          nodes.size() > corners && !starts_with(fold(keyword["type"]), "b31");
      if (is_quadratic_line && corners == 2 && reach(2) > reach(1)) nodes[1] = nodes[2];
      skips_nodes_ = skips_nodes_ || type->nodes > corners;
      Element element{type->shape, {}, static_cast<std::size_t>(label(items[0]))};
      std::copy_n(nodes.begin(), corners, element.corners.begin());
      members.push_back(static_cast<Index>(mesh.elements.size()));
      define(Kind::Element, label(items[0]), members.back());
      mesh.add(element);
    }
    add_to_set(Kind::Element, keyword["elset"], members);
  }

  void read_set(Kind kind, const std::string& name, const Keyword& keyword) {
    std::vector<Index> members;
    const std::string instance = keyword["instance"];
    if (kind == Kind::Node && keyword.has("elset")) {
      std::vector<Index> elements;
      collect(Kind::Element, '"' + keyword["elset"] + '"', instance, elements);
      for (const Index e : elements) {
        if (e == left_out) continue;
        const auto& [shape, corners, tag] = current_->mesh.elements[e];
        members.insert(members.end(), corners.begin(), corners.begin() + corners_of(shape));
      }
    }
    for (Items items; !(items = deck_.next_items()).empty();) {
      if (keyword.has("generate")) {
        generate(labels_of(instance).places[static_cast<int>(kind)], items, members);
        continue;
      }
      for (const std::string& item : items) {
        if (item.empty()) continue;
        // Cutting a model down leaves such labels behind.
        if (to_number(item) &&
            labels_of(instance).places[static_cast<int>(kind)].count(label(item)) == 0) {
          if (instance.empty()) current_->labels.absent.emplace(kind, label(item));
          incomplete_sets_.insert(name);
        } else {
          collect(kind, item, instance, members);
        }
      }
    }
    add_to_set(kind, name, members);
  }

  // The range may hold labels that are not in use, and may be far larger than the mesh.
  void generate(const std::unordered_map<int, Index>& places, const Items& items,
                std::vector<Index>& members) const {
    const std::int64_t first = label(items[0]);
    const std::int64_t last = label(items[items.size() > 1 ? 1 : 0]);
    const std::int64_t step = std::max(items.size() > 2 ? label(items[2]) : 1, 1);
    if ((last - first) / step > static_cast<std::int64_t>(places.size())) {
      for (const auto& [given, place] : places) {
        if (given >= first && given <= last && (given - first) % step == 0)
          members.push_back(place);
      }
      return sort_unique(members);
    }
    for (std::int64_t given = first; given <= last; given += step) {
      const auto found = places.find(static_cast<int>(given));
      if (found != places.end()) members.push_back(found->second);
    }
  }

  void read_surface(const Keyword& keyword) {
    const std::string type = fold(keyword["type"]);
    const Kind kind = type == "node" ? Kind::Node : Kind::Element;
    if (kind == Kind::Element && !type.empty() && type != "element") return;
    if (keyword.has("combine") || keyword.has("crop")) {
      unlisted_surfaces_.insert(keyword["name"]);
      return;
    }
    std::vector<Index> members;
    for (Items items; !(items = deck_.next_items()).empty();) {
      std::vector<Index> listed;
      collect(kind, items[0], "", listed);
      for (const Index place : listed) {
        if (place == left_out) continue;
        members.push_back(kind == Kind::Node ? place : add_face(place, items));
        if (members.back() != left_out) continue;
        unlisted_surfaces_.insert(keyword["name"]);
        return;
      }
    }
    add_to_set(kind == Kind::Node ? kind : Kind::Surface, keyword["name"], members);
  }

  // The place of the face that the second item names: S1, S2 and so on, or a side of a shell.
  Index add_face(Index place, const Items& items) {
    ElementMesh& mesh = current_->mesh;
    const Element element = mesh.elements[place];
    const std::string side = fold(items.size() > 1 ? items[1] : "");
    if (side == "spos" || side == "sneg" || dimension_of(element.shape) < 2) return place;
    if (side.empty()) return left_out;
    const std::vector<std::vector<int>>& facets = facets_of(element.shape);
    const std::size_t index = side.size() == 2 ? side[1] - '1' : facets.size();
    if (index >= facets.size()) {
      deck_.refuse(fmt::format("element {} has no face '{:.40}'. Write the file again.",
                               element.tag, items[1]));
    }
    const std::vector<int>& facet = facets[index];
    const auto corners = static_cast<int>(facet.size());
    Element face{corners == 4 ? Shape::Quadrilateral : simplex_of(corners - 1), {}, element.tag};
    for (int k = 0; k < corners; ++k) face.corners[k] = element.corners[facet[k]];
    mesh.add(face);
    return static_cast<Index>(mesh.elements.size() - 1);
  }

  void begin_instance(const Keyword& keyword) {
    const auto part = parts_.find(fold(keyword["part"]));
    if (part == parts_.end())
      deck_.refuse(fmt::format("there is no part '{}'. Define it first.", keyword["part"]));
    const std::size_t elements = model_.mesh.elements.size() + part->second.mesh.elements.size();
    require_memory(4.0 * sizeof(Element) * static_cast<double>(elements), "its instances",
                   "Give a smaller assembly.");
    instance_ = part->second;
    instance_.system = {};
    instance_name_ = keyword["name"];
    current_ = &instance_;
    shift_ = point(deck_.next_items(), 0);
    turn_ = deck_.next_items();
  }

  // An instance is moved first, and then turned about the line through two points.
  [[nodiscard]] Point placed(const Point& node) const {
    if (turn_.empty()) return node + shift_;
    const Point origin = point(turn_, 0);
    const Point along = point(turn_, 3) - origin;
    const double angle = point(turn_, 6)[0] * pi / 180;
    if (angle == 0) return node + shift_;
    const Point axis = (1 / norm(along)) * along;
    const Point arm = node + shift_ - origin;
    return origin + std::cos(angle) * arm + std::sin(angle) * cross(axis, arm) +
           ((1 - std::cos(angle)) * dot(axis, arm)) * axis;
  }

  void end_instance() {
    ElementMesh& mesh = model_.mesh;
    const std::array first{static_cast<Index>(mesh.nodes.size()),
                           static_cast<Index>(mesh.elements.size())};
    for (const Point& node : instance_.mesh.nodes) mesh.nodes.push_back(placed(node));
    for (Element element : instance_.mesh.elements) {
      for (Index& corner : element.corners) corner += first[0];
      mesh.add(element);
    }
    for (int kind = 0; kind < 2; ++kind) {
      for (auto& [given, place] : instance_.labels.places[kind])
        place += place == left_out ? 0 : first[kind];
    }
    for (auto& entry : instance_.labels.sets) entry.second += mesh.sets.size();
    for (ElementSet& set : instance_.mesh.sets) {
      for (Index& node : set.nodes) node += first[0];
      for (Index& element : set.elements) element += first[1];
      owners_[mesh.sets.size()] = instance_name_;
      mesh.sets.push_back(std::move(set));
    }
    instances_[fold(instance_name_)] = std::move(instance_.labels);
    current_ = &model_;
  }

  ElementMesh finish(ElementMesh mesh) {
    if (mesh.elements.empty()) {
      throw InputError(
          "it has no *ELEMENT of a type that fills a line, a surface or a solid. Give an Abaqus "
          "input file with its mesh; other programs use the ending .inp too.");
    }
    std::vector<ElementSet> sets;
    for (std::size_t k = 0; k < mesh.sets.size(); ++k) {
      ElementSet& set = mesh.sets[k];
      // Abaqus/CAE makes such sets for its own use.
      if (starts_with(set.name, "_")) continue;
      if (instances_.size() > 1 && owners_.count(k) > 0) set.name = owners_[k] + '.' + set.name;
      set.number = static_cast<int>(sets.size()) + 1;
      sets.push_back(std::move(set));
    }
    mesh.sets = std::move(sets);
    if (skips_nodes_) mesh.notes.emplace_back(corners_only_note);
    if (!unknown_types_.empty()) {
      mesh.warnings.add("elements-left-out",
                        fmt::format("The mesh's elements of type {} were left out. If they are "
                                    "part of the domain, give them a solid, plane or shell type.",
                                    join({unknown_types_.begin(), unknown_types_.end()})));
    }
    if (!incomplete_sets_.empty()) {
      mesh.warnings.add("missing-members",
                        fmt::format("The mesh's sets {} list labels that it does not have. Check "
                                    "them before you use them.",
                                    join({incomplete_sets_.begin(), incomplete_sets_.end()})));
    }
    if (!unlisted_surfaces_.empty()) {
      mesh.missing_groups =
          fmt::format("The surfaces {} name no faces (S1, S2, ...), and were left out.",
                      join({unlisted_surfaces_.begin(), unlisted_surfaces_.end()}));
      mesh.notes.push_back(mesh.missing_groups);
    }
    return mesh;
  }

  AbaqusDeck deck_;
  Part model_;
  std::map<std::string, Part> parts_;
  // What the keywords add to: the model, a part or the instance.
  Part* current_ = &model_;

  // The instance that is being read, and the data lines that place it.
  Part instance_;
  std::string instance_name_;
  Point shift_{};
  Items turn_;
  // The labels of each instance as places in the model, and the instance of each of their sets.
  std::map<std::string, Labels> instances_;
  std::map<std::size_t, std::string> owners_;

  std::set<std::string> unknown_types_;
  std::set<std::string> incomplete_sets_;
  std::set<std::string> unlisted_surfaces_;
  bool skips_nodes_ = false;
};

}  // namespace

ElementMesh parse_abaqus(AbaqusDeck deck) { return AbaqusReader(std::move(deck)).read(); }

}  // namespace hjsolve
