// Moves values between the ranks' parts of a space and the first rank, which follows waves through
// all of it. All ranks must make each call.
#pragma once

#include "hjsolve/spaces/space.h"

namespace hjsolve::travel {

/// The values at all nodes on the first rank, and none on the others.
Field whole_field(const Space& space, const Field& part);

/// This rank's part of values that the first rank has for all nodes.
Field own_part(const Space& space, Field whole);

}  // namespace hjsolve::travel
