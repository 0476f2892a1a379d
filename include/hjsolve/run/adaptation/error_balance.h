// Focus = error: each node gets the least level at which its indicator is below one threshold.
//
// A further level divides a node's indicator by 2^(d + 1) and gives 2^d nodes in its place, so it
// halves their sum. That predicts the sum on any mesh. The threshold is the largest for which it is
// at most `slack` times that on the uniformly finest mesh. No unit of x, t or u enters.
#pragma once

#include "hjsolve/run/adaptation/criterion.h"

namespace hjsolve {

class ErrorBalance final : public Criterion {
 public:
  ErrorBalance(int levels, double slack, bool is_travel_time)
      : levels_(levels), slack_(slack), is_travel_time_(is_travel_time) {}

  /// The sum of the indicator on this mesh over that on the uniformly finest; 1 if both are 0.
  [[nodiscard]] double present_slack(const AdaptedMesh& mesh, const Field& u) const;

  Demand first_demand(const AdaptedMesh& mesh, const Field& u, int levels) override;
  Demand demand(const AdaptedMesh& mesh, const Field& u) override;
  [[nodiscard]] bool is_worth_moving(double share_of_nodes) const override;
  void start(const AdaptedMesh& mesh, const std::vector<std::uint8_t>& is_sheltered,
             const Field& u) override;
  bool is_due(const AdaptedMesh& mesh, const Field& u, double time) override;
  void persist(const Archive& archive) override;

 private:
  /// No node asks for more than `growth` levels above its own.
  [[nodiscard]] Demand demand_for(const AdaptedMesh& mesh, const Field& u, int growth,
                                  int margin) const;

  int levels_;
  double slack_;
  bool is_travel_time_;
  /// The steps since the mesh was last judged, and the one at which the indicator is next looked
  /// at.
  std::size_t steps_ = 0;
  std::size_t next_look_ = 0;
  bool is_too_coarse_ = false;
};

}  // namespace hjsolve
