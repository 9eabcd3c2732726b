#include <secant/fitting/curve_fit.hpp>
#include <secant/fitting/formula_problem.hpp>
#include <secant/fitting/nist.hpp>
#include <secant/sdk/plugin.hpp>

SECANT_PLUGIN(secant::problems::FormulaProblem, secant::problems::CurveFit, secant::problems::Nist)
