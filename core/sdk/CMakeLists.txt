secant_part(sdk PUBLIC Secant::abi Secant::random Eigen3::Eigen)
target_compile_features(secant_sdk INTERFACE cxx_std_20)
target_compile_definitions(secant_sdk INTERFACE EIGEN_MAX_ALIGN_BYTES=64)
