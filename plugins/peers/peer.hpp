#pragma once

#include <secant/peers/calls.hpp>
#include <secant/sdk/plugin.hpp>

namespace secant::peers {

// What every peer shares.
struct Peer {
  int memory = 10;

  template <class Info>
  static void describe_peer(Info& info, const std::string& name, const std::string& version, const char* summary) {
    info.name("peer/" + name).version(version).summary(summary);
    info.parameter("memory", &Peer::memory, "how many pairs of step and change in gradient are kept").within(1, 1000);
  }

  // The libraries index their workspace with 32-bit integers.
  void require_room(const Run& run) const {
    const double entries = (2.0 * memory + 12) * static_cast<double>(run.size()) + 12.0 * memory * memory;
    run.require_memory(entries * sizeof(double), "the L-BFGS history");
    if (entries > INT32_MAX) {
      throw Unsupported("the library cannot index a history this large");
    }
  }

  // The library's own x may be in the middle of a line search, so the run ends at its last iterate.
  static void finish(Run& run, VectorRef x, const Calls& calls, const std::string& ending) {
    x[0] = NAN;
    run.stall(calls.is_over() ? "the library moved to a point where f is not finite"
                              : "the library stopped: " + ending);
  }
};

}  // namespace secant::peers
