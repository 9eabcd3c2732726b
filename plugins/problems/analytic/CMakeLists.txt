secant_builtin_plugin(analytic_problems
  SOURCES analytic.cpp quadratic.cpp random_rotation.cpp rosenbrock.cpp
  LIBRARIES Secant::summation)
