#pragma once

#include <secant/data/dataset.hpp>

namespace secant::data {

// For each sample, -1 if it has the smaller of the two labels and +1 if the larger. Throws InvalidInput unless there
// are just two.
std::vector<double> class_signs(const Dataset& dataset);

}  // namespace secant::data
