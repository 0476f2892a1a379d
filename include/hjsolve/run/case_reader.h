// Reads what depends on the domain's dimension: the problem, the scheme with its keys, and the
// mesh.
//
// A mesh's dimension shows only once it is read, which can take minutes. So the formulas and the
// keys are checked first, for the likeliest dimension, and are read again if that turns out to be
// wrong.
#pragma once

#include "hjsolve/io/frames.h"
#include "hjsolve/problem/data_field.h"
#include "hjsolve/schemes/family.h"

namespace hjsolve {

/// A problem on its domain, with the scheme that is to solve it.
struct PosedProblem {
  Problem problem;
  std::string scheme;
  Plan plan;
  GridOutput grid_output;
};

struct CaseInput {
  const Parameters& parameters;
  const Constants& constants;
  const TimeSettings& time;
  const DataFields& fields;
  int frames;
  std::string resumed_scheme{};
  /// As in `Request`.
  std::string adaptation_origin{};
  std::string resumed_integrator{};
};

/// Loads the mesh of `domain`, unless that is a box, from its file or from `given_mesh`. All ranks
/// must call it. Throws InputError.
PosedProblem pose_problem(const CaseInput& input, std::optional<SimplexMesh> given_mesh,
                          Domain& domain);

}  // namespace hjsolve
