#pragma once

#include <cmath>

namespace secant {

// The value and the derivative of a function of one variable, at `step`.
struct LinePoint {
  double step = 0;
  double f = 0;
  double slope = 0;

  bool is_finite() const { return std::isfinite(f) && std::isfinite(slope); }
};

class LineFunction {
 public:
  virtual ~LineFunction() = default;
  virtual LinePoint at(double step) = 0;
};

enum class LineSearchKind { armijo, lewis_overton, more_thuente };

// The parameters that all line-search solvers share. A solver derives from this and calls describe_line_search.
struct LineSearchOptions {
  LineSearchKind line_search = LineSearchKind::more_thuente;
  double c1 = 1e-4;
  double c2 = 0.9;
  double shrink = 0.5;

  template <class Info>
  static void describe_line_search(Info& info) {
    info.choice(
        "line_search", &LineSearchOptions::line_search,
        {{"armijo", LineSearchKind::armijo},
         {"lewis-overton", LineSearchKind::lewis_overton},
         {"more-thuente", LineSearchKind::more_thuente}},
        "how the step length is found: backtracking, weak Wolfe by bisection, or strong Wolfe by interpolation");
    info.parameter("c1", &LineSearchOptions::c1, "share of the predicted decrease that a step must achieve")
        .above(0)
        .below(1);
    info.parameter("c2", &LineSearchOptions::c2, "share of the slope that may remain; above c1; armijo ignores it")
        .above(0)
        .below(1);
    info.parameter("shrink", &LineSearchOptions::shrink,
                   "factor on a step that armijo rejects, or at which more-thuente finds no finite value")
        .above(0)
        .below(1);
  }

  // Throws InvalidInput.
  void validate() const;
};

struct LineStart {
  double f = 0;
  double slope = 0;  // Negative.
  double first_step = 1;
  double noise = 0;         // A change in f up to this may be rounding error; the slope then judges the step.
  double allowed_rise = 0;  // How far f may rise in a step that is so judged.
};

enum class LineSearchEnd {
  satisfied,  // The step meets the search's conditions, and was the last one evaluated.
  decreased,  // No step met them; this is the lowest one tried, and f is lower there by more than the noise.
  failed
};

struct LineSearchResult {
  LineSearchEnd end = LineSearchEnd::failed;
  double step = 0;
};

LineSearchResult search_line(const LineSearchOptions& options, LineFunction& function, const LineStart& start);

}  // namespace secant
