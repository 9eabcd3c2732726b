#include "models.hpp"

#include <secant/autodiff/objective.hpp>
#include <secant/random/random.hpp>

#include <Eigen/Cholesky>

namespace secant::problems {
namespace {

using autodiff::Real;

// The variance of the observations' noise. It keeps the predicted deviation away from 0, where it has a kink.
constexpr double noise_variance = 1e-4;

class ExpectedImprovement final : public autodiff::Objective {
 public:
  ExpectedImprovement(Index size, Index observations, double length_scale, std::uint64_t seed)
      : sharpness_(0.5 / (length_scale * length_scale)), points_(size, observations), whitened_(observations) {
    n = size;
    lower = Vector::Zero(n);
    upper = Vector::Ones(n);
    start = Vector::Constant(n, 0.5);
    Random random(seed);
    std::generate_n(points_.data(), points_.size(), [&] { return random.uniform(); });
    std::generate(whitened_.begin(), whitened_.end(), [&] { return random.normal(); });
    const Matrix covariance = Matrix::NullaryExpr(observations, observations, [&](Index i, Index j) {
      return std::exp(-sharpness_ * (points_.col(i) - points_.col(j)).squaredNorm()) + (i == j ? noise_variance : 0);
    });
    factor_ = covariance.llt().matrixL();
    best_ = factor_.lazyProduct(whitened_).minCoeff();
  }

  // With the covariance L L', the observed values L z, and v = L^-1 k(x), the mean is v.z and the variance 1 - v.v.
  void define(const autodiff::Variables& x, autodiff::Terms& f) const override {
    std::vector<Real> v;
    Real gain = best_;
    Real variance = 1;
    for (Index j = 0; j < points_.cols(); ++j) {
      Real distance;
      for (Index i = 0; i < n; ++i) {
        distance += square(x[i + 1] - points_(i, j));
      }
      Real entry = exp(-sharpness_ * distance);
      for (Index k = 0; k < j; ++k) {
        entry -= factor_(j, k) * v[k];
      }
      v.push_back(entry / factor_(j, j));
      gain -= whitened_[j] * v[j];
      variance -= square(v[j]);
    }
    const Real deviation = sqrt(variance);
    const Real u = gain / (deviation * std::numbers::sqrt2);
    f.add(-(gain * erfc(-u) / 2 + deviation * exp(-square(u)) / std::sqrt(2 * std::numbers::pi)));
  }

 private:
  double sharpness_;
  Matrix points_;
  Vector whitened_;
  Matrix factor_;
  double best_ = 0;
};

}  // namespace

std::unique_ptr<Objective> expected_improvement(Index n, Index observations, double length_scale, std::uint64_t seed) {
  return std::make_unique<ExpectedImprovement>(n, observations, length_scale, seed);
}

}  // namespace secant::problems
