secant_part(fitting SOURCES curve_fit.cpp formula_problem.cpp nist.cpp PUBLIC Secant::formula Secant::data)
secant_builtin_plugin(formula_problems SOURCES fitting.cpp LIBRARIES Secant::fitting)
