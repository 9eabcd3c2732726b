secant_part(formula SOURCES expression.cpp functions.cpp PUBLIC Secant::autodiff PRIVATE Secant::text)
