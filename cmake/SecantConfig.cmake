# find_package(Secant) gives secant_add_plugin and these targets:
#
#   Secant::abi       the C header
#   Secant::sdk       the C++ SDK for plugins
#   Secant::numerics  line searches and drivers
#   Secant::minimize  the built-in solvers, for a program's own function

include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)
find_dependency(fmt)
find_dependency(hwy)
find_dependency(LAPACK)
find_dependency(TBB)
find_dependency(ZLIB)

include(${CMAKE_CURRENT_LIST_DIR}/SecantTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/SecantAddPlugin.cmake)
