// When a run writes its checkpoints, and which one it resumes from.
#pragma once

#include <functional>

#include "hjsolve/base/stopwatch.h"
#include "hjsolve/base/warnings.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/run/identity.h"

namespace hjsolve {

Keys checkpoint_keys();

/// Throws InputError unless the folder has a checkpoint.
void require_checkpoint(const std::filesystem::path& directory);

/// The scheme of the checkpoint that a run in the folder would resume; empty if there is none that
/// can be read. All ranks must call it.
std::string scheme_of_checkpoint(const std::filesystem::path& directory);

/// Sets that scheme, and the checkpoint's plan of adaptation.
void read_resumed_choices(const std::filesystem::path& directory, CaseData& data);

/// Output/Checkpoint interval.
struct CheckpointSettings {
  /// In seconds of wall time; infinite for none.
  double interval = infinity;
  /// Whether the run has a checkpoint from its start to its end.
  bool always_has_one = false;
};

/// `frames` is the value of Output/Frames. Throws InputError.
CheckpointSettings read_checkpoint_settings(const Parameters& parameters,
                                            const Constants& constants, int frames);

/// All ranks must make each call that writes or reads.
class Checkpoints {
 public:
  /// Saves or loads the whole state of the run.
  using Persist = std::function<void(const Archive&)>;

  Checkpoints(const CheckpointSettings& settings, const Session& session, Persist persist);

  /// Clears the folder of an earlier run.
  void start(OutputDirectory& directory);
  /// Loads the newest checkpoint that is whole, has `check` look at the state, and only then takes
  /// the folder back to it. `check` says whether the run is complete, so that its results can stay.
  /// Throws InputError.
  void resume(OutputDirectory& directory, const std::function<bool()>& check);

  /// Whether the interval has passed, by this rank's clock.
  [[nodiscard]] bool is_due() const { return since_last_.seconds() >= interval_; }
  /// Writes a checkpoint after a step.
  void save(OutputDirectory& directory);
  /// Writes one after the last frame, so that a later end time can go on from there.
  void finish(OutputDirectory& directory);

  Warnings warnings;

 private:
  void write(OutputDirectory& directory, bool with_state);

  const Session& session_;
  Persist persist_;
  Identity identity_;
  double interval_;
  /// Whether the run has a checkpoint from its start to its end.
  bool always_has_one_;
  Stopwatch since_last_;
};

}  // namespace hjsolve
