#pragma once

#include <secant/host/arguments.hpp>
#include <secant/host/plugin_file.hpp>

namespace secant::host {

// A solver with its parameters set.
class Solver {
 public:
  // Throws BadInput or PluginFault.
  Solver(SolverEntry entry, const Settings& settings);

  const Declaration& declaration() const { return entry_.declaration; }

  secant_result minimize(const secant_run& run, double* x, secant_message* message) const {
    return entry_.calls.minimize(entry_.original, arguments_.abi(), &run, x, message);
  }

 private:
  SolverEntry entry_;
  Arguments arguments_;
};

}  // namespace secant::host
