// Cuts a mesh along a problem's barrier, by giving vertices copies. Every scheme on the mesh then
// sees the walls as a boundary without a name.
//
// A cell that reaches into an impassable part is closed, and shares no vertex with an open one.
// Open cells keep a vertex in common only if a free path near it joins them. A cell with a zero
// speed at its centroid passes nothing already, so a mesh is cut for a zero speed only where it
// would leak.
#pragma once

#include <memory>

#include "hjsolve/problem/problem.h"
#include "hjsolve/spaces/domain.h"

namespace hjsolve {

class SimplexSpace;

/// The number of the group that holds the vertices of the closed cells. No named group has them.
inline constexpr int closed_group_number = -2;
/// The number of the group that holds the vertices on the cuts, and those of the closed cells.
inline constexpr int cut_group_number = -3;

/// `whole` may have periodic pairs. The cells keep their order, and a mesh that needs no cut stays
/// as it is.
void seal(SimplexMesh& whole, const Problem& problem);

/// This rank's part of the sealed mesh, with the `layers` of `distribute`, and the space on it.
/// They throw InputError.
SimplexMesh sealed_simplices(Domain domain, const Problem& problem, int layers = 1);
std::unique_ptr<SimplexSpace> sealed_space(Domain domain, const Problem& problem, int layers = 1);
/// The space on a part that has been sealed.
std::unique_ptr<SimplexSpace> sealed_space(SimplexMesh sealed, const Problem& problem);

}  // namespace hjsolve
