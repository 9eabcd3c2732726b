secant_part(test_support SOURCES builtin.cpp files.cpp PUBLIC Secant::host Secant::random)
set_target_properties(secant_test_support PROPERTIES EXCLUDE_FROM_ALL ON)
target_compile_definitions(secant_test_support PRIVATE SECANT_PLUGIN_DIR="${PROJECT_BINARY_DIR}/${SECANT_PLUGIN_DIR}")
