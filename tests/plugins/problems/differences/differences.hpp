#pragma once

#include <secant/host/function.hpp>
#include <secant/sdk/types.hpp>

#include <gtest/gtest.h>

#include <vector>

namespace secant::test {

struct Evaluation {
  double f;
  Vector gradient;
};

// Outputs begin as NaN, so an entry that the function leaves unset shows.
Evaluation evaluated(host::Function& function, const std::vector<double>& x);
Matrix dense_hessian(host::Function& function, const std::vector<double>& x);

// Compares all that `function` offers at x with central differences: the gradient, the dense and sparse Hessians,
// Hessian-vector products and the Jacobian. Also checks that f is the same without the gradient, and is the sum of the
// squared residuals. `tolerance` is a share of the largest expected entry, or of 1. A failure names the worst entry.
testing::AssertionResult matches_differences(host::Function& function, const std::vector<double>& x,
                                             double tolerance = 1e-7);

}  // namespace secant::test
