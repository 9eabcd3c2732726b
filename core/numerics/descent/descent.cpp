#include <secant/numerics/descent/descent.hpp>

#include <algorithm>
#include <limits>

namespace secant {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();
// The rounding error of a sum of very many terms of one sign.
constexpr double relative_noise = 1e-13;

class Descent final : private LineFunction {
 public:
  Descent(Run& run, ConstVectorRef x, DirectionRule& rule, const LineSearchOptions& options)
      : run_(run),
        rule_(rule),
        options_(options),
        current_{x, Vector(x.size()), unreached},
        trial_{Vector(x.size()), Vector(x.size()), unreached},
        direction_(x.size()),
        kept_x_(x.size()) {}

  void iterate() {
    current_.f = run_.evaluate(current_.x, current_.gradient);
    start_f_ = lowest_f_ = current_.f;
    while (run_.accept(current_.x, current_.f, current_.gradient)) {
      if (is_idle() || !find_step()) {
        run_.stall(stall_reason());
        return;
      }
      advance();
    }
  }

  // Among values that differ only by rounding, the latest iterate is the best.
  const Vector& best_x() const {
    return kept_f_ < current_.f - relative_noise * std::abs(current_.f) ? kept_x_ : current_.x;
  }

 private:
  bool find_step() {
    if (const std::optional<double> slope = rule_.propose(current_, direction_, trial_.x)) {
      trial_step_ = 1;
      if (search(*slope, rule_.takes_unit_steps() ? 1 : guess_step(*slope))) {
        return true;
      }
      run_.count("restarts");
      rule_.restart();
    }
    do {
      if (search_steepest_descent()) {
        return true;
      }
    } while (widen_noise());
    return false;
  }

  // The direction has length 1, so that neither steps nor squares depend on the scale of f.
  bool search_steepest_descent() {
    const double norm = current_.gradient.blueNorm();
    direction_ = current_.gradient / -norm;
    trial_step_.reset();
    return search(-norm, guess_step(-norm));
  }

  // Expects the same first-order decrease as in the last step. With none, moves by 1, or by enough to change a huge x.
  double guess_step(double slope) const {
    const double length = direction_.blueNorm();
    if (!last_step_succeeded_) {
      return std::max(1.0, 1e-8 * current_.x.blueNorm()) / length;
    }
    // Backtracking cannot lengthen a step, so it starts further out.
    const double growth = options_.line_search == LineSearchKind::armijo ? 2 : 1;
    const double guess = growth * last_decrease_ / -slope;
    // After a step that nearly zeroed the gradient, that guess is absurdly long.
    return std::min(guess, 100 * std::max(1.0, current_.x.blueNorm()) / length);
  }

  // On success the new point is in trial_.
  bool search(double slope, double first_step) {
    last_step_succeeded_ = false;
    if (!(slope < 0 && std::isfinite(slope) && first_step > 0 && std::isfinite(first_step))) {
      return false;
    }
    // Rises are measured from the lowest iterate, so that they cannot add up.
    const double allowed_rise = std::max(0.0, noise() - (current_.f - lowest_f_));
    rise_ = {unreached, 0, 0};
    saw_finite_trial_ = false;
    const LineSearchResult result =
        search_line(options_, *this, {current_.f, slope, first_step, noise(), allowed_rise});
    if (result.end == LineSearchEnd::failed) {
      keep_trial();
      return false;
    }
    if (result.step != trial_step_) {
      at(result.step);
    }
    if (trial_.f == current_.f && trial_.x == current_.x) {
      return false;
    }
    last_decrease_ = -slope * result.step;
    last_step_succeeded_ = true;
    return true;
  }

  LinePoint at(double step) override {
    if (step != trial_step_) {
      keep_trial();
      trial_.x = current_.x + step * direction_;
      trial_step_ = step;
    }
    trial_.f = run_.evaluate(trial_.x, trial_.gradient);
    const LinePoint point{step, trial_.f, trial_.gradient.dot(direction_)};
    trial_is_lower_ = point.is_finite() && point.f < current_.f;
    saw_finite_trial_ = saw_finite_trial_ || (point.is_finite() && point.f != current_.f);
    if (step < rise_.step && point.is_finite() && point.f > current_.f + noise()) {
      rise_ = point;
    }
    return point;
  }

  // A point is copied only when it is the lowest so far and about to be lost, which is rare.
  void keep(const Iterate& point) {
    if (point.f < kept_f_) {
      kept_x_ = point.x;
      kept_f_ = point.f;
    }
  }

  void keep_trial() {
    if (trial_is_lower_) {
      keep(trial_);
    }
    trial_is_lower_ = false;
  }

  void advance() {
    if (trial_.f > current_.f) {
      keep(current_);
    }
    if (!rule_.update(current_, trial_)) {
      run_.count("skipped_updates");
    }
    current_.x.swap(trial_.x);
    current_.gradient.swap(trial_.gradient);
    current_.f = trial_.f;
    trial_is_lower_ = false;
    note_progress();
  }

  // Progress is a new low in f or, once rounding hides that, in the gradient's norm.
  void note_progress() {
    ++idle_iterations_;
    if (current_.f < lowest_f_) {
      lowest_f_ = current_.f;
      lowest_gradient_norm_ = unreached;
      idle_iterations_ = 0;
    } else if (const double norm = current_.gradient.blueNorm(); norm < lowest_gradient_norm_) {
      lowest_gradient_norm_ = norm;
      idle_iterations_ = 0;
    }
  }

  // On an ill-conditioned problem the gradient's norm can wander for about n iterations between lows.
  bool is_idle() const { return idle_iterations_ > std::clamp<Index>(2 * run_.size(), 200, 5000); }

  double noise() const { return std::max(noise_floor_, relative_noise * std::abs(current_.f)); }

  // Where terms of f cancel, its error is far above what its size suggests. The start's value hints at their size.
  bool widen_noise() {
    const double limit = std::max(1e-8 * std::abs(current_.f), relative_noise * std::abs(start_f_));
    const double wider = std::min(limit, std::max({1e3 * noise(), last_decrease_, 1e-12 * limit}));
    if (!(wider > noise())) {
      return false;
    }
    noise_floor_ = wider;
    return true;
  }

  const char* stall_reason() const {
    if (current_.gradient.isZero(0)) {
      return "the gradient is exactly zero, so no direction leads down";
    }
    if (rise_.slope < 0) {
      return "f rises where the gradient says that it falls: the gradient may be wrong, or f noisy or discontinuous";
    }
    if (is_idle()) {
      return "neither f nor the gradient's norm falls any more: the limit of rounding error, or a kink";
    }
    if (!saw_finite_trial_ && rise_.step == unreached) {
      return "no step along the steepest descent gives another finite f: the edge of f's domain, or of its precision";
    }
    return "no step along the steepest descent lowers f: the limit of rounding error, or a kink";
  }

  Run& run_;
  DirectionRule& rule_;
  const LineSearchOptions& options_;
  Iterate current_;
  Iterate trial_;
  Vector direction_;
  std::optional<double> trial_step_;  // The step that trial_.x stands at.
  bool trial_is_lower_ = false;

  Vector kept_x_;
  double kept_f_ = unreached;

  double start_f_ = 0;
  double noise_floor_ = 0;
  double last_decrease_ = 0;
  bool last_step_succeeded_ = false;

  double lowest_f_ = unreached;
  double lowest_gradient_norm_ = unreached;
  Index idle_iterations_ = 0;

  LinePoint rise_;  // The shortest trial of the last search at which f clearly rose.
  bool saw_finite_trial_ = false;
};

}  // namespace

void descend(Run& run, VectorRef x, DirectionRule& rule, const LineSearchOptions& options) {
  Descent descent(run, x, rule, options);
  try {
    descent.iterate();
  } catch (const Stopped&) {
    x = descent.best_x();
    throw;
  }
  x = descent.best_x();
}

}  // namespace secant
