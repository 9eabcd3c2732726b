#include <secant/numerics/line_search/trials.hpp>

#include <optional>

namespace secant {

// The weak Wolfe conditions by doubling and bisection (Lewis and Overton, 2013), which also suits kinks.
LineSearchResult lewis_overton_search(const LineSearchOptions& options, LineTrials& line) {
  double too_short = 0;
  std::optional<double> too_long;
  double step = line.first_step();
  for (int trial = 0; trial < LineTrials::max_bracketing_trials; ++trial) {
    const LinePoint point = line.at(step);
    if (!line.decreases_enough(point, options.c1)) {
      too_long = step;
    } else if (point.slope < options.c2 * line.origin().slope) {
      too_short = step;
    } else {
      return {LineSearchEnd::satisfied, step};
    }
    if (too_long && LineTrials::is_too_narrow(too_short, *too_long)) {
      break;
    }
    step = too_long ? 0.5 * (too_short + *too_long) : 2 * step;
  }
  return line.give_up();
}

}  // namespace secant
