#pragma once

#include <secant/numerics/descent/iterate.hpp>

namespace secant {

// A method that steps without a line search, from gradients that may be estimates.
class StochasticRule {
 public:
  virtual ~StochasticRule() = default;

  // Evaluates at `at.x` on the batch, which is empty for the whole function, and sets at.f and at.gradient.
  virtual void estimate(Run& run, std::span<const std::size_t> batch, Iterate& at);

  // Moves at.x.
  virtual void step(Iterate& at, double rate) = 0;

  virtual void restart() = 0;
};

struct EpochOptions {
  double rate = 1e-3;
  double decay = 0;
  int batch = 0;

  template <class Info>
  static void describe_epochs(Info& info) {
    info.parameter("rate", &EpochOptions::rate, "the step length; it is halved whenever f is not finite").above(0);
    info.parameter("decay", &EpochOptions::decay, "the rate in iteration k is divided by 1 + decay k").at_least(0);
    info.parameter("batch", &EpochOptions::batch, "samples in a mini-batch; 0 for the whole function").at_least(0);
  }
};

// The loop of the stochastic methods. An iteration is one pass over the samples in a fresh random order. With whole
// gradients the best point is returned, and with mini-batches, whose f is unknown, the last. It counts "restarts".
void run_epochs(Run& run, VectorRef x, StochasticRule& rule, const EpochOptions& options);

}  // namespace secant
