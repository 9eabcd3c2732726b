secant_test(numerics
  SOURCES descent_test.cpp direction_test.cpp line_search_test.cpp matrix_methods_test.cpp
  LIBRARIES Secant::numerics)
