add_subdirectory(summation)
add_subdirectory(data)
add_subdirectory(analytic)
add_subdirectory(learning)
