#pragma once

#include <cmath>

namespace secant::problems {

// A sum whose rounding error does not grow with the number of terms (Neumaier, 1974). Line searches compare values of
// f that differ in the last digits, so noise there costs them steps.
class CompensatedSum {
 public:
  void add(double term) {
    const double next = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? (sum_ - next) + term : (term - next) + sum_;
    sum_ = next;
  }

  // After an overflow the correction is NaN, which would hide the infinity.
  double value() const { return std::isfinite(sum_) ? sum_ + lost_ : sum_; }

 private:
  double sum_ = 0;
  double lost_ = 0;
};

}  // namespace secant::problems
