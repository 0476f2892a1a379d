// Steady runs on a mesh that travel_method.h solves: those with sources, a front or order 2.
#pragma once

#include "hjsolve/schemes/p1/mesh_method.h"
#include "hjsolve/spaces/domain.h"

namespace hjsolve::p1 {

/// A sealed mesh as this rank's space, and whole.
struct WholeAndPart {
  /// All ranks must call it. `layers` are those of `distribute`. Throws InputError.
  WholeAndPart(Domain domain, const Problem& problem, int layers = 1);

  std::unique_ptr<SimplexSpace> space;
  /// Null on all ranks but the first. On one rank it is the space's own mesh.
  std::shared_ptr<const SimplexMesh> whole;
};

/// Redistances u on that space, which must outlive the result. All ranks must make both calls.
std::function<void(Field& u)> redistancing(const WholeAndPart& meshes, const Problem& problem);

/// Whether the run needs that method, for a Scheme/Order of 1, 2, or 0 for auto.
inline bool needs_waves(const Problem& problem, int order) {
  return order == 2 || problem.boundary.has_sources_or_front();
}

/// A steady run. On a surface it takes that method wherever it can. All ranks must call it. Throws
/// InputError.
Discretisation discretise_steady(Domain domain, const Problem& problem, const TimeSettings& time,
                                 const Options& options, int order);

}  // namespace hjsolve::p1
