secant_benchmark(evaluate SOURCES evaluate.cpp)
