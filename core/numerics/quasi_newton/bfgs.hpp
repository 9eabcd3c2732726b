#pragma once

#include <secant/numerics/descent/direction_rule.hpp>
#include <secant/numerics/quasi_newton/curvature.hpp>

namespace secant {

// A method with a dense matrix that is updated from each pair. A new update formula overrides `learn`, and also
// `solve` and `begin` unless its matrix is the inverse Hessian. The matrix belongs to f times a power of two.
class DenseQuasiNewton : public DirectionRule {
 public:
  explicit DenseQuasiNewton(Index n, const UpdateOptions& options = {})
      : matrix_(n, n), options_(options), s_(n), y_(n) {}

  bool direction(const Iterate& at, Vector& d) override;
  bool update(const Iterate& from, const Iterate& to) override;
  void restart() override { has_model_ = false; }

 protected:
  // Only pairs with s.y > 0 arrive here.
  virtual void learn(const Vector& s, const Vector& y) = 0;

  // Sets the matrix to that of the inverse Hessian gamma I.
  virtual void begin(double gamma) { matrix_ = gamma * Matrix::Identity(s_.size(), s_.size()); }

  // d = the inverse Hessian times v.
  virtual void solve(const Vector& v, Vector& d) { d.noalias() = matrix_ * v; }

  Matrix matrix_;

 private:
  UpdateOptions options_;
  Vector s_;
  Vector y_;
  double scale_ = 1;
  bool has_model_ = false;
};

// H <- (I - rho s y') H (I - rho y s') + rho s s', with rho = 1 / s.y, in O(n^2). Only the lower triangle of H is read
// and written. `work` is scratch space.
void bfgs_inverse_update(Matrix& inverse, const Vector& s, const Vector& y, Vector& work);

// The same update of B = L L' = H^-1, made on its lower triangular factor in O(n^2).
void bfgs_factor_update(Matrix& factor, const Vector& s, const Vector& y);

class Bfgs final : public DenseQuasiNewton {
 public:
  using DenseQuasiNewton::DenseQuasiNewton;

 private:
  void learn(const Vector& s, const Vector& y) override { bfgs_inverse_update(matrix_, s, y, work_); }
  void solve(const Vector& v, Vector& d) override;

  Vector work_ = Vector(matrix_.rows());
};

class FactoredBfgs final : public DenseQuasiNewton {
 public:
  using DenseQuasiNewton::DenseQuasiNewton;

 private:
  void learn(const Vector& s, const Vector& y) override { bfgs_factor_update(matrix_, s, y); }
  void begin(double gamma) override { DenseQuasiNewton::begin(1 / std::sqrt(gamma)); }
  void solve(const Vector& v, Vector& d) override;
};

}  // namespace secant
