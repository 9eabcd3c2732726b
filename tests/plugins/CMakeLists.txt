add_subdirectory(problems)
add_subdirectory(solvers)
secant_test(minimize SOURCES minimize_test.cpp LIBRARIES Secant::minimize)
