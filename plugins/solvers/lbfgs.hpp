#pragma once

#include <secant/numerics/descent/descent.hpp>
#include <secant/numerics/quasi_newton/fused_lbfgs.hpp>
#include <secant/numerics/quasi_newton/two_loop_lbfgs.hpp>
#include <secant/sdk/plugin.hpp>

namespace secant::solvers {

struct Lbfgs : LineSearchOptions {
  enum class Recursion { fused, two_loop };

  int memory = 10;
  Recursion recursion = Recursion::fused;

  static void describe(SolverInfo<Lbfgs>& info) {
    info.name("lbfgs").summary("Limited-memory BFGS");
    info.details(
        "Builds each direction from the last steps s and changes in the gradient y, in O(memory n) time and "
        "space, starting from the identity times s.y / y.y. A pair with s.y <= 1e-10 |s| |y| is left out (the "
        "counter skipped_updates), and a failed search starts afresh from steepest descent (restarts). The "
        "fused recursion uses the processor's widest vectors; the environment variable SECANT_SIMD = avx512, "
        "avx2 or baseline caps them.");
    info.parameter("memory", &Lbfgs::memory, "how many pairs of step and change in gradient are kept").within(1, 1000);
    describe_line_search(info);
    info.choice("recursion", &Lbfgs::recursion, {{"fused", Recursion::fused}, {"two-loop", Recursion::two_loop}},
                "fused is the fast form; two-loop is the textbook form, which differs only in rounding");
  }

  void validate() const {
    LineSearchOptions::validate();
    simd_cap();  // Refuses a misspelt SECANT_SIMD before any run.
  }

  void minimize(Run& run, VectorRef x) const {
    const double vectors = 2.0 * (memory + 1) + descent_vector_count;
    run.require_memory(vectors * static_cast<double>(run.size()) * sizeof(double), "the L-BFGS history");
    if (recursion == Recursion::fused) {
      FusedLbfgs rule(run.size(), memory);
      descend(run, x, rule, *this);
    } else {
      TwoLoopLbfgs rule(run.size(), memory);
      descend(run, x, rule, *this);
    }
  }
};

}  // namespace secant::solvers
