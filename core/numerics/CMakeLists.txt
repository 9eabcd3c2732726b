secant_part(numerics
  SOURCES descent/descent.cpp kernels/history_kernels.cpp kernels/simd_level.cpp line_search/armijo.cpp
          line_search/lewis_overton.cpp line_search/line_search.cpp line_search/more_thuente.cpp
          newton/shifted_cholesky.cpp quasi_newton/bfgs.cpp quasi_newton/fused_lbfgs.cpp quasi_newton/two_loop_lbfgs.cpp
  PUBLIC Secant::sdk
  PRIVATE hwy::hwy)
# Highway includes this file again for each instruction set.
set_source_files_properties(kernels/history_kernels.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL)")
