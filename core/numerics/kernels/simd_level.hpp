#pragma once

namespace secant {

enum class SimdLevel { baseline, avx2, avx512 };

// The widest instruction set that the environment variable SECANT_SIMD allows. Throws InvalidInput on an unknown name.
SimdLevel simd_cap();

}  // namespace secant
