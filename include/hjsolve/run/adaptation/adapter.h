// The sequence of meshes of an adaptive run: the present one, and the one that is to follow.
//
// The first rank makes each mesh whole, and it is distributed anew. All ranks must make each call.
#pragma once

#include "hjsolve/run/adaptation/criterion.h"
#include "hjsolve/run/case.h"

namespace hjsolve {

class Adapter {
 public:
  /// The next mesh is that of the plan's marks, or else the domain's own, refined along its walls.
  /// Throws InputError.
  Adapter(const Case& settings, Domain domain);

  /// Follows that plan from now on. `order` is that of the scheme.
  void follow(const AdaptationPlan& plan, int order);

  /// The domain with the next mesh.
  [[nodiscard]] Domain next_domain() { return next_.domain(pattern_); }
  /// Makes the next mesh the present one, with the space that has been made on its domain.
  void enter(const Space& space);
  [[nodiscard]] const AdaptedMesh& present() const { return present_; }
  /// That of the present mesh.
  [[nodiscard]] int finest_level() const;
  /// Those of the next mesh, on all ranks.
  [[nodiscard]] std::vector<double> next_marks() const;
  [[nodiscard]] std::uint32_t root_checksum() const;

  /// Finds the next mesh, with at most that many levels, for a state that is not carried there. It
  /// keeps the present cells if `only_refines`. Returns whether it differs. Throws InputError.
  bool propose_first(const Field& u, int levels, bool only_refines);
  /// The same for the state of a run.
  bool propose(const Field& u);

  /// The state of the mesh before, or another field of it, on the present one.
  [[nodiscard]] Field carry_state(const Field& u) const;
  [[nodiscard]] Field carry(const Field& field) const;

  /// Sees the state that the steps on the present mesh start from, and the one after each.
  void start(const Field& u);
  void after_step(const Field& u, double time);
  /// Whether `propose` must come before the next step.
  [[nodiscard]] bool is_due() const { return is_due_; }

  void report(Report& report) const;
  /// Saves or loads the mesh. Returns whether it has loaded a next one, which must be entered.
  bool persist_mesh(const Archive& archive);
  void persist(const Archive& archive);

 private:
  /// Returns whether the mesh that meets the demand differs, and the share of its nodes in the
  /// present ones.
  std::pair<bool, double> supply(Demand demand, bool only_refines);

  AdaptationSettings settings_;
  Problem problem_;
  bool is_travel_time_;
  /// The domain without a box or a mesh.
  Domain pattern_;
  /// These three are null on all ranks but the first.
  std::shared_ptr<const RootMesh> root_;
  std::shared_ptr<const Hierarchy> along_walls_;
  /// The cells that every mesh has: those, and the ones at the probes of a front.
  std::shared_ptr<const Hierarchy> fixed_;
  std::unique_ptr<Criterion> criterion_;
  int order_ = 1;
  AdaptedMesh earlier_{nullptr};
  AdaptedMesh present_{nullptr};
  AdaptedMesh next_{nullptr};
  std::vector<std::uint8_t> is_sheltered_;
  bool is_due_ = false;
  std::size_t adaptations_ = 0;
  std::size_t most_unknowns_ = 0;
};

}  // namespace hjsolve
