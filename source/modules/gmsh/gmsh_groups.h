// The groups of Gmsh's current model, and what may be wrong with them.
#pragma once

#include "hjsolve/base/warnings.h"
#include "modules/gmsh/gmsh_elements.h"

namespace hjsolve {

std::vector<GmshGroup> physical_groups();

/// Each entity as a group of its own, without a name.
std::vector<GmshGroup> entities_as_groups();

/// Gives each group the name of the physical group with its number.
void name_groups(std::vector<GmshGroup>& groups);

/// Warns of the members of a script's physical groups that do not exist, which Gmsh 4.8 drops
/// without a word. `numbers` are those that the script's text has. This spoils the model.
Warnings find_vanished_members(std::vector<int> numbers);

}  // namespace hjsolve
