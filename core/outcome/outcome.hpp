#pragma once

#include <secant/outcome/status.hpp>

#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace secant {

inline constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

// Work done so far. A call for f and the gradient adds one to each; residuals count as f and a Jacobian as a gradient;
// mini-batches count as the passes over the samples that they add up to, rounded up.
struct Evaluations {
  std::int64_t f = 0;
  std::int64_t gradient = 0;
  std::int64_t hessian = 0;
  std::int64_t hessian_product = 0;

  bool operator==(const Evaluations&) const = default;
};

// One accepted iterate. Iteration 0 is the start.
struct TraceRow {
  std::int64_t iteration = 0;
  double f = not_measured;
  double gradient_norm = not_measured;  // The 2-norm, of the projected gradient where there are bounds.
  double step = 0;                      // The distance from the previous iterate.
  Evaluations evaluations;
  double seconds = 0;  // In the solver and the problem; the referee's own work is left out.
};

// The result of one run.
struct Outcome {
  Status status = Status::error;
  std::string message;
  double f = not_measured;
  double gradient_norm = not_measured;
  double f_start = not_measured;
  PointKind point_kind = PointKind::unknown;
  std::int64_t iterations = 0;
  Evaluations evaluations;
  double solver_seconds = 0;
  double problem_seconds = 0;
  std::vector<std::pair<std::string, std::int64_t>> counters;  // The solver's own, such as restarts.

  double seconds() const { return solver_seconds + problem_seconds; }
};

}  // namespace secant
