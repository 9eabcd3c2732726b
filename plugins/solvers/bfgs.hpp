#pragma once

#include <secant/numerics/descent/descent.hpp>
#include <secant/numerics/quasi_newton/bfgs.hpp>
#include <secant/sdk/plugin.hpp>

namespace secant::solvers {

struct DenseBfgs : LineSearchOptions {
  static void describe(SolverInfo<DenseBfgs>& info) {
    info.name("bfgs").summary("BFGS with a dense inverse Hessian");
    info.details(
        "An iteration takes O(n^2) time, and the matrix 8 n^2 bytes. It starts as the identity times "
        "s.y / y.y, where s is the first step and y the change in the gradient. A pair with "
        "s.y <= 1e-10 |s| |y| is left out (the counter skipped_updates), and a failed search starts afresh "
        "from steepest descent (restarts).");
    describe_line_search(info);
  }

  void minimize(Run& run, VectorRef x) const {
    const auto n = static_cast<double>(run.size());
    run.require_memory(n * n * sizeof(double), "a dense inverse Hessian");
    Bfgs rule(run.size());
    descend(run, x, rule, *this);
  }
};

}  // namespace secant::solvers
