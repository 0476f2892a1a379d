// Runs a case as the recorder does, and keeps in memory what that would write. It works on one
// rank.
#pragma once

#include "hjsolve/base/stopwatch.h"
#include "hjsolve/io/host.h"
#include "hjsolve/run/derived_output.h"

namespace hjsolve {

class MemoryRun {
 public:
  /// A field that may outlive the run.
  using SharedField = std::shared_ptr<const Field>;

  struct Frame {
    double time = 0;
    SharedField u;
    /// Null if the frame is on the run's last space.
    std::shared_ptr<const SimplexMesh> mesh{};
    /// What the last frame holds beside u, by name.
    std::vector<std::pair<std::string, SharedField>> derived{};
  };

  /// Throws InputError or RunError; or Interrupted, under an InterruptScope.
  MemoryRun(Case settings, const Host& host);

  [[nodiscard]] const Case& settings() const { return session_.settings(); }
  [[nodiscard]] const Space& space() const { return session_.space(); }
  [[nodiscard]] const Problem& problem() const { return session_.problem(); }
  /// One for each output time, or with Output/Frames = 0 the last alone.
  [[nodiscard]] const std::vector<Frame>& frames() const { return frames_; }
  /// For its trajectories and its table of times.
  [[nodiscard]] const DerivedOutput& derived() const { return derived_; }
  [[nodiscard]] const Json& summary() const { return summary_; }

 private:
  void keep_frame();
  /// Takes u from the session, which is of no more use then.
  void keep_last_frame(std::optional<Field> local_errors);

  Stopwatch clock_;
  Session session_;
  std::vector<Position> probes_;
  DerivedOutput derived_;
  std::vector<Frame> frames_;
  Json summary_;
};

}  // namespace hjsolve
