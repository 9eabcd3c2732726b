#include <secant/numerics/kernels/simd_level.hpp>

#include <secant/sdk/errors.hpp>

#include <cstdlib>
#include <string>

namespace secant {

SimdLevel simd_cap() {
  const char* setting = std::getenv("SECANT_SIMD");
  const std::string name = setting != nullptr ? setting : "";
  if (name.empty() || name == "avx512") {
    return SimdLevel::avx512;
  }
  if (name == "avx2") {
    return SimdLevel::avx2;
  }
  if (name == "baseline") {
    return SimdLevel::baseline;
  }
  throw InvalidInput("the environment variable SECANT_SIMD = \"" + name + "\" must be avx512, avx2 or baseline");
}

}  // namespace secant
