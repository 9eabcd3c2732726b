#include <secant/numerics/stochastic/rules.hpp>

namespace secant {

void Sgd::step(Iterate& at, double rate) {
  if (!momentum_.direction(at, d_)) {
    d_ = -at.gradient;
  }
  at.x += rate * d_;
}

void Adam::step(Iterate& at, double rate) {
  if (steps_++ == 0) {
    mean_ = mean_square_ = Vector::Zero(at.x.size());
  }
  mean_ = options_.beta1 * mean_ + (1 - options_.beta1) * at.gradient;
  mean_square_ = options_.beta2 * mean_square_ + (1 - options_.beta2) * at.gradient.cwiseAbs2();
  const auto size = (mean_square_.array() / (1 - std::pow(options_.beta2, steps_))).sqrt() + options_.epsilon;
  at.x.array() -= rate / (1 - std::pow(options_.beta1, steps_)) * mean_.array() / size;
}

namespace {

LbfgsOptions without_damping(LbfgsOptions options) {
  options.update = UpdateRule::angle;
  return options;
}

}  // namespace

OverlapLbfgs::OverlapLbfgs(Index n, const LbfgsOptions& options, double overlap)
    : options_(options),
      overlap_(overlap),
      inverse_(n, without_damping(options)),
      before_{Vector(n), Vector(n)},
      part_(n) {}

void OverlapLbfgs::restart() {
  inverse_.restart();
  has_step_ = false;
}

void OverlapLbfgs::learn(Run& run, const Iterate& at, const Vector& overlap_gradient) {
  Vector y = overlap_gradient - before_.gradient;
  options_.damp(at.x - before_.x, predicted_, y);
  if (!inverse_.update(before_, {at.x, before_.gradient + y})) {
    run.count("skipped_updates");
  }
}

void OverlapLbfgs::estimate(Run& run, std::span<const std::size_t> batch, Iterate& at) {
  at.f = 0;
  at.gradient.setZero();
  double samples = 0;
  const auto add = [&](std::span<const std::size_t> some) {
    const auto weight = static_cast<double>(std::max<std::size_t>(some.size(), 1));
    at.f += weight * (some.empty() ? run.evaluate(at.x, part_) : run.evaluate_batch(at.x, some, part_));
    at.gradient += weight * part_;
    samples += weight;
  };
  if (has_step_) {
    add(shared_);
    learn(run, at, part_);
  }
  const auto kept = static_cast<std::size_t>(std::ceil(overlap_ * static_cast<double>(batch.size())));
  if (kept < batch.size()) {
    add(batch.first(batch.size() - kept));
  }
  shared_.assign(batch.end() - static_cast<std::ptrdiff_t>(kept), batch.end());
  if (!batch.empty() || !has_step_) {
    add(shared_);
  }
  before_.x = at.x;
  before_.gradient = part_;
  at.f /= samples;
  at.gradient /= samples;
}

// With no line search to catch a wild direction, a step may be at most twice as long as the last.
void OverlapLbfgs::step(Iterate& at, double rate) {
  const bool has_model = inverse_.direction(at, part_);
  const double length = part_.blueNorm();
  has_step_ = length > 0;
  if (has_step_) {
    const double multiple = has_model ? std::min(rate, 2 * last_length_ / length) : rate / length;
    at.x += multiple * part_;
    predicted_ = -(has_model ? multiple : 0) * at.gradient;
    last_length_ = multiple * length;
  }
}

}  // namespace secant
