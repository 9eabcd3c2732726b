#pragma once

#include <secant/numerics/descent/direction_rule.hpp>

namespace secant {

// H <- (I - rho s y') H (I - rho y s') + rho s s', with rho = 1 / s.y, in O(n^2). Only the lower triangle of H is read
// and written. `work` is scratch space.
void bfgs_inverse_update(Matrix& inverse, const Vector& s, const Vector& y, Vector& work);

// BFGS on a dense inverse Hessian, which starts as (s.y / y.y) I.
class Bfgs final : public DirectionRule {
 public:
  explicit Bfgs(Index n) : inverse_(n, n), s_(n), y_(n), work_(n) {}

  bool direction(const Iterate& at, Vector& d) override;
  bool update(const Iterate& from, const Iterate& to) override;
  void restart() override { has_model_ = false; }

 private:
  Matrix inverse_;  // Of the Hessian of scale_ * f.
  Vector s_;
  Vector y_;
  Vector work_;
  double scale_ = 1;
  bool has_model_ = false;
};

}  // namespace secant
