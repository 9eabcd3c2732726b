#include "linear_model.hpp"

#include <array>
#include <cmath>

namespace secant::problems {
namespace {

class BinaryLogistic final : public LinearModel {
 public:
  using LinearModel::LinearModel;

 private:
  double sign(std::size_t row) const { return 2.0 * classes_[row] - 1; }

  // The second derivative of the loss in the margin.
  double curvature(std::size_t row, const double* w) const {
    const double e = std::exp(-std::abs(rows_.dot(row, w)));
    return e / ((1 + e) * (1 + e));
  }

  // With the margin z and e = exp(-|z|), which cannot overflow, a row's loss is max(-z, 0) + log(1 + e). The logarithms
  // add up to the logarithm of the product of the (1 + e), so a block needs only one. The product is kept less 1, where
  // a tiny e survives.
  double add_loss(std::span<const std::size_t> block, const double* w, double* gradient) const override {
    std::array<double, rows_per_block> margins;
    std::array<double, rows_per_block> decays;
    std::array<double, rows_per_block> slopes;
    for (std::size_t k = 0; k < block.size(); ++k) {
      margins[k] = sign(block[k]) * rows_.dot(block[k], w);
    }
    // The calls have a loop to themselves, and the next has no branch on the sign of z, which is hard to predict.
    for (std::size_t k = 0; k < block.size(); ++k) {
      decays[k] = std::exp(-std::abs(margins[k]));
    }
    double linear_part = 0;
    double product_less_one = 0;
    for (std::size_t k = 0; k < block.size(); ++k) {
      const double e = decays[k];
      const double misclassified = 0.5 - std::copysign(0.5, margins[k]);
      linear_part += std::max(-margins[k], 0.0);
      product_less_one += e * (1 + product_less_one);
      slopes[k] = -sign(block[k]) * (misclassified + (1 - misclassified) * e) / (1 + e);
    }
    for (std::size_t k = 0; gradient != nullptr && k < block.size(); ++k) {
      rows_.add_scaled(block[k], slopes[k], gradient);
    }
    return linear_part + std::log1p(product_less_one);
  }

  void add_hessian(const double* w, MatrixRef matrix) const override {
    for (std::size_t row = 0; row < rows_.row_count(); ++row) {
      rows_.add_outer_product(row, curvature(row, w), matrix.data(), static_cast<std::size_t>(matrix.outerStride()));
    }
  }

  void add_product(const double* w, const double* v, double* product) const override {
    for (std::size_t row = 0; row < rows_.row_count(); ++row) {
      rows_.add_scaled(row, curvature(row, w) * rows_.dot(row, v), product);
    }
  }
};

}  // namespace

std::unique_ptr<Objective> binary_logistic(const data::Dataset& dataset, double lambda, bool has_intercept) {
  return std::make_unique<BinaryLogistic>(dataset, 1, lambda, has_intercept);
}

}  // namespace secant::problems
