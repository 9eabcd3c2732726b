#include <secant/numerics/quasi_newton/two_loop_lbfgs.hpp>

#include <secant/numerics/quasi_newton/curvature.hpp>

namespace secant {

TwoLoopLbfgs::TwoLoopLbfgs(Index n, int memory) : pairs_(static_cast<std::size_t>(memory) + 1) {
  for (Pair& pair : pairs_) {
    pair.s.resize(n);
    pair.y.resize(n);
  }
}

bool TwoLoopLbfgs::direction(const Iterate& at, Vector& d) {
  if (count_ == 0) {
    return false;
  }
  d = -scale_ * at.gradient;
  for (std::size_t k = count_; k-- > 0;) {
    Pair& pair = pairs_[k];
    pair.alpha = pair.rho * pair.s.dot(d);
    d -= pair.alpha * pair.y;
  }
  d *= gamma_;
  for (std::size_t k = 0; k < count_; ++k) {
    const Pair& pair = pairs_[k];
    d += (pair.alpha - pair.rho * pair.y.dot(d)) * pair.s;
  }
  return true;
}

bool TwoLoopLbfgs::update(const Iterate& from, const Iterate& to) {
  if (count_ == 0) {
    scale_ = gradient_scale(from.gradient);
  }
  Pair& pair = pairs_[count_];
  pair.s = to.x - from.x;
  pair.y = scale_ * (to.gradient - from.gradient);
  const Curvature curvature = Curvature::of(pair.s, pair.y);
  if (!curvature.is_usable()) {
    return false;
  }
  pair.rho = 1 / curvature.sy;
  gamma_ = curvature.inverse_scale();
  if (count_ + 1 < pairs_.size()) {
    ++count_;
  } else {
    std::rotate(pairs_.begin(), pairs_.begin() + 1, pairs_.end());
  }
  return true;
}

}  // namespace secant
