#include <secant/reports/analysis/quantiles.hpp>

#include <algorithm>
#include <cmath>

namespace secant::reports {

double quantile(std::span<const double> sorted, double share) {
  const double position = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const double weight = position - static_cast<double>(below);
  if (weight == 0 || sorted[below] == sorted[below + 1] || std::isinf(sorted[below])) {
    return sorted[below];
  }
  return (1 - weight) * sorted[below] + weight * sorted[below + 1];
}

Quartiles quartiles(std::span<double> values) {
  if (values.empty()) {
    return {};
  }
  std::replace_if(
      values.begin(), values.end(), [](double value) { return std::isnan(value); }, never);
  std::sort(values.begin(), values.end());
  return {quantile(values, 0.25), quantile(values, 0.5), quantile(values, 0.75)};
}

}  // namespace secant::reports
