#include "binary_logistic.hpp"

#include <secant/summation/compensated_sum.hpp>

#include <array>
#include <cmath>
#include <numeric>

namespace secant::problems {
namespace {

// Few enough rows to be still in the cache for the gradient, and for their plain sum to be accurate.
constexpr std::size_t rows_per_block = 64;

// The second derivative of the loss in the margin.
double loss_curvature(double margin) {
  const double e = std::exp(-std::abs(margin));
  return e / ((1 + e) * (1 + e));
}

// Among rows of one length, the processor predicts where each row's loop ends.
std::vector<std::size_t> shortest_first(const data::SparseRows& rows) {
  std::vector<std::size_t> order(rows.row_count());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return rows.entry_count(a) < rows.entry_count(b); });
  return order;
}

}  // namespace

BinaryLogistic::BinaryLogistic(const data::SparseRows& rows, const std::vector<double>& signs, double lambda)
    : lambda_(lambda) {
  const std::vector<std::size_t> order = shortest_first(rows);
  rows_ = rows.selected(order);
  for (const std::size_t row : order) {
    signs_.push_back(signs[row]);
  }
  n = static_cast<Index>(rows_.column_count());
  start = Vector::Zero(n);
}

// With e = exp(-|z|), which cannot overflow, a row's loss is max(-z, 0) + log(1 + e). The logarithms add up to the
// logarithm of the product of the (1 + e), so a block needs only one. The product is kept less 1, where a tiny e
// survives.
double BinaryLogistic::block_loss(std::size_t first, std::size_t count, const double* w, double* gradient) const {
  std::array<double, rows_per_block> margins;
  std::array<double, rows_per_block> decays;
  std::array<double, rows_per_block> slopes;
  for (std::size_t k = 0; k < count; ++k) {
    margins[k] = signs_[first + k] * rows_.dot(first + k, w);
  }
  // The calls have a loop to themselves, and the next has no branch on the sign of z, which is hard to predict.
  for (std::size_t k = 0; k < count; ++k) {
    decays[k] = std::exp(-std::abs(margins[k]));
  }
  double linear_part = 0;
  double product_less_one = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const double e = decays[k];
    const double misclassified = 0.5 - std::copysign(0.5, margins[k]);
    linear_part += std::max(-margins[k], 0.0);
    product_less_one += e * (1 + product_less_one);
    slopes[k] = -signs_[first + k] * (misclassified + (1 - misclassified) * e) / (1 + e);
  }
  for (std::size_t k = 0; gradient != nullptr && k < count; ++k) {
    rows_.add_scaled(first + k, slopes[k], gradient);
  }
  return linear_part + std::log1p(product_less_one);
}

double BinaryLogistic::evaluate(ConstVectorRef w, VectorRef gradient) const {
  double* const sum = gradient.size() != 0 ? gradient.data() : nullptr;
  gradient.setZero();
  CompensatedSum loss;
  for (std::size_t first = 0; first < rows_.row_count(); first += rows_per_block) {
    loss.add(block_loss(first, std::min(rows_per_block, rows_.row_count() - first), w.data(), sum));
  }
  if (sum != nullptr) {
    gradient = gradient / row_count() + lambda_ * w;
  }
  // Without a penalty, f is finite even where |w|^2 overflows.
  const double penalty = lambda_ > 0 ? lambda_ / 2 * w.squaredNorm() : 0;
  return loss.value() / row_count() + penalty;
}

void BinaryLogistic::hessian(ConstVectorRef w, MatrixRef matrix) const {
  const auto stride = static_cast<std::size_t>(matrix.outerStride());
  for (std::size_t row = 0; row < rows_.row_count(); ++row) {
    rows_.add_outer_product(row, loss_curvature(rows_.dot(row, w.data())) / row_count(), matrix.data(), stride);
  }
  for (Index j = 0; j < n; ++j) {
    matrix(j, j) += lambda_;
    matrix.col(j).head(j) = matrix.row(j).head(j).transpose();
  }
}

void BinaryLogistic::hessian_product(ConstVectorRef w, ConstVectorRef v, VectorRef product) const {
  product.setZero();
  for (std::size_t row = 0; row < rows_.row_count(); ++row) {
    rows_.add_scaled(row, loss_curvature(rows_.dot(row, w.data())) * rows_.dot(row, v.data()), product.data());
  }
  product = product / row_count() + lambda_ * v;
}

}  // namespace secant::problems
