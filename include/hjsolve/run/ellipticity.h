// Refuses an equation that runs backward in time: one whose diffusion is not symmetric and positive
// semi-definite, or whose coefficient of the curvature is negative.
#pragma once

#include "hjsolve/problem/problem.h"
#include "hjsolve/spaces/nodal_space.h"

namespace hjsolve {

/// Looks at all nodes at that time, and at samples of the controls. All ranks must call it. Throws
/// RunError, which names the place.
void require_ellipticity(const Problem& problem, const NodalSpace& space, double time);

/// The same at times throughout the run.
void require_ellipticity(const Problem& problem, const NodalSpace& space);

}  // namespace hjsolve
