#pragma once

#include <secant/abi/secant.h>

// The built-in solvers. Each family is also a plugin file.
namespace secant::solvers {

const secant_plugin* first_order();
const secant_plugin* least_squares();
const secant_plugin* newton();
const secant_plugin* quasi_newton();

}  // namespace secant::solvers
