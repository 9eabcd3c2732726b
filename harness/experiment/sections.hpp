#pragma once

#include <secant/harness/experiment/experiment.hpp>
#include <secant/harness/plugins/inspector.hpp>
#include <secant/store/records.hpp>

namespace secant::harness {

// What the seed and the sections [starts], [stop], [store] and [limits] say.
struct Sections {
  wire::Rules rules;
  Allowance set_up;  // Its memory limit holds for runs too.
  store::Protocol protocol;
  std::vector<std::vector<double>> points;  // The starts, if they come from a file.
};

// The keys of a section, which the flags mirror.
const std::vector<host::ParameterDeclaration>& section_keys(const std::string& section);

// The flag for a key: --max-iterations for max_iterations.
std::string flag_for(std::string key);

// Throws BadInput with the place.
Sections read_sections(const Experiment& experiment);

}  // namespace secant::harness
