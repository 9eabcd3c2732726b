#pragma once

#include <secant/autodiff/real.hpp>

#include <algorithm>

namespace secant::problems {

// Replaces each value by exp(value - top), where top is the largest, and returns top. Since the shift cancels in
// log-sum-exp, it can be a constant.
inline double exponentiate(std::vector<autodiff::Real>& values) {
  const double top = std::max_element(values.begin(), values.end(), [](const auto& a, const auto& b) {
                       return a.value() < b.value();
                     })->value();
  for (autodiff::Real& value : values) {
    value = exp(value - top);
  }
  return top;
}

inline autodiff::Real total(const std::vector<autodiff::Real>& values) {
  autodiff::Real sum;
  for (const autodiff::Real& value : values) {
    sum += value;
  }
  return sum;
}

}  // namespace secant::problems
