// Focus = front: the finest cells in a band around the zero level.
//
// The band reaches a guard's width behind the front, and ahead of it further by a stretch that the
// front may travel. The signs of u are looked at after every step, and the mesh changes as soon as
// one has changed outside that stretch. The guard is wider than the front moves in a step, so the
// front cannot leave the band, and no bound on its speed is needed.
#pragma once

#include "hjsolve/run/adaptation/criterion.h"

namespace hjsolve {

/// Whether u is positive at some nodes and negative at others, by more than rounding.
bool has_zero_level(const Space& space, const Field& u);

class FrontBand final : public Criterion {
 public:
  struct Setting {
    int levels;
    /// How many of the finest cells lie across the domain, and how many the front may cross in a
    /// step.
    double cells_across;
    int stride;
    /// That of the scheme.
    int order;
  };
  explicit FrontBand(const Setting& setting);

  Demand first_demand(const AdaptedMesh& mesh, const Field& u, int levels) override;
  Demand demand(const AdaptedMesh& mesh, const Field& u) override;
  void start(const AdaptedMesh& mesh, const std::vector<std::uint8_t>& is_sheltered,
             const Field& u) override;
  bool is_due(const AdaptedMesh& mesh, const Field& u, double time) override;
  void report(Report& report) const override;
  void persist(const Archive& archive) override;

 private:
  [[nodiscard]] std::vector<Margin> margins(int travel) const;

  int levels_;
  /// In edges of the last level that is divided.
  int guard_;
  int travel_;
  /// Values up to this count as inside, so that the rounding of a 0 makes no front.
  double zero_ = 0;
  /// u when the mesh was made.
  Field earlier_;
  /// The sign that a node must keep, or 0. It is doubled on the rim of the band.
  Field signs_;
  double first_escape_ = infinity;
};

}  // namespace hjsolve
