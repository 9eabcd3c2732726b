#include <secant/numerics/quasi_newton/bfgs.hpp>

#include <secant/numerics/quasi_newton/curvature.hpp>

namespace secant {

void bfgs_inverse_update(Matrix& inverse, const Vector& s, const Vector& y, Vector& work) {
  // Multiplied out, the update is H + s w' + w s', with w = rho ((1 + rho y.Hy) s / 2 - Hy).
  const double rho = 1 / s.dot(y);
  work.noalias() = inverse.selfadjointView<Eigen::Lower>() * y;
  const double weight = 0.5 * (1 + rho * y.dot(work));
  work = rho * (weight * s - work);
  inverse.selfadjointView<Eigen::Lower>().rankUpdate(s, work);
}

bool Bfgs::direction(const Iterate& at, Vector& d) {
  if (has_model_) {
    work_ = -scale_ * at.gradient;
    d.noalias() = inverse_.selfadjointView<Eigen::Lower>() * work_;
  }
  return has_model_;
}

bool Bfgs::update(const Iterate& from, const Iterate& to) {
  if (!has_model_) {
    scale_ = gradient_scale(from.gradient);
  }
  s_ = to.x - from.x;
  y_ = scale_ * (to.gradient - from.gradient);
  const Curvature curvature = Curvature::of(s_, y_);
  if (!curvature.is_usable()) {
    return false;
  }
  if (!has_model_) {
    inverse_.setZero();
    inverse_.diagonal().setConstant(curvature.inverse_scale());
    has_model_ = true;
  }
  bfgs_inverse_update(inverse_, s_, y_, work_);
  return true;
}

}  // namespace secant
