#include "bfgs.hpp"
#include "gradient_descent.hpp"
#include "lbfgs.hpp"
#include "newton.hpp"

SECANT_PLUGIN(secant::solvers::GradientDescent, secant::solvers::Newton, secant::solvers::DenseBfgs,
              secant::solvers::Lbfgs)
