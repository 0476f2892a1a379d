// Looks up physical groups by the names and numbers that users type.
#pragma once

#include <string>
#include <vector>

#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// The groups with that name, or else the one with that number. Gmsh numbers each dimension
/// separately, so a number means a group of facets if it can. Throws InputError if there is none.
std::vector<const Group*> find_groups(const SimplexMesh& mesh, const std::string& name);

/// Whether all of the group lies on the boundary, and not on a periodic side.
bool is_on_boundary(const SimplexMesh& mesh, const Group& group);

/// A few points of the whole group.
std::vector<Point> sample_of(const SimplexMesh& mesh, const Group& group);

inline constexpr const char* whole_boundary = "boundary";
inline constexpr const char* no_boundary_left =
    "'boundary' stands for no side here: each is periodic, or has a condition under its own name. "
    "Remove it.";

/// Adds the group 'boundary' to a whole mesh that has none of that name: all of its boundary that
/// the other names do not cover. Throws InputError if that is nothing.
void add_whole_boundary(SimplexMesh& mesh, const std::vector<std::string>& other_names);

/// The least and the greatest coordinates of a group of a whole mesh, and the same in words.
std::array<Point, 2> bounding_box(const SimplexMesh& mesh, const Group& group);
std::string place_of(const SimplexMesh& mesh, const Group& group);

}  // namespace hjsolve
