#pragma once

#include <secant/harness/experiment/experiment.hpp>

namespace secant::harness {

// Both throw BadInput with the file and the line.
Experiment parse_experiment(std::string text, const std::string& path);
Experiment read_experiment(const std::string& path);

}  // namespace secant::harness
