#include "parallel/signals.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <utility>

namespace fvfeec {
namespace {

constexpr std::array<std::pair<int, const char*>, 6> kStopSignals{{{SIGTERM, "SIGTERM"},
                                                                   {SIGINT, "SIGINT"},
                                                                   {SIGUSR1, "SIGUSR1"},
                                                                   {SIGUSR2, "SIGUSR2"},
                                                                   {SIGHUP, "SIGHUP"},
                                                                   {SIGXCPU, "SIGXCPU"}}};

std::atomic<int> last_stop_signal{0};
std::atomic<bool> warned{false};

void remember(int number) {
  if (number == SIGCONT) {
    warned = true;
  } else {
    last_stop_signal = number;
  }
}

void handle(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(number, &action, nullptr);
}

bool is_ignored(int number) {
  struct sigaction action {};
  return sigaction(number, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

void catch_signals() {
  for (const auto& [number, name] : kStopSignals) {
    const bool under_nohup = number == SIGHUP && is_ignored(number);
    if (!under_nohup) handle(number, remember);
  }
  handle(SIGCONT, remember);
  handle(SIGXFSZ, SIG_IGN);
  handle(SIGPIPE, SIG_IGN);
}

int stop_signal() { return last_stop_signal; }

bool take_warning_signal() { return warned.exchange(false); }

std::string signal_name(int number) {
  for (const auto& [known, name] : kStopSignals) {
    if (known == number) return name;
  }
  return "signal " + std::to_string(number);
}

}  // namespace fvfeec
