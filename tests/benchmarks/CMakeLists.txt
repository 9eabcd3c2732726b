secant_benchmark(evaluate SOURCES evaluate.cpp)
secant_benchmark(in_process SOURCES in_process.cpp)
