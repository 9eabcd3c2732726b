secant_test(solvers SOURCES solvers_test.cpp)
