#include <secant/numerics/line_search/trials.hpp>

namespace secant {

// Takes the step whatever it does to f, so long as f is finite there.
LineSearchResult fixed_search(const LineSearchOptions& options, LineTrials& line) {
  double step = line.first_step();
  for (int trial = 0; trial < LineTrials::max_bracketing_trials; ++trial, step *= options.shrink) {
    if (line.at(step).is_finite()) {
      return {LineSearchEnd::satisfied, step};
    }
  }
  return line.give_up();
}

}  // namespace secant
