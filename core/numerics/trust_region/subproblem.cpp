#include <secant/numerics/trust_region/subproblem.hpp>

#include <secant/numerics/newton/truncated_cg.hpp>
#include <secant/random/random.hpp>

namespace secant {
namespace {

// The subproblem for p = s / radius, divided through so that its largest coefficient is about 1.
class UnitSubproblem {
 public:
  UnitSubproblem(const Matrix& hessian, const Vector& gradient, double radius, double tolerance)
      : hessian_(hessian), tolerance_(tolerance) {
    const double spread = hessian.cwiseAbs().colwise().sum().maxCoeff();  // No eigenvalue is larger.
    const double pull = gradient.blueNorm() / radius;
    scale = std::max(spread, pull);
    gradient_ = gradient / radius / scale;
    low_ = std::max({0.0, -hessian.diagonal().minCoeff(), pull - spread}) / scale;
    high_ = (1 + 1e-9) * (pull + spread) / scale;
    p = gradient / -gradient.blueNorm();
  }

  void solve() {
    double next = low_;
    for (int iteration = 0; iteration < 100 && high_ - low_ > 1e-15 * high_; ++iteration) {
      if (!factor_shifted(hessian_, scale, next, factor_)) {
        low_ = next;
        next = std::max(std::sqrt(low_ * high_), low_ + 0.01 * (high_ - low_));
        continue;
      }
      lambda = next;
      p = -gradient_;
      solve_factored(factor_, p);
      const double length = p.blueNorm();
      const double reach = length / Vector(factor_.triangularView<Eigen::Lower>().solve(p)).blueNorm();
      (length < 1 ? high_ : low_) = lambda;
      if (std::abs(length - 1) <= tolerance_ || (length < 1 && finish_inside())) {
        break;
      }
      next = lambda + reach * reach * (length - 1);
      if (!(next > low_ && next < high_)) {
        next = low_ + 0.01 * (high_ - low_);
      }
    }
    p /= std::max(1.0, p.blueNorm());
  }

  Vector p;
  double lambda = 0;
  double scale = 1;

 private:
  // For a p that falls short of the boundary. Either lambda is as good as 0, or this may be the hard case, where the
  // rest of the way lies along the eigenvector z of the least eigenvalue.
  bool finish_inside() {
    const double gain = -gradient_.dot(p);
    if (lambda <= tolerance_ * gain) {
      return true;
    }
    if (z_.size() == 0) {
      Random random(1);
      z_ = Vector::NullaryExpr(p.size(), [&] { return random.normal(); });
    }
    for (int iteration = 0; iteration < 3; ++iteration) {
      solve_factored(factor_, z_);
      z_ /= z_.blueNorm();
    }
    const double curvature = (factor_.triangularView<Eigen::Lower>().transpose() * z_).squaredNorm();
    low_ = std::max(low_, lambda - curvature);
    if (!(curvature < lambda)) {  // H itself does not curve down along z.
      return false;
    }
    z_ *= z_.dot(p) < 0 ? -1 : 1;
    const double t = distance_to_boundary(p, z_, 1);
    p += t * z_;
    return t * t * curvature <= tolerance_ * (gain + lambda);
  }

  const Matrix& hessian_;
  double tolerance_;
  Vector gradient_;
  Matrix factor_;
  Vector z_;
  double low_ = 0;  // These two enclose the multiplier.
  double high_ = 0;
};

}  // namespace

double more_sorensen_step(const Matrix& hessian, const Vector& gradient, double radius, double tolerance, Vector& s) {
  UnitSubproblem subproblem(hessian, gradient, radius, tolerance);
  subproblem.solve();
  s = radius * subproblem.p;
  return subproblem.lambda * subproblem.scale;
}

void Dogleg::prepare(const Matrix& hessian, const Vector& gradient) {
  downhill_ = gradient / -gradient.blueNorm();
  const std::optional<double> shift = cholesky_.solve(hessian, gradient, newton_);
  if (shift && newton_.allFinite()) {
    cauchy_length_ = gradient.blueNorm() / (downhill_.dot(hessian * downhill_) + *shift);
  } else {
    newton_.resize(0);
  }
}

void Dogleg::step(double radius, Vector& s) const {
  if (newton_.size() > 0 && newton_.blueNorm() <= radius) {
    s = newton_;
  } else if (newton_.size() == 0 || !(cauchy_length_ > 0 && cauchy_length_ < radius)) {
    s = radius * downhill_;
  } else {
    s = cauchy_length_ * downhill_;
    const Vector leg = newton_ - s;
    s += distance_to_boundary(s, leg, radius) * leg;
  }
}

}  // namespace secant
