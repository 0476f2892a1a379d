#include "modules/gmsh/gmsh_groups.h"

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>
#include <set>

#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"

namespace hjsolve {
namespace {

// A number that a script computes is looked for up to this far beyond the highest entity.
constexpr int numbers_beyond = 1000;
// Each number that is tried costs some microseconds.
constexpr int most_numbers_tried = 20000;
constexpr std::size_t most_members_listed = 8;

}  // namespace

std::vector<GmshGroup> physical_groups() {
  gmsh::vectorpair tags;
  gmsh::model::getPhysicalGroups(tags);
  std::vector<GmshGroup> groups;
  for (const auto& [dimension, number] : tags) {
    groups.push_back({dimension, number, {}});
    gmsh::model::getEntitiesForPhysicalGroup(dimension, number, groups.back().entities);
  }
  name_groups(groups);
  return groups;
}

std::vector<GmshGroup> entities_as_groups() {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities);
  std::vector<GmshGroup> groups;
  for (const auto& [dimension, tag] : entities) {
    if (tag > 0) groups.push_back({dimension, tag, {tag}});
  }
  return groups;
}

void name_groups(std::vector<GmshGroup>& groups) {
  for (GmshGroup& group : groups) {
    gmsh::model::getPhysicalName(group.dimension, group.number, group.name);
    group.name = trim(as_utf8(group.name));
  }
}

// Gmsh remembers the members that a script has asked for. So empty entities are made under the free
// numbers, and those that then turn up in a group were missing from it.
Warnings find_vanished_members(std::vector<int> numbers) {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities);
  const std::set<std::pair<int, int>> existing(entities.begin(), entities.end());
  int highest = 0;
  for (const auto& [dimension, tag] : entities) highest = std::max(highest, tag);
  numbers.resize(std::min<std::size_t>(numbers.size(), most_numbers_tried));
  std::set<int> tried(numbers.begin(), numbers.end());
  for (int tag = 1; tag <= std::min(highest, most_numbers_tried) + numbers_beyond; ++tag)
    tried.insert(tag);
  for (int dimension = 0; dimension <= 3; ++dimension) {
    for (const int tag : tried) {
      if (existing.count({dimension, tag}) == 0) gmsh::model::addDiscreteEntity(dimension, tag);
    }
  }
  gmsh::model::geo::synchronize();
  Warnings warnings;
  for (const GmshGroup& group : physical_groups()) {
    std::vector<int> missing;
    std::copy_if(group.entities.begin(), group.entities.end(), std::back_inserter(missing),
                 [&](int tag) {
                   return existing.count({group.dimension, tag}) == 0;
                 });
    if (missing.empty()) continue;
    const bool has_more = missing.size() > most_members_listed;
    missing.resize(std::min(missing.size(), most_members_listed));
    warnings.add(
        "missing-members",
        fmt::format("The script's physical group '{}' lists the {} {}{}, which the geometry does "
                    "not have, so a part of the group may be missing. Boolean operations renumber "
                    "entities: choose them with 'In BoundingBox'.",
                    group.name.empty() ? std::to_string(group.number) : group.name,
                    std::array{"point(s)", "curve(s)", "surface(s)", "volume(s)"}[group.dimension],
                    fmt::join(missing, ", "), has_more ? ", ..." : ""));
  }
  return warnings;
}

}  // namespace hjsolve
