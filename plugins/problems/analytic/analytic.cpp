#include "quadratic.hpp"
#include "rosenbrock.hpp"

#include <secant/sdk/plugin.hpp>

SECANT_PLUGIN(secant::problems::Rosenbrock, secant::problems::Quadratic)
