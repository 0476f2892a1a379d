#include "hjsolve/base/warning_signals.h"

#include <array>
#include <atomic>
#include <csignal>

namespace hjsolve {
namespace {

constexpr std::array warning_signals{SIGUSR1, SIGUSR2, SIGXCPU};
std::array<struct sigaction, warning_signals.size()> actions_before{};
std::atomic<int> pending_warning = 0;

}  // namespace

void catch_warning_signals() {
  struct sigaction action {};
  action.sa_handler = [](int number) {
    if (pending_warning != SIGXCPU) pending_warning = number;
  };
  action.sa_flags = SA_RESTART;
  for (std::size_t k = 0; k < warning_signals.size(); ++k)
    sigaction(warning_signals[k], &action, &actions_before[k]);
}

void release_warning_signals() {
  for (std::size_t k = 0; k < warning_signals.size(); ++k)
    sigaction(warning_signals[k], &actions_before[k], nullptr);
}

int take_warning_signal() { return pending_warning.exchange(0); }

}  // namespace hjsolve
