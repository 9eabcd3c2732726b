foreach(family first_order least_squares newton quasi_newton)
  secant_builtin_plugin(${family}_solvers SOURCES ${family}.cpp LIBRARIES Secant::numerics)
endforeach()
