#include <secant/numerics/quasi_newton/bfgs.hpp>

#include <Eigen/Jacobi>

namespace secant {

bool DenseQuasiNewton::direction(const Iterate& at, Vector& d) {
  if (has_model_) {
    y_ = -scale_ * at.gradient;
    solve(y_, d);
  }
  return has_model_;
}

bool DenseQuasiNewton::update(const Iterate& from, const Iterate& to) {
  if (!has_model_) {
    scale_ = gradient_scale(from.gradient);
  }
  const std::optional<Curvature> curvature = options_.make_pair(from, to, scale_, s_, y_);
  if (!curvature) {
    return false;
  }
  if (!has_model_) {
    begin(curvature->inverse_scale());
    has_model_ = true;
  }
  learn(s_, y_);
  return true;
}

void bfgs_inverse_update(Matrix& inverse, const Vector& s, const Vector& y, Vector& work) {
  // Multiplied out, the update is H + s w' + w s', with w = rho ((1 + rho y.Hy) s / 2 - Hy).
  const double rho = 1 / s.dot(y);
  work.noalias() = inverse.selfadjointView<Eigen::Lower>() * y;
  const double weight = 0.5 * (1 + rho * y.dot(work));
  work = rho * (weight * s - work);
  inverse.selfadjointView<Eigen::Lower>().rankUpdate(s, work);
}

// The new B is J J' for J = L + u v', where v = sqrt(s.y) L's / |L's| and u = (y - L v) / s.y (Dennis and Schnabel,
// 1983). Rotating the columns of J makes it triangular again and leaves J J' as it is, so B cannot become indefinite.
void bfgs_factor_update(Matrix& factor, const Vector& s, const Vector& y) {
  const Index n = s.size();
  const double sy = s.dot(y);
  Vector v = factor.triangularView<Eigen::Lower>().transpose() * s;
  v *= std::sqrt(sy) / v.norm();
  const Vector u = (y - factor.triangularView<Eigen::Lower>() * v) / sy;
  Eigen::JacobiRotation<double> rotation;
  for (Index k = n - 1; k > 0; --k) {
    rotation.makeGivens(double{v[k - 1]}, v[k], &v[k - 1]);
    factor.bottomRows(n - k + 1).applyOnTheRight(k - 1, k, rotation);
  }
  factor.col(0) += v[0] * u;
  for (Index k = 0; k + 1 < n; ++k) {
    rotation.makeGivens(factor(k, k), factor(k, k + 1));
    factor.bottomRows(n - k).applyOnTheRight(k, k + 1, rotation);
    factor(k, k + 1) = 0;
  }
}

void Bfgs::solve(const Vector& v, Vector& d) {
  d.noalias() = matrix_.selfadjointView<Eigen::Lower>() * v;
}

void FactoredBfgs::solve(const Vector& v, Vector& d) {
  d = matrix_.triangularView<Eigen::Lower>().solve(v);
  matrix_.triangularView<Eigen::Lower>().transpose().solveInPlace(d);
}

}  // namespace secant
