// What may go wrong where H falls with u. The comparison principle then holds only while dH/du is
// bounded below, and for a steady problem not at all.
#pragma once

#include "hjsolve/base/report.h"
#include "hjsolve/problem/problem.h"
#include "hjsolve/spaces/nodal_space.h"

namespace hjsolve {

/// Looks at the initial state `u` of a run in time. `bounds` hold the solution until the end. All
/// ranks must call it.
void check_values_at_start(const Problem& problem, const NodalSpace& space, const Field& u,
                           const Interval& bounds, std::vector<std::string>& notes,
                           Warnings& warnings);

/// Looks at the state at that time, which may be a steady one. All ranks must call it.
void check_values(const Problem& problem, const NodalSpace& space, const Field& u, double time,
                  bool is_steady, Report& report);

}  // namespace hjsolve
