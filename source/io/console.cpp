#include "hjsolve/io/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>
#include <utility>

#include "hjsolve/base/ranks.h"
#include "hjsolve/base/stopwatch.h"

namespace hjsolve {
namespace {

constexpr double many_steps = 3e6;

// Seconds between two reports of progress. A terminal's line changes as fast as it can be read. A
// log gets none from a run that ends before anyone wonders, and a long run shows that it is alive.
constexpr double terminal_pause = 0.2;
constexpr double shortest_log_pause = 2;
constexpr double longest_log_pause = 60;

std::string duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Console::Console(bool quiet, const Host* host)
    : Console(quiet || host != nullptr, [watch = Stopwatch()] { return watch.seconds(); }) {
  host_ = host;
  terminal_ = terminal_ || host != nullptr;
}

Console::Console(bool quiet, std::function<double()> clock)
    : quiet_(quiet || !is_first_rank()),
      terminal_(isatty(STDERR_FILENO) != 0),
      clock_(std::move(clock)) {}

void Console::end_line() {
  if (line_open_) std::cerr << '\n';
  line_open_ = false;
}

void Console::say(const std::string& line) {
  end_line();
  if (!quiet_) std::cerr << line << '\n';
}

void Console::warn(const Warnings& warnings) {
  if (!is_first_rank()) return;
  end_line();
  for (std::size_t k = 0; k < warnings.size(); ++k) {
    if (host_ != nullptr) {
      host_->warn(warnings.codes()[k], warnings.texts()[k]);
    } else {
      std::cerr << fmt::format("warning: {} [{}]\n", warnings.texts()[k], warnings.codes()[k]);
    }
  }
  if (!warnings.empty())
    say("For the cause and the remedy: hjsolve explain " + warnings.codes().back());
}

void Console::start_progress(double done) {
  done_at_start_ = done;
  start_ = clock_();
  last_shown_ = 0;
  last_tenth_ = static_cast<int>(10 * done);
}

void Console::progress(const Solver& solver, double end_time) {
  const double done = solver.progress(end_time);
  const double now = clock_() - start_;
  const double steps = static_cast<double>(solver.steps()) / done;
  if (end_time > 0 && now > 2 && steps > many_steps && !std::exchange(warned_of_steps_, true)) {
    warn(Warnings(
        "many-steps",
        fmt::format("at this rate the run takes {:.1g} steps. If you did not expect that, check "
                    "that H is Lipschitz in p, and the data for jumps.",
                    steps)));
  }
  if (quiet_ && host_ == nullptr) return;
  const int tenth = static_cast<int>(10 * done + 1e-9);
  const double log_pause = tenth == last_tenth_ ? longest_log_pause : shortest_log_pause;
  const bool completes_line = line_open_ && tenth == 10 && last_tenth_ < 10;
  if (now - last_shown_ < (terminal_ ? terminal_pause : log_pause) && !completes_line) return;
  last_tenth_ = tenth;
  last_shown_ = now;
  std::string line = fmt::format("{:3.0f}%", 100 * done);
  if (end_time > 0)
    line += fmt::format("  t = {:<10.4g} step {:<8}", solver.time(), solver.steps());
  if (done > done_at_start_)
    line += fmt::format(" {} remaining", duration(now * (1 - done) / (done - done_at_start_)));
  if (host_ != nullptr) return host_->show_progress(line);
  std::cerr << (terminal_ ? "\r" + line + "\033[K" : line + '\n');
  line_open_ = terminal_;
}

}  // namespace hjsolve
