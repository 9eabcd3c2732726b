# `secant new` embeds these files. This target is never built; it shows them to the linters.
add_library(secant_templates OBJECT EXCLUDE_FROM_ALL problem.c problem.cpp solver.c solver.cpp)
target_link_libraries(secant_templates PRIVATE Secant::numerics)
set_target_properties(secant_templates PROPERTIES UNITY_BUILD OFF)
