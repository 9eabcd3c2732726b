#include <secant/harness/system/interruption.hpp>

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace secant::harness {
namespace {

std::atomic<bool> interruption_asked = false;

}  // namespace

void catch_interruptions() {
  struct sigaction action {};
  action.sa_handler = [](int) { interruption_asked = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (signal != SIGHUP || before.sa_handler != SIG_IGN) {  // nohup keeps working.
      sigaction(signal, &action, nullptr);
    }
  }
}

bool is_interrupted() {
  return interruption_asked;
}

}  // namespace secant::harness
