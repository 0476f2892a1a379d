// What decides where the cells of an adaptive run are fine, and when its mesh must change.
#pragma once

#include "hjsolve/base/archive.h"
#include "hjsolve/base/report.h"
#include "hjsolve/run/adaptation/adapted_mesh.h"
#include "hjsolve/spaces/simplex/refinement/demand.h"

namespace hjsolve {

/// All ranks must make each call. Only the first gets a demand with entries.
class Criterion {
 public:
  virtual ~Criterion() = default;

  /// For a state that can be sampled or solved for anew on the next mesh, which is to have at most
  /// that many levels.
  virtual Demand first_demand(const AdaptedMesh& mesh, const Field& u, int levels) = 0;
  /// For the state of a run.
  virtual Demand demand(const AdaptedMesh& mesh, const Field& u) = 0;
  /// Whether a mesh with that share of the present nodes is worth the move.
  [[nodiscard]] virtual bool is_worth_moving(double /*share_of_nodes*/) const { return true; }

  /// Sees the state on the mesh that has met the last demand, with the sheltered nodes of its
  /// `Supply`. There are none for the first mesh of a run.
  virtual void start(const AdaptedMesh& mesh, const std::vector<std::uint8_t>& is_sheltered,
                     const Field& u) = 0;
  /// Sees the state after each step.
  virtual bool is_due(const AdaptedMesh& mesh, const Field& u, double time) = 0;

  virtual void report(Report& /*report*/) const {}
  virtual void persist(const Archive& archive) = 0;
};

}  // namespace hjsolve
