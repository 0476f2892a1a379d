// What a command tells the user on standard error while it works.
#pragma once

#include <functional>
#include <string>

#include "hjsolve/base/types.h"
#include "hjsolve/base/warnings.h"
#include "hjsolve/io/host.h"
#include "hjsolve/time/progress.h"

namespace hjsolve {

class Console final : public Progress {
 public:
  /// A quiet console prints warnings only, and all but the first rank print nothing. With a
  /// host, nothing is printed, and the host gets the warnings and the progress.
  explicit Console(bool quiet, const Host* host = nullptr);
  /// With a clock that gives the wall time in seconds.
  Console(bool quiet, std::function<double()> clock);
  ~Console() override { end_line(); }

  void say(const std::string& line) override;
  void warn(const Warnings& warnings);

  void start_progress(double done) override;
  /// Rewrites one line on a terminal. A log gets a line a minute, and one per tenth of the run if
  /// that took some seconds.
  void progress(const Solver& solver, double end_time) override;

 private:
  void end_line();

  const Host* host_ = nullptr;
  bool quiet_;
  bool terminal_;
  bool line_open_ = false;
  bool warned_of_steps_ = false;
  std::function<double()> clock_;
  double start_ = 0;
  double done_at_start_ = 0;
  double last_shown_ = 0;
  int last_tenth_ = 0;
};

}  // namespace hjsolve
