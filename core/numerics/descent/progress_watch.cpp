#include <secant/numerics/descent/progress_watch.hpp>

namespace secant {

double ProgressWatch::gradient_norm(const Iterate& at) {
  if (projected_.size() == 0) {
    return at.gradient.blueNorm();
  }
  project_gradient(run_, at, projected_);
  return projected_.blueNorm();
}

// Progress is a new low in f or, once rounding hides that, in the gradient's norm.
void ProgressWatch::note(const Iterate& iterate) {
  ++idle_iterations_;
  if (iterate.f < lowest_f_) {
    lowest_f_ = iterate.f;
    lowest_gradient_norm_ = unreached;
    idle_iterations_ = 0;
  } else if (const double norm = gradient_norm(iterate); norm < lowest_gradient_norm_) {
    lowest_gradient_norm_ = norm;
    idle_iterations_ = 0;
  }
}

// Where terms of f cancel, its error is far above what its size suggests. The start's value hints at their size,
// and so does a decrease that left no trace in f.
bool ProgressWatch::widen_noise(double f, double last_decrease) {
  const double limit = std::max({1e-8 * std::abs(f), relative_noise * std::abs(start_f_), 100 * unseen_decrease_});
  const double wider = std::min(limit, std::max({1e3 * noise(f), last_decrease, 1e-12 * limit}));
  if (!(wider > noise(f))) {
    return false;
  }
  noise_floor_ = wider;
  return true;
}

void ProgressWatch::keep(const Iterate& point) {
  if (point.f < kept_f_) {
    kept_x_ = point.x;
    kept_f_ = point.f;
  }
}

// Among values that differ only by rounding, the latest iterate is the best.
const Vector& ProgressWatch::best_x(const Iterate& current) const {
  return kept_f_ < current.f - relative_noise * std::abs(current.f) ? kept_x_ : current.x;
}

void ProgressWatch::forget_trials() {
  rise_length_ = unreached;
  rise_slope_ = 0;
  saw_finite_trial_ = false;
  unseen_decrease_ = 0;
}

void ProgressWatch::note_trial(double length, double change, double slope, double noise_level) {
  const bool is_finite = std::isfinite(change) && std::isfinite(slope);
  saw_finite_trial_ = saw_finite_trial_ || (is_finite && change != 0);
  if (is_finite && change == 0) {
    unseen_decrease_ = std::max(unseen_decrease_, -slope);
  }
  if (is_finite && length < rise_length_ && change > noise_level) {
    rise_length_ = length;
    rise_slope_ = slope;
  }
}

const char* ProgressWatch::stall_reason(const Iterate& current) {
  if (gradient_norm(current) == 0) {
    return "the gradient is exactly zero, so no direction leads down";
  }
  if (rise_slope_ < 0) {
    return "f rises where the gradient says that it falls: the gradient may be wrong (`secant check` tests it), or f "
           "noisy or discontinuous";
  }
  if (is_idle()) {
    return "neither f nor the gradient's norm falls any more: the limit of rounding error, or a kink";
  }
  if (!saw_finite_trial_ && rise_length_ == unreached) {
    return "no step downhill gives another finite f: the edge of f's domain, or of its precision";
  }
  return "no step downhill lowers f: the limit of rounding error, or a kink";
}

}  // namespace secant
