#pragma once

#include <secant/sdk/info.hpp>
#include <secant/sdk/objective.hpp>

namespace secant::problems {

struct Rosenbrock {
  int n = 2;
  double a = 100;
  double b = 1;

  static void describe(ProblemInfo<Rosenbrock>& info) {
    info.name("rosenbrock").summary("The chained Rosenbrock function: a narrow, curved valley");
    info.details(
        "f is the sum over i < n of a (x[i+1] - x[i]^2)^2 + (b - x[i])^2, and the start is (-1.2, 1, -1.2, 1, ...). "
        "The minimum is 0 if n = 2, a = 0, or b is 0 or 1; otherwise the terms cannot all vanish, and no minimum is "
        "declared. With the default a and b and n >= 4 there is also a local minimum near x[1] = -1, where f tends to "
        "3.986624 as n grows. The Hessian is tridiagonal. Each term of the sum gives two residuals.");
    info.offers(Capability::gradient | Capability::sparse_hessian | Capability::hessian_product |
                Capability::residuals | Capability::jacobian | Capability::start | Capability::minimum);
    info.parameter("n", &Rosenbrock::n, "number of variables").within(2, 1e8);
    info.parameter("a", &Rosenbrock::a, "steepness of the valley's walls").at_least(0);
    info.parameter("b", &Rosenbrock::b, "the value that each variable but the last is drawn to");
  }

  std::unique_ptr<Objective> create() const;
};

}  // namespace secant::problems
