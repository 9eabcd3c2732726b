#include <secant/numerics/first_order/nonlinear_cg.hpp>

#include <secant/numerics/quasi_newton/curvature.hpp>

namespace secant {

double NonlinearCg::beta(double old_norm) const {
  const double dy = d_.dot(y_);
  switch (formula_) {
    case CgFormula::fletcher_reeves:
      return g_.squaredNorm() / (old_norm * old_norm);
    case CgFormula::polak_ribiere:
      return std::max(0.0, g_.dot(y_) / (old_norm * old_norm));
    case CgFormula::hestenes_stiefel:
      return std::max(0.0, g_.dot(y_) / dy);
    case CgFormula::dai_yuan:
      return std::max(0.0, g_.squaredNorm() / dy);
    case CgFormula::hager_zhang:
      // The floor is that of Hager and Zhang (2013), which does not depend on the scale of f.
      return std::max((g_.dot(y_) - 2 * y_.squaredNorm() / dy * g_.dot(d_)) / dy,
                      0.4 * (g_.dot(d_) - dy) / d_.squaredNorm());
  }
  return 0;
}

bool NonlinearCg::direction(const Iterate& at, Vector& d) {
  if (has_direction_) {
    const double old_norm = g_.norm();
    y_ = scale_ * at.gradient - g_;
    g_ = scale_ * at.gradient;
    d_ = beta(old_norm) * d_ - g_;
  } else {
    scale_ = gradient_scale(at.gradient);
    g_ = scale_ * at.gradient;
    d_ = -g_;
  }
  has_direction_ = true;
  d = d_;
  return true;
}

}  // namespace secant
