// What an adaptive run finds out before it starts: its focus, and its first mesh.
//
// In time, the initial data are sampled on one mesh after another, each a level finer where they
// ask for it. A steady run solves on each, and keeps the last. With a tolerance, whole trial runs
// are made and their errors estimated, until one meets it. The run itself repeats that one.
#pragma once

#include "hjsolve/run/case.h"

namespace hjsolve {

/// Is told of each trial run in a line.
using Say = std::function<void(const std::string&)>;

/// The case with a plan that has marks. That of a steady run has the adapted mesh for its domain.
/// A case without levels stays as it is. All ranks must call it. Throws InputError, or RunError if
/// a trial run fails.
Case plan_adaptation(Case settings, const Say& say);

}  // namespace hjsolve
