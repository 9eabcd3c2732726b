#pragma once

#include <secant/sdk/types.hpp>

#include <optional>

namespace secant {

// Solves (H + shift I) d = -g, raising the shift from 0 until the Cholesky factorisation succeeds.
class ShiftedCholesky {
 public:
  // Gives the shift used, or nothing if H is zero or not finite.
  std::optional<double> solve(const Matrix& hessian, const Vector& gradient, Vector& d);

 private:
  bool factor(const Matrix& hessian, double scale, double shift);

  Matrix factor_;
  // Relative to H's largest entry. It carries over, so that it can fall to what a badly scaled problem needs.
  double margin_ = 1e-3;
};

}  // namespace secant
