#pragma once

// The command line's form of a block: NAME:key=value,value:key=value. A comma may also stand before a key. Commas
// inside brackets belong to the value, [1,2] is a list, and a value in double quotes is taken as it is.

#include <secant/harness/experiment/experiment.hpp>

namespace secant::harness {

// `flag` is for messages. Throws BadInput.
Block parse_spec(const std::string& flag, const std::string& spec);

// The spec that gives exactly these settings.
std::string write_spec(const std::string& name, const host::Settings& settings);

}  // namespace secant::harness
