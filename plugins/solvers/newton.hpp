#pragma once

#include <secant/numerics/descent/descent.hpp>
#include <secant/numerics/newton/shifted_cholesky.hpp>
#include <secant/sdk/plugin.hpp>

namespace secant::solvers {

class NewtonRule final : public DirectionRule {
 public:
  explicit NewtonRule(Run& run) : run_(run) {}

  bool direction(const Iterate& at, Vector& d) override {
    run_.hessian(at.x, hessian_);
    const std::optional<double> shift = cholesky_.solve(hessian_, at.gradient, d);
    if (shift > 0.0) {
      run_.count("shifted_hessians");
    }
    return shift.has_value();
  }

 private:
  Run& run_;
  Matrix hessian_;
  ShiftedCholesky cholesky_;
};

struct Newton : LineSearchOptions {
  static void describe(SolverInfo<Newton>& info) {
    info.name("newton").summary("Damped Newton's method, with the Hessian shifted until it is positive definite");
    info.details(
        "Each iteration factors the dense Hessian, in O(n^3) time and 16 n^2 bytes. Where Cholesky fails, a "
        "growing multiple of the identity is added; the counter shifted_hessians says how often. Where the "
        "Hessian is zero or not finite, the step is one of steepest descent.");
    info.needs(Capability::gradient | Capability::hessian);
    describe_line_search(info);
  }

  void minimize(Run& run, VectorRef x) const {
    const auto n = static_cast<double>(run.size());
    run.require_memory(2 * n * n * sizeof(double), "a dense Hessian and its factor");
    NewtonRule rule(run);
    descend(run, x, rule, *this);
  }
};

}  // namespace secant::solvers
