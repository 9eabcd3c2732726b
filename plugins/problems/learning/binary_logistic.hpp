#pragma once

#include <secant/data/sparse_rows.hpp>
#include <secant/sdk/objective.hpp>

namespace secant::problems {

// The mean of log(1 + exp(-z)) over the rows' margins z = sign * row.w, plus (lambda / 2) |w|^2.
class BinaryLogistic final : public Objective {
 public:
  BinaryLogistic(const data::SparseRows& rows, const std::vector<double>& signs, double lambda);

  double evaluate(ConstVectorRef w, VectorRef gradient) const override;
  void hessian(ConstVectorRef w, MatrixRef matrix) const override;
  void hessian_product(ConstVectorRef w, ConstVectorRef v, VectorRef product) const override;

 private:
  // The summed loss of `count` rows. Adds its gradient to `gradient`, unless that is null.
  double block_loss(std::size_t first, std::size_t count, const double* w, double* gradient) const;

  double row_count() const { return static_cast<double>(rows_.row_count()); }

  data::SparseRows rows_;
  std::vector<double> signs_;
  double lambda_;
};

}  // namespace secant::problems
