#pragma once

#include <secant/autodiff/terms.hpp>
#include <secant/sdk/objective.hpp>

namespace secant::autodiff {

inline constexpr Capability smooth = Capability::gradient | Capability::hessian_product;
inline constexpr Capability least_squares = smooth | Capability::residuals | Capability::jacobian;

// An objective that is written once and gets all its derivatives, exactly, from the tape. If residual_count is set,
// its terms are residuals. A sparse Hessian is worth offering only if each term uses few variables.
class Objective : public secant::Objective {
 public:
  virtual void define(const Variables& x, Terms& f) const = 0;

  double evaluate(ConstVectorRef x, VectorRef gradient) const override;
  void sparse_hessian(ConstVectorRef x, EntrySink& sink) const override;
  void hessian_product(ConstVectorRef x, ConstVectorRef v, VectorRef product) const override;
  void residuals(ConstVectorRef x, VectorRef values, MatrixRef jacobian) const override;
  double evaluate_batch(ConstVectorRef x, std::span<const std::size_t> samples, VectorRef gradient) const override;

 private:
  double compute(ConstVectorRef x, const Wanted& wanted) const;
};

}  // namespace secant::autodiff
