#pragma once

#include <stdexcept>

namespace secant::host {

// The user's input is wrong: a name, a value or a file.
struct BadInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A plugin reported an error, or broke the ABI's rules.
struct PluginFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace secant::host
