// A field that is constant in each region of the domain's mesh.
#pragma once

#include "hjsolve/formula/constants.h"
#include "hjsolve/problem/data_field.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// `list` is as in 'rock = 2, "top soil" = 1, default = 0'. Where regions overlap, the later holds.
/// The first rank has the whole `mesh`, and all must call this. Throws InputError.
std::shared_ptr<const DataField> region_field(const std::string& list, const Constants& constants,
                                              const SimplexMesh& mesh);

}  // namespace hjsolve
