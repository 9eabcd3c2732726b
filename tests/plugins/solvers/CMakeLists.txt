secant_test(solvers
  SOURCES methods_test.cpp robustness_test.cpp solvers_test.cpp
  LIBRARIES nlohmann_json::nlohmann_json)
