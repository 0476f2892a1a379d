// Runs a case into a folder: frames, checkpoints, used.prm and the summary.
#pragma once

#include <filesystem>

#include "hjsolve/io/host.h"
#include "hjsolve/io/json.h"
#include "hjsolve/parameters/parameters.h"
#include "hjsolve/run/case_data.h"

namespace hjsolve {

struct RecordOptions {
  /// The folder, in the place of Output/Directory unless it is empty.
  std::string output;
  /// The parameter file, if there is one.
  std::filesystem::path file;
  /// Whether to go on from the folder's checkpoint.
  bool resume = false;
  /// Whether to print warnings only.
  bool quiet = false;
  /// With a host, the run catches no signal. The host's wish to stop does what SIGINT would, or
  /// throws Interrupted while the run is being set up.
  const Host* host = nullptr;
};

/// All input is checked before the folder is touched. All ranks must call it. Returns the summary.
/// Throws InputError or RunError.
Json record_run(Parameters parameters, const RecordOptions& options, CaseData data = {});

}  // namespace hjsolve
