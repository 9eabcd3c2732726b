#pragma once

#include <secant/numerics/quasi_newton/fused_lbfgs.hpp>

namespace secant::solvers {

// Shares a loop among at most this many threads, as far as the batch leaves any free. Empty for 1.
ParallelFor on_threads(int threads);

}  // namespace secant::solvers
