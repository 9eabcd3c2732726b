secant_part(data SOURCES classes.cpp libsvm.cpp PUBLIC Secant::sdk PRIVATE Secant::text)
