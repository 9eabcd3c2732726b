#pragma once

#include <secant/sdk/info.hpp>
#include <secant/sdk/objective.hpp>

namespace secant::problems {

struct Quadratic {
  int n = 10;
  double condition = 100;
  bool rotated = false;
  std::uint64_t seed = 0;

  static void describe(ProblemInfo<Quadratic>& info) {
    info.name("quadratic").summary("A convex quadratic with a chosen condition number");
    info.details(
        "f = (Qx)' D (Qx) / 2, where the diagonal matrix D holds n eigenvalues spaced geometrically from 1 to "
        "condition (just 1 if n = 1). The minimum is 0, at x = 0. Q is the identity, or if rotated six layers of "
        "Givens rotations on random pairs of variables, so an evaluation takes O(n) time either way. The start is "
        "where Qx = (1, ..., 1): a method that does not depend on the axes takes the same steps, up to rounding, "
        "rotated or not. The Hessian is offered as sparse only without rotation.");
    info.offers(Capability::gradient | Capability::hessian | Capability::sparse_hessian | Capability::hessian_product |
                Capability::quadratic | Capability::start | Capability::minimum);
    info.parameter("n", &Quadratic::n, "number of variables").within(1, 1e7);
    info.parameter("condition", &Quadratic::condition, "the largest eigenvalue; the smallest is 1").at_least(1);
    info.parameter("rotated", &Quadratic::rotated, "turn the eigenvectors away from the coordinate axes");
    info.parameter("seed", &Quadratic::seed, "picks the rotation; has no effect without it");
  }

  std::unique_ptr<Objective> create() const;
};

}  // namespace secant::problems
