#pragma once

#include <secant/numerics/first_order/momentum.hpp>
#include <secant/numerics/quasi_newton/two_loop_lbfgs.hpp>
#include <secant/numerics/stochastic/epochs.hpp>

namespace secant {

class Sgd final : public StochasticRule {
 public:
  Sgd(Index n, double momentum, bool is_nesterov) : momentum_(n, momentum, is_nesterov), d_(n) {}

  void step(Iterate& at, double rate) override;
  void restart() override { momentum_.restart(); }

 private:
  Momentum momentum_;
  Vector d_;
};

struct AdamOptions {
  double beta1 = 0.9;
  double beta2 = 0.999;
  double epsilon = 1e-8;
};

// Kingma and Ba (2015).
class Adam final : public StochasticRule {
 public:
  explicit Adam(const AdamOptions& options) : options_(options) {}

  void step(Iterate& at, double rate) override;
  void restart() override { steps_ = 0; }

 private:
  AdamOptions options_;
  Vector mean_;
  Vector mean_square_;
  double steps_ = 0;
};

// Multi-batch L-BFGS (Berahas, Nocedal and Takáč, 2016). The end of each batch is evaluated again at the next point, so
// that y is a difference over the same samples; it is then damped, since that still leaves it noisy.
class OverlapLbfgs final : public StochasticRule {
 public:
  OverlapLbfgs(Index n, const LbfgsOptions& options, double overlap);

  void estimate(Run& run, std::span<const std::size_t> batch, Iterate& at) override;
  void step(Iterate& at, double rate) override;
  void restart() override;

 private:
  void learn(Run& run, const Iterate& at, const Vector& overlap_gradient);

  LbfgsOptions options_;
  double overlap_;
  TwoLoopLbfgs inverse_;
  std::vector<std::size_t> shared_;
  Iterate before_;    // With the gradient over the shared samples.
  Vector predicted_;  // B s for the last step.
  Vector part_;
  double last_length_ = 0;
  bool has_step_ = false;
};

}  // namespace secant
