add_subdirectory(summation)
add_subdirectory(analytic)
