#pragma once

#include <secant/numerics/descent/descent.hpp>
#include <secant/sdk/plugin.hpp>

namespace secant::solvers {

struct GradientDescent : LineSearchOptions {
  static void describe(SolverInfo<GradientDescent>& info) {
    info.name("gradient-descent").summary("Steepest descent with a line search");
    info.details(
        "A baseline: its iterations grow with the condition number. Each search starts from a step that "
        "promises the same decrease as the last one, so there is no rate to tune.");
    describe_line_search(info);
  }

  void minimize(Run& run, VectorRef x) const {
    // Steepest descent is what the driver does when a rule proposes nothing.
    struct NoModel final : DirectionRule {
      bool direction(const Iterate& /*at*/, Vector& /*d*/) override { return false; }
    } rule;
    descend(run, x, rule, *this);
  }
};

}  // namespace secant::solvers
