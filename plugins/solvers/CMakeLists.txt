secant_builtin_plugin(solvers SOURCES solvers.cpp LIBRARIES Secant::numerics)
