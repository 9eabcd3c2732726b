#pragma once

#include <secant/harness/experiment/experiment.hpp>

namespace secant::harness {

// Throws BadInput with the file and the line.
Experiment read_experiment(const std::string& path);

}  // namespace secant::harness
