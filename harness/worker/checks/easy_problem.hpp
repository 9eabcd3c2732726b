#pragma once

#include <secant/host/problem.hpp>

namespace secant::worker {

// A small, well-conditioned sum of squares with minimum 0. It offers all that a solver can need.
struct EasyProblem {
  double ripple = 0;        // 0 makes it a quadratic.
  bool has_bounds = false;  // The solution is on two of them.
  bool has_nan = false;     // It is NaN a little beyond the solution, where the first unit step lands.
  bool is_slow = false;     // Each evaluation sleeps, so that runs on two threads interleave.

  // Valid while this object lives.
  std::unique_ptr<host::Problem> set_up() const;
};

}  // namespace secant::worker
