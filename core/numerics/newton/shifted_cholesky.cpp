#include <secant/numerics/newton/shifted_cholesky.hpp>

#include <Eigen/Cholesky>

#include <algorithm>

namespace secant {

bool ShiftedCholesky::factor(const Matrix& hessian, double scale, double shift) {
  factor_ = hessian / scale;
  factor_.diagonal().array() += shift;
  return Eigen::LLT<MatrixRef>(factor_).info() == Eigen::Success;
}

std::optional<double> ShiftedCholesky::solve(const Matrix& hessian, const Vector& gradient, Vector& d) {
  const double scale = hessian.cwiseAbs().maxCoeff();
  if (!hessian.allFinite() || scale == 0) {
    return std::nullopt;
  }
  const double least_diagonal = hessian.diagonal().minCoeff() / scale;
  double shift = 0;
  if (least_diagonal <= 0 || !factor(hessian, scale, 0)) {
    const double base = std::max(0.0, -least_diagonal);
    // This ends: the scaled matrix is diagonally dominant once the shift passes n.
    while (!factor(hessian, scale, base + margin_)) {
      margin_ *= 4;
    }
    shift = base + margin_;
    margin_ = std::max(margin_ / 4, 1e-15);
  }
  d = gradient / -scale;
  factor_.triangularView<Eigen::Lower>().solveInPlace(d);
  factor_.transpose().triangularView<Eigen::Upper>().solveInPlace(d);
  return shift * scale;
}

}  // namespace secant
