#pragma once

#include <secant/sdk/types.hpp>

#include <algorithm>
#include <optional>
#include <utility>

namespace secant {

// Finds a shift that makes H + shift I positive definite, for an H whose largest entry is 1.
class ShiftSearch {
 public:
  // `factor(shift)` says whether the Cholesky factorisation succeeded. Its last call is with the shift returned.
  template <class Factor>
  double find(double least_diagonal, const Factor& factor) {
    if (least_diagonal > 0 && factor(0.0)) {
      return 0;
    }
    const double base = std::max(0.0, -least_diagonal);
    // This ends: the matrix is diagonally dominant once the shift passes n.
    while (!factor(base + margin_)) {
      margin_ *= 4;
    }
    return base + std::exchange(margin_, std::max(margin_ / 4, 1e-15));
  }

 private:
  double margin_ = 1e-3;  // It carries over, so that it can fall to what a badly scaled problem needs.
};

// Solves (H + shift I) d = -g, raising the shift from 0 until the Cholesky factorisation succeeds.
class ShiftedCholesky {
 public:
  // Gives the shift used, or nothing if H is zero or not finite.
  std::optional<double> solve(const Matrix& hessian, const Vector& gradient, Vector& d);

 private:
  Matrix factor_;
  ShiftSearch search_;
};

// Sets the lower triangle of `factor` to the Cholesky factor of H / scale + shift I. False if there is none.
bool factor_shifted(const Matrix& hessian, double scale, double shift, Matrix& factor);

// v <- (L L')^-1 v
void solve_factored(const Matrix& factor, Vector& v);

}  // namespace secant
