add_subdirectory(differences)

secant_test(problems
  SOURCES analytic_test.cpp differences_test.cpp libsvm_test.cpp logistic_test.cpp
  LIBRARIES Secant::data Secant::differences Secant::summation)
