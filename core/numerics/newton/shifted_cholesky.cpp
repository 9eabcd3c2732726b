#include <secant/numerics/newton/shifted_cholesky.hpp>

#include <Eigen/Cholesky>

namespace secant {

bool factor_shifted(const Matrix& hessian, double scale, double shift, Matrix& factor) {
  factor = hessian / scale;
  factor.diagonal().array() += shift;
  return Eigen::LLT<MatrixRef>(factor).info() == Eigen::Success;
}

void solve_factored(const Matrix& factor, Vector& v) {
  factor.triangularView<Eigen::Lower>().solveInPlace(v);
  factor.transpose().triangularView<Eigen::Upper>().solveInPlace(v);
}

std::optional<double> ShiftedCholesky::solve(const Matrix& hessian, const Vector& gradient, Vector& d) {
  const double scale = hessian.cwiseAbs().maxCoeff();
  if (!hessian.allFinite() || scale == 0) {
    return std::nullopt;
  }
  const double shift = search_.find(hessian.diagonal().minCoeff() / scale,
                                    [&](double tried) { return factor_shifted(hessian, scale, tried, factor_); });
  d = gradient / -scale;
  solve_factored(factor_, d);
  return shift * scale;
}

}  // namespace secant
