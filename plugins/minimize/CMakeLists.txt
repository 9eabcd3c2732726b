secant_part(minimize SOURCES minimize.cpp PUBLIC Secant::sdk Secant::host PRIVATE Secant::solvers)
