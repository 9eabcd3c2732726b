secant_builtin_plugin(learning_problems
  SOURCES binary_logistic.cpp learning.cpp
  LIBRARIES Secant::data Secant::summation)
