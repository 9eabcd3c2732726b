secant_part(differences SOURCES differences.cpp PUBLIC Secant::test_support Secant::sdk GTest::gtest)
set_target_properties(secant_differences PROPERTIES EXCLUDE_FROM_ALL ON)
target_compile_options(secant_differences PRIVATE -Og)
